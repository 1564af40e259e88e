#include "data/read/losses.h"

#include <string.h>

#include "data/read/roles.h"
#include "data/read/values.h"

static bool mentions_death(const char *cell)
{
    for (const char *at = cell; *at != '\0'; at++) {
        if (cr_lower(at[0]) == 'd' && cr_lower(at[1]) == 'e' && cr_lower(at[2]) == 'a' && cr_lower(at[3]) == 'd') {
            return true;
        }
    }
    return cr_is_one_of(cell, "died|killed|mort|mortality");
}

static cr_answer says_lost(const char *cell)
{
    const cr_answer answer = cr_is_missing(cell) ? CR_NO : cr_yes_or_no(cell);

    if (answer != CR_NEITHER) {
        return answer;
    }
    return cr_is_one_of(cell, "alive|released") ? CR_NO : cr_is_one_of(cell, "dead|died") ? CR_YES : CR_NEITHER;
}

static void warn_of_unused_death(cr_reader *reader, const cr_sheet *sheet, size_t row, size_t column)
{
    const char *name = sheet->columns[column].name;
    const char *cell = cr_cell_text(sheet, row, column);

    cr_warn_of_repairs(reader, CR_UNUSED_COLUMN, (cr_repairs){1, cr_line(sheet, row), name},
                       "'%s' is '%.60s', but the animal counts as released; if it was not, give %s", name, cell,
                       cr_suggest(reader, &cr_data_option_dead, "%s=%s", name, cell));
}

/* Such a header may also stand over a rate or a cause, so its values must bear it out. */
static size_t take_synonym(cr_reader *reader, cr_sheet *sheet)
{
    static const char *const names[] = {"mort", "mortal", "mortality", "died"};

    for (size_t i = 0; i < CR_COUNT(names); i++) {
        const size_t column = cr_find_column(sheet, names[i]);
        size_t r = 0;
        if (column == CR_NONE || cr_column_is_empty(sheet, column)) {
            continue;
        }
        while (r < sheet->row_count && says_lost(cr_cell_text(sheet, r, column)) != CR_NEITHER) {
            r++;
        }
        if (r < sheet->row_count) {
            warn_of_unused_death(reader, sheet, r, column);
            continue;
        }
        sheet->columns[column].used = true;
        cr_warn_about(&reader->warnings, CR_COLUMN_ASSUMED, (cr_spot){.column = sheet->columns[column].name},
                      "'%s' was read as the column 'dead', which marks animals that were not released; if it means "
                      "something else, --rename it",
                      sheet->columns[column].name);
        return column;
    }
    return CR_NONE;
}

static void warn_of_unused_fates(cr_reader *reader, const cr_sheet *sheet, const char *name)
{
    const size_t column = cr_find_column(sheet, name);

    for (size_t r = 0; column != CR_NONE && r < sheet->row_count; r++) {
        if (mentions_death(cr_cell_text(sheet, r, column))) {
            warn_of_unused_death(reader, sheet, r, column);
            return;
        }
    }
}

static void warn_of_absent_values(cr_reader *reader, const cr_sheet *sheet, const cr_option *option,
                                  const cr_flag *flag)
{
    for (size_t i = 0; i < flag->values.count; i++) {
        size_t r = 0;
        while (r < sheet->row_count &&
               !cr_same_but_for_case(cr_cell_text(sheet, r, flag->column), flag->values.items[i])) {
            r++;
        }
        if (r == sheet->row_count) {
            cr_warn(&reader->warnings, CR_IDLE_OPTION,
                    "--%s names the value '%.60s', which no row has; check its spelling", option->name,
                    flag->values.items[i]);
        }
    }
}

caprecap_status cr_find_flag(cr_reader *reader, cr_sheet *sheet, const cr_option *option, cr_flag *flag)
{
    const char *given = cr_option_text(reader->options, option);
    const size_t length = strcspn(given, "=");
    const char *name = cr_substring(&reader->arena, given, length);

    flag->values = given[length] == '=' ? cr_split(&reader->arena, given + length + 1, ",") : (cr_list){0};
    const caprecap_status status =
        reader->arena.failed ? CAPRECAP_ERROR_MEMORY : cr_named_column(reader, sheet, option, name, &flag->column);
    if (status == CAPRECAP_OK) {
        sheet->columns[flag->column].used = true;
        warn_of_absent_values(reader, sheet, option, flag);
    }
    return status;
}

bool cr_flag_has(const cr_flag *flag, const char *cell)
{
    for (size_t i = 0; i < flag->values.count; i++) {
        if (cr_same_but_for_case(cell, flag->values.items[i])) {
            return true;
        }
    }
    return false;
}

caprecap_status cr_find_losses(cr_reader *reader, cr_sheet *sheet, cr_losses *losses)
{
    const char *given = cr_option_text(reader->options, &cr_data_option_dead);

    *losses = (cr_losses){.column = CR_NONE};
    const caprecap_status status = given != NULL ? cr_find_flag(reader, sheet, &cr_data_option_dead, losses)
                                                 : cr_take_role(reader, sheet, CR_ROLE_DEAD, &losses->column);
    if (status == CAPRECAP_OK && losses->column == CR_NONE) {
        losses->column = take_synonym(reader, sheet);
    }
    warn_of_unused_fates(reader, sheet, "fate");
    warn_of_unused_fates(reader, sheet, "status");
    return status;
}

/* Values that are named are the only ones that count, so the usual words must be among them. */
static const char *suggest_values(cr_reader *reader, const cr_sheet *sheet, const cr_option *option, size_t column,
                                  const char *cell)
{
    enum { MOST_SEARCHED = 10000 };

    for (size_t r = 0; r < sheet->row_count && r < MOST_SEARCHED; r++) {
        const char *other = cr_cell_text(sheet, r, column);
        if (says_lost(other) == CR_YES) {
            return cr_suggest(reader, option, "%s=%s,%s", sheet->columns[column].name, other, cell);
        }
    }
    return cr_suggest(reader, option, "%s=%s", sheet->columns[column].name, cell);
}

caprecap_status cr_read_death(cr_reader *reader, const cr_sheet *sheet, const cr_flag *flag, const cr_option *option,
                              size_t row, bool *is_dead)
{
    const bool is_loss = option == &cr_data_option_dead;

    *is_dead = false;
    if (flag->column == CR_NONE) {
        return CAPRECAP_OK;
    }
    const char *cell = cr_cell_text(sheet, row, flag->column);
    const char *name = sheet->columns[flag->column].name;
    if (flag->values.count > 0) {
        *is_dead = cr_flag_has(flag, cell);
        return CAPRECAP_OK;
    }
    const cr_answer answer = says_lost(cell);
    *is_dead = answer == CR_YES;
    return answer != CR_NEITHER
               ? CAPRECAP_OK
               : cr_read_on(
                     reader,
                     cr_refuse_at(reader, CR_BAD_VALUE, cr_cell_spot(sheet, row, flag->column),
                                  "'%.60s' is '%.60s', which does not say whether the animal was %s; name the values "
                                  "that mark %s, as in %s",
                                  name, cell, is_loss ? "released" : "found dead", is_loss ? "a loss" : "a death",
                                  suggest_values(reader, sheet, option, flag->column, cell)));
}

caprecap_status cr_read_loss(cr_reader *reader, const cr_sheet *sheet, const cr_losses *losses, size_t row, bool *lost)
{
    return cr_read_death(reader, sheet, losses, &cr_data_option_dead, row, lost);
}
