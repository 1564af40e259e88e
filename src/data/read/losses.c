#include "data/read/losses.h"

#include <string.h>

#include "core/quote.h"
#include "data/read/roles.h"
#include "data/read/values.h"

static bool mentions_death(const char *cell)
{
    for (; *cell != '\0'; cell++) {
        if (cr_lower(cell[0]) == 'd' && cr_lower(cell[1]) == 'e' && cr_lower(cell[2]) == 'a' &&
            cr_lower(cell[3]) == 'd') {
            return true;
        }
    }
    return false;
}

static void warn_of_unused_fates(cr_reader *reader, const cr_sheet *sheet, const char *name)
{
    const size_t column = cr_find_column(sheet, name);

    for (size_t r = 0; column != CR_NONE && r < sheet->row_count; r++) {
        const char *cell = cr_cell_text(sheet, r, column);
        if (mentions_death(cell)) {
            cr_warn_of_repairs(reader, CR_UNUSED_COLUMN,
                               (cr_repairs){1, cr_line(sheet, r), sheet->columns[column].name},
                               "'%s' is '%.60s', but the animal counts as released; if it was not, give --dead %s",
                               sheet->columns[column].name, cell, cr_quoted("%s=%s", name, cell).text);
            return;
        }
    }
}

static void warn_of_absent_values(cr_reader *reader, const cr_sheet *sheet, const cr_losses *losses)
{
    for (size_t i = 0; i < losses->values.count; i++) {
        size_t r = 0;
        while (r < sheet->row_count &&
               !cr_same_but_for_case(cr_cell_text(sheet, r, losses->column), losses->values.items[i])) {
            r++;
        }
        if (r == sheet->row_count) {
            cr_warn(&reader->warnings, CR_IDLE_OPTION,
                    "--dead names the value '%.60s', which no row has; check its spelling", losses->values.items[i]);
        }
    }
}

static caprecap_status find_named(cr_reader *reader, cr_sheet *sheet, const char *given, cr_losses *losses)
{
    const size_t length = strcspn(given, "=");
    const char *name = cr_substring(&reader->arena, given, length);

    if (given[length] == '=') {
        losses->values = cr_split(&reader->arena, given + length + 1, ",");
    }
    const caprecap_status status = reader->arena.failed
                                       ? CAPRECAP_ERROR_MEMORY
                                       : cr_named_column(reader, sheet, &cr_data_option_dead, name, &losses->column);
    if (status == CAPRECAP_OK) {
        sheet->columns[losses->column].used = true;
        warn_of_absent_values(reader, sheet, losses);
    }
    return status;
}

caprecap_status cr_find_losses(cr_reader *reader, cr_sheet *sheet, cr_losses *losses)
{
    const char *given = cr_option_text(reader->options, &cr_data_option_dead);

    *losses = (cr_losses){.column = CR_NONE};
    const caprecap_status status = given != NULL ? find_named(reader, sheet, given, losses)
                                                 : cr_take_role(reader, sheet, CR_ROLE_DEAD, &losses->column);
    warn_of_unused_fates(reader, sheet, "fate");
    warn_of_unused_fates(reader, sheet, "status");
    return status;
}

caprecap_status cr_read_loss(cr_reader *reader, const cr_sheet *sheet, const cr_losses *losses, size_t row, bool *lost)
{
    *lost = false;
    if (losses->column == CR_NONE) {
        return CAPRECAP_OK;
    }
    const char *cell = cr_cell_text(sheet, row, losses->column);
    const char *name = sheet->columns[losses->column].name;
    for (size_t i = 0; i < losses->values.count; i++) {
        *lost |= cr_same_but_for_case(cell, losses->values.items[i]);
    }
    if (losses->values.count > 0 || cr_is_missing(cell) || cr_is_one_of(cell, "0|false|no|n|alive|released|0.0|0,0")) {
        return CAPRECAP_OK;
    }
    *lost = cr_is_one_of(cell, "1|true|yes|y|dead|died|1.0|1,0");
    return *lost ? CAPRECAP_OK
                 : cr_read_on(
                       reader,
                       cr_refuse_at(
                           reader, CR_BAD_VALUE, (cr_spot){.line = cr_line(sheet, row), .column = name},
                           "'%.60s' is '%.60s', which does not say whether the animal was released; name the values "
                           "that mark a loss, as in --dead %s",
                           name, cell, cr_quoted("%s=%s", name, cell).text));
}
