/* The readers, one for each form. Each makes reader->data from a sheet. */
#ifndef CR_DATA_READ_FORMS_H
#define CR_DATA_READ_FORMS_H

#include "data/read/sheet.h"

/* In the order of the words of --from. */
typedef enum cr_form {
    CR_FORM_UNKNOWN = -1,
    CR_FORM_INP,
    CR_FORM_HEADED,
    CR_FORM_CH,
    CR_FORM_WIDE,
    CR_FORM_LOG,
    CR_FORM_M_ARRAY,
    CR_FORM_BATCH,
    CR_FORM_TALLY,
    CR_FORM_PASSES,
    CR_FORM_RECOVERIES,
    CR_FORM_NESTS,
    CR_FORM_CLIPS, /* A log with --has-mark, which has no word of its own. */
} cr_form;

/* These two split the decoded text of reader->cells themselves. */
caprecap_status cr_read_inp(cr_reader *reader);
caprecap_status cr_read_headed(cr_reader *reader);

caprecap_status cr_read_headed_sheet(cr_reader *reader, cr_sheet *sheet);
caprecap_status cr_read_ch(cr_reader *reader, cr_sheet *sheet);
caprecap_status cr_read_wide(cr_reader *reader, cr_sheet *sheet);
caprecap_status cr_read_log(cr_reader *reader, cr_sheet *sheet);
caprecap_status cr_read_m_array(cr_reader *reader, cr_sheet *sheet);
caprecap_status cr_read_batch(cr_reader *reader, cr_sheet *sheet);
caprecap_status cr_read_tally(cr_reader *reader, cr_sheet *sheet);
caprecap_status cr_read_passes(cr_reader *reader, cr_sheet *sheet);
caprecap_status cr_read_recoveries(cr_reader *reader, cr_sheet *sheet);
caprecap_status cr_read_nests(cr_reader *reader, cr_sheet *sheet);
caprecap_status cr_read_clips(cr_reader *reader, cr_sheet *sheet);

/* Signs by which a form is told. */
bool cr_starts_as_inp(const char *text);
bool cr_starts_as_headed(const char *text);
bool cr_has_headed_columns(const cr_sheet *sheet);
bool cr_has_nest_columns(const cr_sheet *sheet);
bool cr_has_tally_columns(const cr_reader *reader, const cr_sheet *sheet);

#endif
