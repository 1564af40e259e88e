#include "data/read/row_occasions.h"

#include "data/read/values.h"

/* The value that the last refusal blames; CR_NONE if the fault lies with the whole column, as where no order is known
 * for its words. */
static size_t blamed_value(const cr_reader *reader, const cr_sheet *sheet, const cr_whens *whens)
{
    const cr_code code = cr_error_code(reader->error);
    double number = 0;

    if (code == CR_BAD_DATE || (code == CR_OCCASION_ORDER && cr_cell_number(sheet, whens->values[0].text, &number))) {
        for (size_t i = 0; i < whens->count; i++) {
            if (whens->values[i].line == cr_error_spot(reader->error).line) {
                return i;
            }
        }
    }
    return CR_NONE;
}

/* Refuses anew at each row of the value, and puts the last value in its place. */
static caprecap_status drop_value(cr_reader *reader, const cr_sheet *sheet, size_t column, cr_whens *whens,
                                  size_t faulty, uint32_t *value_of, bool *captured)
{
    const cr_code code = cr_error_code(reader->error);
    const char *cause = reader->cause;
    caprecap_status status = CAPRECAP_OK;

    caprecap_error_free(reader->error);
    reader->error = NULL;
    whens->values[faulty] = whens->values[--whens->count];
    for (size_t r = 0; status == CAPRECAP_OK && r < sheet->row_count; r++) {
        if (value_of[r] == faulty) {
            status = cr_read_on(reader, cr_refuse_at(reader, code, cr_cell_spot(sheet, r, column), "%s", cause));
            captured[r] = false;
            value_of[r] = CR_NO_ROW;
        } else if (value_of[r] == whens->count) {
            value_of[r] = (uint32_t)faulty;
        }
    }
    return status == CAPRECAP_OK ? cr_report_reading(reader, 0) : status;
}

caprecap_status cr_find_row_occasions(cr_reader *reader, const cr_sheet *sheet, size_t column, cr_whens *whens,
                                      uint32_t *value_of, bool *captured)
{
    whens->name = sheet->columns[column].name;
    while (whens->count > 0) {
        caprecap_status status = cr_find_occasions(reader, sheet, whens);
        const bool refused = status == CAPRECAP_ERROR_DATA && !reader->arena.failed;
        const size_t faulty = refused ? blamed_value(reader, sheet, whens) : CR_NONE;
        if (faulty == CR_NONE) {
            for (size_t r = 0; cr_has_faults(reader) && r < sheet->row_count; r++) {
                value_of[r] = value_of[r] == CR_NO_ROW ? 0 : value_of[r];
            }
            return status;
        }
        status = drop_value(reader, sheet, column, whens, faulty, value_of, captured);
        if (status != CAPRECAP_OK) {
            return status;
        }
    }
    return cr_refuse(reader, CR_NO_DATA, 0, "no row has a date or an occasion; give one in each");
}
