#include "data/read/where.h"

#include <string.h>

#include "core/number.h"
#include "core/words.h"
#include "data/read/date.h"
#include "data/read/roles.h"
#include "data/read/values.h"

typedef struct row_test {
    size_t column;
    char sign;     /* '=', '!', '<' or '>'. */
    bool or_equal; /* An '=' follows the sign. */
    const char *value;
    double limit; /* Of a comparison: a number, or a day's. */
    bool is_date;
} row_test;

/* False unless the text is a whole date that is the same in every order that is allowed; -1 allows two. */
static bool read_day(const char *text, int order, double *day)
{
    cr_written_date written;
    cr_date dates[2];
    bool fits[2];

    if (!cr_scan_date(text, &written) || written.count < 3) {
        return false;
    }
    for (int i = 0; i < 2; i++) {
        fits[i] = cr_resolve_date(&written, (cr_date_order)(order < 0 || order > CR_ORDER_YMD ? i : order), &dates[i]);
    }
    *day = fits[0] || fits[1] ? (double)cr_day_number(dates[!fits[0]]) : 0;
    return fits[0] != fits[1] || (fits[0] && dates[0].day == dates[1].day);
}

/* A header may itself hold such a sign, as "over>60" does. */
static size_t name_length(const cr_sheet *sheet, const char *condition)
{
    size_t longest = strcspn(condition, "<>=");

    longest -= longest > 0 && condition[longest] == '=' && condition[longest - 1] == '!';
    for (size_t c = 0; c < sheet->column_count; c++) {
        const size_t length = strlen(sheet->columns[c].name);
        if (length > longest && strncmp(condition, sheet->columns[c].name, length) == 0 &&
            strspn(condition + length, "<>=!") > 0) {
            longest = length;
        }
    }
    return longest;
}

static caprecap_status read_test(cr_reader *reader, const cr_sheet *sheet, const char *condition, row_test *test)
{
    const size_t length = name_length(sheet, condition);
    const char *sign = condition + length;

    *test = (row_test){.sign = *sign, .value = "", .or_equal = *sign != '\0' && *sign != '=' && sign[1] == '='};
    if (length == 0 || *sign == '\0' || (*sign == '!' && !test->or_equal)) {
        return cr_fail(&reader->error, CR_BAD_OPTION,
                       "--where cannot be '%.60s'; write COL=VALUE or COL!=VALUE, or compare as in 'COL>=V', in quotes",
                       condition);
    }
    const char *name = cr_substring(&reader->arena, condition, length);
    const cr_list value = cr_split(&reader->arena, sign + 1 + test->or_equal, "");
    if (reader->arena.failed) {
        return CAPRECAP_ERROR_MEMORY;
    }
    test->value = value.items[0];
    if ((*sign == '<' || *sign == '>') && !cr_parse_number(test->value, &test->limit)) {
        test->is_date = read_day(test->value, -1, &test->limit);
        if (!test->is_date) {
            return cr_fail(&reader->error, CR_BAD_OPTION,
                           "--where cannot compare with '%.60s'; write a number, or a date as in 2021-05-14",
                           test->value);
        }
    }
    return cr_named_column(reader, sheet, &cr_data_option_where, name, &test->column);
}

static caprecap_status apply_test(cr_reader *reader, const cr_sheet *sheet, const row_test *test, size_t row,
                                  bool *kept)
{
    const char *cell = cr_cell_text(sheet, row, test->column);
    const char *name = sheet->columns[test->column].name;
    double value = 0;

    if (test->sign == '=' || test->sign == '!') { /* As text, since the id 007 is not 7. */
        *kept = (cr_is_missing(test->value) ? cr_is_missing(cell) : cr_same(cell, test->value)) == (test->sign == '=');
        return CAPRECAP_OK;
    }
    if (test->is_date ? read_day(cell, cr_option_choice(reader->options, &cr_data_option_date_order), &value)
                      : cr_cell_number(sheet, cell, &value)) {
        *kept = value == test->limit ? test->or_equal : (value < test->limit) == (test->sign == '<');
        return CAPRECAP_OK;
    }
    *kept = false;
    if (cr_is_missing(cell) || cr_is_gap_word(cell)) {
        return CAPRECAP_OK;
    }
    return cr_refuse_at(reader, CR_BAD_VALUE, cr_cell_spot(sheet, row, test->column),
                        "'%.60s' is '%.60s', which --where cannot compare with a %s; correct it, or first give %s",
                        name, cell, test->is_date ? "date" : "number",
                        test->is_date ? "--date-order"
                                      : cr_suggest(reader, &cr_data_option_where, "%s!=%s", name, cell));
}

caprecap_status cr_keep_rows(cr_reader *reader, cr_sheet *sheet, const char *condition)
{
    cr_row *rows = cr_alloc(&reader->arena, sheet->row_count, sizeof *rows);
    row_test test = {0};
    size_t count = 0;

    caprecap_status status = rows == NULL ? CAPRECAP_ERROR_MEMORY : read_test(reader, sheet, condition, &test);
    for (size_t r = 0; status == CAPRECAP_OK && r < sheet->row_count; r++) {
        bool kept = false;
        status = cr_read_on(reader, apply_test(reader, sheet, &test, r, &kept));
        if (kept) {
            rows[count++] = sheet->rows[r];
        }
    }
    if (status != CAPRECAP_OK) {
        return status;
    }
    if (count == 0 && sheet->row_count > 0) {
        return cr_refuse(reader, CR_NO_DATA, 0,
                         "--where %.100s leaves no rows; check the value, which is '%.60s' in %s", condition,
                         cr_cell_text(sheet, 0, test.column), cr_line_name(reader, cr_line(sheet, 0)).text);
    }
    cr_warn(&reader->warnings, CR_ROWS_FILTERED, "--where %.100s left out %zu of %zu rows", condition,
            sheet->row_count - count, sheet->row_count);
    sheet->rows = rows;
    sheet->row_count = count;
    return CAPRECAP_OK;
}
