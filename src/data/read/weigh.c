#include "data/read/weigh.h"

#include <string.h>

#include "core/words.h"
#include "data/read/coded.h"
#include "data/read/ids.h"
#include "data/read/occasion_columns.h"
#include "data/read/roles.h"
#include "data/read/states.h"
#include "data/read/triangle.h"
#include "data/read/values.h"

/* The rows that are looked at where a few tell as much as all. */
enum { SAMPLE_ROWS = 200 };

cr_form cr_form_given(const cr_reader *reader)
{
    const cr_form named = (cr_form)cr_option_choice(reader->options, &cr_data_option_from);

    if (cr_option_given(reader->options, &cr_data_option_has_mark) &&
        (named == CR_FORM_UNKNOWN || named == CR_FORM_LOG)) {
        return CR_FORM_CLIPS;
    }
    if (named != CR_FORM_UNKNOWN) {
        return named;
    }
    if (cr_option_given(reader->options, &cr_data_option_when)) {
        return CR_FORM_LOG;
    }
    return cr_option_given(reader->options, &cr_data_option_columns) ? CR_FORM_WIDE : CR_FORM_UNKNOWN;
}

static bool has_role(const cr_reader *reader, const cr_sheet *sheet, cr_role role)
{
    return cr_find_role(reader, sheet, role) != CR_NONE;
}

/* A header such as "01101", with another as long under it, shows that the first row is data. NULL if there is none. */
static const char *history_among_headers(const cr_sheet *sheet)
{
    for (size_t c = 0; sheet->row_count > 0 && c < sheet->column_count; c++) {
        const char *name = sheet->columns[c].name;
        const size_t length = strspn(name, "01.");
        if (length >= 3 && name[length] == '\0' && strspn(cr_cell_text(sheet, 0, c), "01.") == length) {
            return name;
        }
    }
    return NULL;
}

static bool is_triangle(const cr_sheet *sheet)
{
    const cr_triangle triangle = cr_find_triangle(sheet);
    const size_t place = triangle.occasions >= 3 ? sheet->columns[triangle.first_column].place : CR_NONE;

    /* A few histories may happen to make one, with a first release of a single animal. */
    return place != CR_NONE && !cr_same(cr_row_cell(sheet->cells, triangle.rows, place), "1");
}

/* ---- What each reading leaves unexplained ---- */

/* The columns that speak for one form or another; CR_NONE for those that are not there. */
typedef struct signs {
    cr_reader *reader;
    const cr_sheet *sheet;
    size_t ch;
    size_t id;
    size_t caught;
    bool is_log; /* There are an id and a when. */
} signs;

typedef struct reading {
    bool is_possible;
    int misfit;
    const char *cause; /* Of the misfit, for a warning; NULL if the other form's reader gives one. */
} reading;

static bool holds_words(const cr_sheet *sheet, size_t column)
{
    size_t words = 0;
    size_t r = 0;

    for (; r < sheet->row_count && r < SAMPLE_ROWS; r++) {
        words += strpbrk(cr_cell_text(sheet, r, column), "0123456789") == NULL;
    }
    return 10 * words > 9 * r;
}

/* Whether ids repeat, and always with the same history, as where a database has added it to each capture. */
static bool repeats_histories(const signs *seen)
{
    cr_arena scratch = {0};
    cr_index ids = {.arena = &scratch};
    size_t *first_rows = cr_alloc(&scratch, seen->sheet->row_count, sizeof *first_rows);
    bool same = true;

    for (size_t r = 0; same && r < seen->sheet->row_count && !scratch.failed; r++) {
        const char *id = cr_cell_text(seen->sheet, r, seen->id);
        const size_t known = ids.count;
        const size_t number = cr_index_add(&ids, id, strlen(id));
        if (number == known) {
            first_rows[number] = r;
        } else if (number != CR_NONE) {
            same = cr_same(cr_cell_text(seen->sheet, r, seen->ch),
                           cr_cell_text(seen->sheet, first_rows[number], seen->ch));
        }
    }
    seen->reader->arena.failed |= scratch.failed;
    cr_arena_free(&scratch);
    return same && 10 * ids.count < 9 * seen->sheet->row_count;
}

/* Whether `caught` holds counts of animals: above 1, and more than the row's own captures in a run. */
static bool counts_animals(const signs *seen, size_t most_captures)
{
    for (size_t r = 0; seen->caught != CR_NONE && r < seen->sheet->row_count && r < SAMPLE_ROWS; r++) {
        double count = 0;
        if (cr_cell_number(seen->sheet, cr_cell_text(seen->sheet, r, seen->caught), &count) &&
            count > (double)most_captures) {
            return true;
        }
    }
    return false;
}

static reading as_histories(const signs *seen)
{
    if (seen->ch == CR_NONE) {
        return (reading){0};
    }
    if (holds_words(seen->sheet, seen->ch) && !cr_expects_states(seen->reader)) {
        return (reading){true, 1, "its column of histories holds words"};
    }
    return (reading){true, seen->is_log && repeats_histories(seen), "it would count an animal once for each row"};
}

static reading as_trellis(const signs *seen, const char *own)
{
    return (reading){
        has_role(seen->reader, seen->sheet, CR_ROLE_RELEASED) && cr_find_column(seen->sheet, own) != CR_NONE, 0, NULL};
}

static reading as_m_array(const signs *seen)
{
    return as_trellis(seen, "m2");
}

static reading as_batch(const signs *seen)
{
    return as_trellis(seen, "r2");
}

/* A wide table may have columns d1, d2, ... for its days, but does not count the animals of a row. */
static reading as_recoveries(const signs *seen)
{
    const size_t released = cr_find_role(seen->reader, seen->sheet, CR_ROLE_RELEASED);
    const size_t first = cr_find_column(seen->sheet, "d1");
    bool has_counts = false;

    if (released == CR_NONE || first == CR_NONE || seen->id != CR_NONE) {
        return (reading){0};
    }
    for (size_t r = 0; r < seen->sheet->row_count && r < SAMPLE_ROWS; r++) {
        for (size_t c = first; c < seen->sheet->column_count; c++) {
            double count = 0;
            has_counts |= cr_numbered_header(seen->sheet->columns[c].name, 'd') > 0 &&
                          cr_cell_number(seen->sheet, cr_cell_text(seen->sheet, r, c), &count) && count > 1;
        }
    }
    return (reading){cr_reads_pairs(seen->reader) || (has_counts && !cr_expects_states(seen->reader)), 0, NULL};
}

static reading as_nests(const signs *seen)
{
    return (reading){cr_has_nest_columns(seen->sheet), 0, NULL};
}

/* A few repeated ids are slips in a wide table, which its reader refuses. */
static reading as_wide(const signs *seen)
{
    const cr_column_run run = cr_next_run(seen->reader, seen->sheet, 0);

    if (run.count == 0) {
        return (reading){0};
    }
    if (seen->is_log) {
        const double single = cr_share_of_single_ids(seen->reader, seen->sheet, seen->id);
        if (single < (run.count >= 3 ? 0.9 : 1)) {
            return (reading){true, 2, NULL};
        }
    }
    return (reading){true,
                     seen->id == CR_NONE && has_role(seen->reader, seen->sheet, CR_ROLE_RECAPTURED) &&
                         counts_animals(seen, run.count),
                     "it would leave the counts of animals unused"};
}

static reading as_log(const signs *seen)
{
    return (reading){seen->is_log,
                     seen->is_log && counts_animals(seen, 1) &&
                         cr_share_of_single_ids(seen->reader, seen->sheet, seen->id) == 1,
                     "it would have no recaptures, and leave the counts of animals unused"};
}

static reading as_tally(const signs *seen)
{
    return (reading){cr_has_tally_columns(seen->reader, seen->sheet), 0, NULL};
}

/* Of two that fit as well, the earlier wins. */
static const struct {
    cr_form form;
    const char *word;
    reading (*weigh)(const signs *seen);
} rivals[] = {
    {CR_FORM_CH, "ch", as_histories},   {CR_FORM_M_ARRAY, "m-array", as_m_array},
    {CR_FORM_BATCH, "batch", as_batch}, {CR_FORM_RECOVERIES, "recoveries", as_recoveries},
    {CR_FORM_NESTS, "nests", as_nests}, {CR_FORM_WIDE, "wide", as_wide},
    {CR_FORM_LOG, "log", as_log},       {CR_FORM_TALLY, "tally", as_tally},
};

/* Some tables have two readings that fit equally, or have no header. */
static bool is_undecidable(const signs *seen)
{
    const bool released = has_role(seen->reader, seen->sheet, CR_ROLE_RELEASED);

    return seen->ch == CR_NONE &&
           (history_among_headers(seen->sheet) != NULL ||
            (as_m_array(seen).is_possible && as_batch(seen).is_possible) ||
            (!seen->is_log && !released && !has_role(seen->reader, seen->sheet, CR_ROLE_RECAPTURED) &&
             is_triangle(seen->sheet)));
}

cr_form cr_detect_form(cr_reader *reader, const cr_sheet *sheet)
{
    const size_t id = cr_find_role(reader, sheet, CR_ROLE_ID);
    const signs seen = {.reader = reader,
                        .sheet = sheet,
                        .ch = cr_find_role(reader, sheet, CR_ROLE_CH),
                        .id = id,
                        .caught = cr_find_role(reader, sheet, CR_ROLE_CAUGHT),
                        .is_log = id != CR_NONE && has_role(reader, sheet, CR_ROLE_WHEN)};
    reading readings[CR_COUNT(rivals)] = {{0}};
    size_t first = CR_NONE;
    size_t best = CR_NONE;

    if (sheet->headless || cr_has_headed_columns(sheet)) {
        return sheet->headless ? CR_FORM_WIDE : CR_FORM_HEADED;
    }
    if (is_undecidable(&seen)) {
        return CR_FORM_UNKNOWN;
    }
    for (size_t i = 0; i < CR_COUNT(rivals) && (best == CR_NONE || readings[best].misfit > 0); i++) {
        readings[i] = rivals[i].weigh(&seen);
        if (readings[i].is_possible) {
            first = first == CR_NONE ? i : first;
            best = best == CR_NONE || readings[i].misfit < readings[best].misfit ? i : best;
        }
    }
    if (best != first && readings[first].cause != NULL) {
        cr_warn(&reader->warnings, CR_AMBIGUOUS_FORM,
                "the table was read as with --from %s; --from %s is possible too, but %s", rivals[best].word,
                rivals[first].word, readings[first].cause);
    }
    return best == CR_NONE ? CR_FORM_UNKNOWN : rivals[best].form;
}

/* ---- Advice on a table that shows no form ---- */

static bool holds_answers(const cr_sheet *sheet, size_t column)
{
    for (size_t r = 0; r < sheet->row_count && r < SAMPLE_ROWS; r++) {
        const char *cell = cr_cell_text(sheet, r, column);
        if (!cr_is_missing(cell) && cr_yes_or_no(cell) == CR_NEITHER) {
            return false;
        }
    }
    return !cr_column_is_empty(sheet, column);
}

/* The longest run of such columns, whatever their headers. */
static cr_column_run longest_answers(const cr_sheet *sheet)
{
    cr_column_run best = {0};

    for (size_t c = 0, count = 0; c < sheet->column_count; c++) {
        count = holds_answers(sheet, c) ? count + 1 : 0;
        best = count > best.count ? (cr_column_run){.first = c + 1 - count, .count = count} : best;
    }
    return best;
}

/* Advice to give one name to the dates of several files; NULL unless each has them under a header of its own. */
static const char *suggest_one_date(cr_reader *reader, const cr_sheet *sheet)
{
    const char *renamed = "";
    size_t count = 0;
    size_t in_first_row = 0;

    for (size_t c = 0; c < sheet->column_count && renamed != NULL && count < reader->parts.count; c++) {
        if (cr_names_dates(sheet->columns[c].name)) {
            renamed = cr_format(&reader->arena, "%s%s%s=date", renamed, count++ > 0 ? "," : "", sheet->columns[c].name);
            in_first_row += sheet->row_count > 0 && !cr_is_missing(cr_cell_text(sheet, 0, c));
        }
    }
    return renamed == NULL || in_first_row != 1 ? NULL : cr_suggest(reader, &cr_data_option_rename, "%s", renamed);
}

/* Ends with "; " unless it is empty. */
static const char *guess_advice(cr_reader *reader, const cr_sheet *sheet)
{
    const cr_column_run answers = longest_answers(sheet);
    const char *advice = "";

    if (sheet->is_joined && has_role(reader, sheet, CR_ROLE_ID) && answers.count < 2) {
        const char *one_date = suggest_one_date(reader, sheet);
        advice = one_date == NULL ? "if each file is an occasion, give --when file; "
                                  : cr_format(&reader->arena, "if each row is a capture, give %s; ", one_date);
    } else if (answers.count >= 2) {
        advice = cr_format(&reader->arena, "if each row is an animal, give %s; ",
                           cr_suggest(reader, &cr_data_option_columns, "%s:%s", sheet->columns[answers.first].name,
                                      sheet->columns[answers.first + answers.count - 1].name));
    } else if (cr_next_run_of_counts(sheet, 0).count > 0) {
        advice = "if each row has a site's catches on each pass, give --from passes; ";
    } else if (answers.count == 1 && has_role(reader, sheet, CR_ROLE_WHEN)) {
        const char *name = sheet->columns[answers.first].name;
        advice = cr_format(&reader->arena, "if there are no ids, and '%.60s' says who had a mark, give %s; ", name,
                           cr_suggest(reader, &cr_data_option_has_mark, "%s", name));
    }
    return advice == NULL ? "" : advice;
}

caprecap_status cr_refuse_unknown_form(cr_reader *reader, const cr_sheet *sheet)
{
    if (history_among_headers(sheet) != NULL) {
        return cr_refuse(reader, CR_UNKNOWN_FORM, sheet->header_line,
                         "the table has no header, since '%.60s' is a history; add a first row that names the columns, "
                         "such as ch,freq, or say which is which with --rename and --from",
                         history_among_headers(sheet));
    }
    if (is_triangle(sheet)) {
        return cr_refuse(reader, CR_AMBIGUOUS_FORM, 0,
                         "a triangle of counts with the releases on its diagonal may count animals by their first "
                         "mark or by their latest capture; say which with --from batch or --from m-array");
    }
    return cr_refuse(reader, CR_UNKNOWN_FORM, sheet->header_line,
                     "the form of these data cannot be told from the headers %s; %sfor a capture log give --id and "
                     "--when, for a wide table --columns FIRST:LAST, or else --rename columns and give --from; if the "
                     "header is further down, remove the rows above it",
                     cr_list_headers(reader, sheet), guess_advice(reader, sheet));
}
