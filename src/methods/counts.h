/* Two samples given as options, in place of a file. */
#ifndef CR_METHODS_COUNTS_H
#define CR_METHODS_COUNTS_H

#include "methods/method.h"

extern const cr_option *const cr_count_options[];

/* Makes a tally from those options where `data` is NULL; otherwise `counted` stays NULL. Refuses both, and neither. */
caprecap_status cr_dataset_from_options(const cr_method *method, const caprecap_dataset *data,
                                        const caprecap_options *options, caprecap_dataset **counted,
                                        caprecap_error **error);

#endif
