/* A tally: the totals of each occasion, under the headers that textbooks and other programs give them. */
#include <math.h>

#include "core/words.h"
#include "data/read/forms.h"
#include "data/read/roles.h"
#include "data/read/stack.h"
#include "data/read/values.h"

typedef struct tally_columns {
    size_t caught;
    size_t recaptured;
    size_t marks;       /* The column from which the releases follow, */
    cr_role marks_role; /* and what it counts. */
} tally_columns;

static size_t find_letter(const cr_sheet *sheet, const char *letter)
{
    for (size_t c = 0; c < sheet->column_count; c++) {
        if (cr_same(sheet->columns[c].name, letter)) {
            return c;
        }
    }
    return CR_NONE;
}

/* Authors use the same letters for different things, so only whole sets are understood. */
static bool find_letters(const cr_sheet *sheet, tally_columns *columns)
{
    static const struct {
        const char *caught;
        const char *recaptured;
        const char *marks;
        cr_role marks_role;
    } sets[] = {
        {"n", "m", "R", CR_ROLE_RELEASED}, {"n", "m", "M", CR_ROLE_AT_LARGE}, {"C", "R", "M", CR_ROLE_AT_LARGE}};

    for (size_t i = 0; i < CR_COUNT(sets); i++) {
        *columns = (tally_columns){find_letter(sheet, sets[i].caught), find_letter(sheet, sets[i].recaptured),
                                   find_letter(sheet, sets[i].marks), sets[i].marks_role};
        if (columns->caught != CR_NONE && columns->recaptured != CR_NONE && columns->marks != CR_NONE) {
            return true;
        }
    }
    return false;
}

bool cr_has_tally_columns(const cr_reader *reader, const cr_sheet *sheet)
{
    tally_columns columns;
    return cr_find_role(reader, sheet, CR_ROLE_CAUGHT) != CR_NONE || find_letters(sheet, &columns);
}

static caprecap_status find_columns(cr_reader *reader, cr_sheet *sheet, tally_columns *columns)
{
    static const cr_role marks_roles[] = {CR_ROLE_RELEASED, CR_ROLE_NEWLY_MARKED, CR_ROLE_AT_LARGE};

    if (cr_find_column(sheet, "marked") != CR_NONE) {
        return cr_refuse(reader, CR_AMBIGUOUS_COLUMN, sheet->header_line,
                         "'marked' may mean caught with a mark, newly marked, or marked and at large; say which with "
                         "--rename marked=recaptured, marked=newly-marked or marked=at-large");
    }
    if (cr_find_role(reader, sheet, CR_ROLE_CAUGHT) == CR_NONE && find_letters(sheet, columns)) {
        sheet->columns[columns->caught].used = true;
        sheet->columns[columns->recaptured].used = true;
        sheet->columns[columns->marks].used = true;
        return CAPRECAP_OK;
    }
    *columns = (tally_columns){.marks = CR_NONE};
    caprecap_status status = cr_require_role(reader, sheet, CR_ROLE_CAUGHT, &columns->caught);
    if (status == CAPRECAP_OK) {
        status = cr_take_role(reader, sheet, CR_ROLE_RECAPTURED, &columns->recaptured);
    }
    for (size_t i = 0; status == CAPRECAP_OK && columns->marks == CR_NONE && i < CR_COUNT(marks_roles); i++) {
        columns->marks_role = marks_roles[i];
        status = cr_take_role(reader, sheet, marks_roles[i], &columns->marks);
    }
    if (status == CAPRECAP_OK && (columns->recaptured == CR_NONE || cr_column_is_empty(sheet, columns->recaptured))) {
        columns->recaptured = CR_NONE;
    }
    return status;
}

/* Leaves `count` as it is where the column is absent, or the cell is missing and `may_lack`. */
static caprecap_status read_optional(cr_reader *reader, const cr_sheet *sheet, size_t row, size_t column, bool may_lack,
                                     double *count)
{
    if (column == CR_NONE || (may_lack && cr_is_dash(cr_cell_text(sheet, row, column)))) {
        return CAPRECAP_OK;
    }
    return cr_read_count(reader, sheet, row, column, count);
}

/* One group's rows, and the marks that are out before the one being read. */
typedef struct tally_rows {
    const cr_sheet *sheet;
    const tally_columns *columns;
    const size_t *rows;
    size_t count;
    double at_large;
} tally_rows;

static caprecap_status read_release(cr_reader *reader, const tally_rows *group, size_t i, double recaptured,
                                    double *released)
{
    const tally_columns *columns = group->columns;
    const bool last = i + 1 == group->count;
    const bool at_large = columns->marks_role == CR_ROLE_AT_LARGE;
    double count = -1;

    if (at_large && last) {
        return CAPRECAP_OK;
    }
    const size_t row = group->rows[i + at_large];
    const caprecap_status status = read_optional(reader, group->sheet, row, columns->marks, last, &count);
    if (status != CAPRECAP_OK || count < 0) {
        return status;
    }
    *released = columns->marks_role == CR_ROLE_RELEASED ? count : count + recaptured - (at_large ? group->at_large : 0);
    return !(*released < 0) ? CAPRECAP_OK
                            : cr_refuse(reader, CR_IMPOSSIBLE_COUNTS, cr_line(group->sheet, row),
                                        "the marks at large fall from %.0f to %.0f, though only %.0f were recaptured; "
                                        "correct them",
                                        group->at_large, count, recaptured);
}

static caprecap_status read_row(cr_reader *reader, tally_rows *group, size_t i, cr_counts *table)
{
    const size_t row = group->rows[i];
    const size_t line = cr_line(group->sheet, row);
    const size_t j = i + table->occasions - group->count;

    caprecap_status status = cr_read_count(reader, group->sheet, row, group->columns->caught, &table->caught[j]);
    if (status == CAPRECAP_OK) {
        status = read_optional(reader, group->sheet, row, group->columns->recaptured, j == 0, &table->recaptured[j]);
    }
    table->released[j] = table->caught[j];
    if (status == CAPRECAP_OK) {
        status = cr_check_catch(reader, line, table, j);
    }
    if (status == CAPRECAP_OK && table->recaptured[j] > group->at_large) {
        return cr_refuse(reader, CR_IMPOSSIBLE_COUNTS, line,
                         "more were recaptured (%.0f) than had been marked and released (%.0f); correct it, or add a "
                         "row for the occasion on which they were marked",
                         table->recaptured[j], group->at_large);
    }
    if (status == CAPRECAP_OK) {
        status = read_release(reader, group, i, table->recaptured[j], &table->released[j]);
    }
    group->at_large += table->released[j] - table->recaptured[j];
    return status != CAPRECAP_OK ? status : cr_check_catch(reader, line, table, j);
}

static caprecap_status read_first_marks(cr_reader *reader, const cr_sheet *sheet, const tally_columns *columns,
                                        size_t row, double *marks)
{
    *marks = 0;
    return columns->marks_role == CR_ROLE_AT_LARGE ? read_optional(reader, sheet, row, columns->marks, true, marks)
                                                   : CAPRECAP_OK;
}

/* Marks that are out before the first row were put on at an occasion that has no row of its own. */
static caprecap_status count_lead(cr_reader *reader, const cr_sheet *sheet, const tally_columns *columns,
                                  cr_stack *stack)
{
    caprecap_status status = CAPRECAP_OK;

    for (size_t group = 0; status == CAPRECAP_OK && group < stack->groups && stack->lead == 0; group++) {
        const size_t row = stack->rows[group * stack->occasions];
        double marks = 0;
        status = read_first_marks(reader, sheet, columns, row, &marks);
        stack->lead = marks > 0;
        cr_warn_of_repairs(reader, CR_OCCASIONS_CHANGED, (cr_repairs){stack->lead, cr_line(sheet, row), NULL},
                           "marks are at large before the first row, so their release was added as occasion 1");
    }
    return status;
}

/* Only the releases tell a tally of its losses. */
static void warn_of_deaths(cr_reader *reader, cr_sheet *sheet, const tally_columns *columns)
{
    const size_t dead = cr_find_role(reader, sheet, CR_ROLE_DEAD);

    if (dead != CR_NONE && columns->marks == CR_NONE && columns->recaptured != CR_NONE) {
        const char *name = sheet->columns[dead].name;
        sheet->columns[dead].used = true;
        cr_warn_about(&reader->warnings, CR_UNUSED_COLUMN, (cr_spot){.column = name},
                      "a tally has no use for '%.60s', so all that were caught count as released; add a column "
                      "'released' that is '%.60s' less '%.60s'",
                      name, sheet->columns[columns->caught].name, name);
    }
}

caprecap_status cr_read_tally(cr_reader *reader, cr_sheet *sheet)
{
    tally_columns columns = {0};
    cr_stack stack = {0};

    caprecap_status status = find_columns(reader, sheet, &columns);
    if (status == CAPRECAP_OK) {
        status = cr_find_stack(reader, sheet, &stack);
    }
    if (status == CAPRECAP_OK) {
        status = cr_order_rows(reader, sheet, &stack);
    }
    if (status == CAPRECAP_OK) {
        status = count_lead(reader, sheet, &columns, &stack);
    }
    if (status == CAPRECAP_OK) {
        warn_of_deaths(reader, sheet, &columns);
        status = cr_start_tables(reader, sheet, &stack, CR_DATA_TALLY);
    }
    if (status == CAPRECAP_OK) {
        reader->data->catches_only = columns.recaptured == CR_NONE;
    }
    for (size_t g = 0; status == CAPRECAP_OK && g < stack.groups; g++) {
        cr_counts *table = &reader->data->counts[g];
        tally_rows group = {sheet, &columns, &stack.rows[g * stack.occasions], stack.occasions, 0};
        status = read_first_marks(reader, sheet, &columns, group.rows[0], &group.at_large);
        table->caught[0] = table->released[0] = group.at_large;
        for (size_t i = 0; status == CAPRECAP_OK && i < stack.occasions; i++) {
            status = read_row(reader, &group, i, table);
            group.at_large = status == CAPRECAP_OK ? group.at_large : NAN;
            status = cr_read_on(reader, status);
        }
    }
    return status;
}
