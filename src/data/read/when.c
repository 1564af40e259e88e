#include "data/read/when.h"
#include "data/read/values.h"
caprecap_status cr_read_row_times(cr_reader *reader, const cr_sheet *sheet, cr_whens *whens)
{
    for (size_t i = 0; i < whens->count; i++) {
        cr_when *value = &whens->values[i];
        if (!cr_cell_number(sheet, value->text, &value->time)) {
            return cr_refuse(reader, value->line, "'%.60s' is '%.60s', which is no number; correct it", whens->name,
                             value->text);
        }
    }
    return CAPRECAP_OK;
}
