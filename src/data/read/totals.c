#include "data/read/totals.h"

#include <string.h>

#include "core/words.h"
#include "data/read/roles.h"
#include "data/read/values.h"

static bool says_total(const char *cell)
{
    return cr_is_one_of(cell,
                        "total|totals|total:|totals:|grand total|subtotal|summe|gesamt|totaal|totale|totalt|somme|"
                        "summa|i alt|yhteens\xC3\xA4");
}

bool cr_speaks_of_total(const char *cell)
{
    char word[16];

    for (const char *at = cell; *at != '\0'; at += *at != '\0') {
        size_t length = 0;
        while (cr_is_letter(at[length])) {
            length++;
        }
        if (length >= strlen("total") && length < sizeof word) {
            memcpy(word, at, length);
            word[length] = '\0';
            if (says_total(word)) {
                return true;
            }
        }
        at += length;
    }
    return false;
}

static bool is_in_an_earlier_row(const cr_sheet *sheet, size_t place, const char *label)
{
    for (size_t r = 0; r + 1 < sheet->row_count; r++) {
        if (strcmp(cr_row_cell(sheet->cells, &sheet->rows[r], place), label) == 0) {
            return true;
        }
    }
    return false;
}

/* Such a label, with no other word before it. In other rows too, "sum" is rather a season. */
static bool ends_with_total(const cr_sheet *sheet)
{
    const cr_row *row = &sheet->rows[sheet->row_count - 1];
    bool labelled = false;

    for (size_t place = 0; place < row->count; place++) {
        const char *cell = cr_row_cell(sheet->cells, row, place);
        if (says_total(cell) || cr_is_one_of(cell, "sum|sum:")) {
            labelled = labelled || !is_in_an_earlier_row(sheet, place, cell);
        } else if (cr_is_letter(*cell) && !cr_is_missing(cell) && !labelled) {
            return false;
        }
    }
    return labelled;
}

/* It has no label, and words where the next row has numbers, such as "g", "(mm)" or "-". */
static bool starts_with_units(const cr_sheet *sheet)
{
    const char *label = cr_cell_text(sheet, 0, 0);
    bool any_unit = false;

    if (!cr_is_dash(label) && *label != '(' && *label != '[') {
        return false;
    }
    for (size_t c = 0; c < sheet->column_count; c++) {
        const char *cell = cr_cell_text(sheet, 0, c);
        if (cr_is_digit(cell[*cell == '-'])) {
            return false;
        }
        any_unit |= cr_is_digit(*cr_cell_text(sheet, 1, c)) && !cr_is_missing(cell);
    }
    return any_unit;
}

/* Drops the rows that pass a test. */
static cr_repairs drop_rows(cr_reader *reader, cr_sheet *sheet, bool (*test)(const cr_sheet *sheet, size_t row))
{
    cr_repairs dropped = {0};
    cr_row *rows = NULL;

    for (size_t r = 0; r < sheet->row_count; r++) {
        if (test(sheet, r)) {
            rows = rows != NULL ? rows : cr_copy(&reader->arena, sheet->rows, sheet->row_count, sizeof *rows);
            cr_note_repair(&dropped, cr_line(sheet, r));
        } else if (rows != NULL) {
            rows[r - dropped.count] = sheet->rows[r];
        }
    }
    if (rows != NULL && !reader->arena.failed) {
        sheet->rows = rows;
        sheet->row_count -= dropped.count;
    }
    return dropped;
}

/* As where files were pasted together. A header of numbers could be data. */
static bool repeats_header(const cr_sheet *sheet, size_t row)
{
    bool any_word = false;

    for (size_t c = 0; c < sheet->column_count; c++) {
        const char *cell = cr_cell_text(sheet, row, c);
        if (*cell != *sheet->columns[c].name || !cr_same(cell, sheet->columns[c].name)) {
            return false;
        }
        any_word |= cr_is_letter(*cell);
    }
    return any_word;
}

void cr_drop_margins(cr_reader *reader, cr_sheet *sheet)
{
    cr_warn_of_repairs(reader, CR_TITLE_SKIPPED, drop_rows(reader, sheet, repeats_header),
                       "a row that repeats the header was left out");
    if (sheet->row_count > 1 && sheet->column_count > 1 && starts_with_units(sheet)) {
        cr_warn_of_repairs(reader, CR_TITLE_SKIPPED, (cr_repairs){.count = 1, .line = cr_line(sheet, 0)},
                           "a row of units under the header was left out");
        sheet->rows++;
        sheet->row_count--;
    }
    if (sheet->row_count > 0 && ends_with_total(sheet)) {
        sheet->row_count--;
        cr_warn_of_repairs(reader, CR_TOTAL_SKIPPED, (cr_repairs){1, cr_line(sheet, sheet->row_count), NULL},
                           "a row of totals was left out");
    }
}

/* A whole group may be the total of the others, and that stays. */
static bool is_subtotal(const cr_sheet *sheet, size_t row)
{
    for (size_t c = 0; row > 0 && c < sheet->column_count; c++) {
        const char *cell = cr_cell_text(sheet, row, c);
        if (says_total(cell) && !cr_same(cell, cr_cell_text(sheet, row - 1, c)) &&
            (row + 1 == sheet->row_count || !cr_same(cell, cr_cell_text(sheet, row + 1, c))) &&
            !cr_names_role(sheet->columns[c].name, CR_ROLE_GROUP)) {
            return true;
        }
    }
    return false;
}

typedef struct last_row {
    size_t sums;    /* The columns whose last cell is the sum of two or more above it, */
    size_t others;  /* and those in which it is another number. */
    bool sums_ones; /* Some such sum is of ones alone. */
} last_row;

static void weigh_column(const cr_sheet *sheet, size_t column, last_row *last)
{
    double total = 0;
    double sum = 0;
    size_t terms = 0;

    if (!cr_cell_number(sheet, cr_cell_text(sheet, sheet->row_count - 1, column), &total)) {
        return;
    }
    for (size_t r = 0; r + 1 < sheet->row_count && sum <= total; r++) {
        double value = 0;
        if (cr_cell_number(sheet, cr_cell_text(sheet, r, column), &value)) {
            sum += value;
            terms += value != 0;
        }
    }
    const bool numbers_rows = sheet->row_count == 3 && total == 3 && column == 0; /* 1 + 2. */
    last->sums += sum == total && terms >= 2 && !numbers_rows;
    last->others += sum != total || numbers_rows;
    last->sums_ones |= sum == total && terms >= 2 && total == (double)terms;
}

/* Whether the last row lacks the label that all others have, or has a word where they have numbers. */
static bool lacks_label(const cr_sheet *sheet, size_t column)
{
    const char *last = cr_cell_text(sheet, sheet->row_count - 1, column);

    for (size_t r = 0; r + 1 < sheet->row_count; r++) {
        const char *cell = cr_cell_text(sheet, r, column);
        if (cr_is_dash(last) ? cr_is_dash(cell)
                             : strpbrk(last, "0123456789") != NULL || strpbrk(cell, "0123456789") == NULL) {
            return false;
        }
    }
    return !cr_names_role(sheet->columns[column].name, CR_ROLE_RELEASED);
}

void cr_drop_sums(cr_reader *reader, cr_sheet *sheet, cr_form form)
{
    const bool is_summary =
        form == CR_FORM_M_ARRAY || form == CR_FORM_BATCH || form == CR_FORM_TALLY || form == CR_FORM_RECOVERIES;
    last_row last = {0};

    if (is_summary) {
        cr_warn_of_repairs(reader, CR_TOTAL_SKIPPED, drop_rows(reader, sheet, is_subtotal),
                           "a row of totals was left out");
    }
    if (form == CR_FORM_LOG || form == CR_FORM_CLIPS || form == CR_FORM_NESTS || sheet->row_count < 3) {
        return;
    }
    for (size_t c = 0; c < sheet->column_count; c++) {
        weigh_column(sheet, c, &last);
    }
    if (last.sums == 0) {
        return;
    }
    const cr_repairs row = {.count = 1, .line = cr_line(sheet, sheet->row_count - 1)};
    const size_t ch = cr_find_role(reader, sheet, CR_ROLE_CH);
    const size_t label = ch == CR_NONE ? 0 : ch;
    if ((last.sums > last.others && lacks_label(sheet, label)) ||
        (form == CR_FORM_WIDE && last.sums_ones && last.sums >= 2 && last.others == 0)) {
        sheet->row_count--;
        cr_warn_of_repairs(reader, CR_TOTAL_SKIPPED, row, "a row that sums the others was left out as their total");
    } else if (last.others <= (is_summary && last.sums >= 2) && (is_summary || form == CR_FORM_PASSES) &&
               !cr_option_given(reader->options, &cr_data_option_occasions)) {
        cr_warn_of_repairs(reader, CR_POSSIBLE_TOTAL, row,
                           "this row sums those above it, but counts as data; if it is their total, remove it%s%s",
                           is_summary ? ", or give " : "",
                           is_summary ? cr_suggest(reader, &cr_data_option_occasions, "1:%zu", sheet->row_count - 1)
                                      : "");
    }
}
