/* The options that say how to read and arrange data. */
#ifndef CR_DATA_OPTIONS_H
#define CR_DATA_OPTIONS_H

#include "core/option.h"

extern const cr_option *const cr_data_options[];

#endif
