/* Tells the form of a table: of the readings that are possible, the one that leaves least unexplained. */
#ifndef CR_DATA_READ_WEIGH_H
#define CR_DATA_READ_WEIGH_H

#include "data/read/forms.h"

/* The form that the options name or imply. */
cr_form cr_form_given(const cr_reader *reader);

/* The form that a sheet's headers and cells show, whatever --from says. */
cr_form cr_detect_form(cr_reader *reader, const cr_sheet *sheet);

/* Says why a sheet shows none. */
caprecap_status cr_refuse_unknown_form(cr_reader *reader, const cr_sheet *sheet);

#endif
