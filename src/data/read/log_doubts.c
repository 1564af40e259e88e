/* What would make a biologist doubt that a log was read rightly. Each doubt names the option that settles it. */
#include <math.h>
#include <string.h>

#include "core/words.h"
#include "data/read/date.h"
#include "data/read/log.h"
#include "data/read/occasion_columns.h"
#include "data/read/roles.h"
#include "data/read/totals.h"
#include "data/read/union.h"
#include "data/read/values.h"

/* ---- An id that stands for many animals ---- */

static size_t rows_of(const uint32_t *ends, size_t animal)
{
    return ends[animal] - (animal == 0 ? 0 : ends[animal - 1]);
}

static const char *id_of(const cr_log *log, size_t animal)
{
    return cr_cell_text(log->sheet, log->animals.first_row[animal], log->id_column);
}

/* All zeros, all nines, or negative. */
static bool is_filler(const cr_log *log, size_t animal)
{
    const char *id = id_of(log, animal);
    const size_t nines = strspn(id, "9");
    double value = 0;

    return (nines > 0 && (id[nines] == '\0' || cr_same(id + nines, ".0"))) ||
           ((*id == '0' || *id == '-') && strpbrk(id, "eE") == NULL && cr_cell_number(log->sheet, id, &value) &&
            value <= 0);
}

/* The ordinary animal with the most rows, `besides` apart; CR_NONE if there is none. */
static size_t most_caught(const cr_log *log, const uint32_t *ends, size_t besides)
{
    size_t best = CR_NONE;

    for (size_t a = 0, most = 0; a < log->animals.count; a++) {
        if (rows_of(ends, a) > most && a != besides && !is_filler(log, a)) {
            best = a;
            most = rows_of(ends, a);
        }
    }
    return best;
}

static caprecap_status refuse_fillers(const cr_log *log, const uint32_t *ends, size_t most)
{
    enum { MOST_LISTED = 10 };
    cr_reader *reader = log->reader;
    cr_text list = {0};
    size_t first = CR_NONE;

    for (size_t a = 0, listed = 0; a < log->animals.count && listed < MOST_LISTED; a++) {
        if (rows_of(ends, a) > 2 * most) {
            cr_text_printf(&list, "%s%s", listed++ > 0 ? "," : "", id_of(log, a));
            first = first == CR_NONE ? a : first;
        }
    }
    if (first == CR_NONE) {
        return CAPRECAP_OK;
    }
    const char *unmarked = cr_suggest_unmarked(reader, cr_text_string(&list));
    reader->arena.failed |= list.failed;
    cr_text_free(&list);
    return cr_refuse_at(
        reader, CR_PLACEHOLDER_ID, cr_cell_spot(log->sheet, log->animals.first_row[first], log->id_column),
        "the id '%.60s' has %zu rows, and no ordinary one more than %zu, so it seems to stand for no mark; give %s to "
        "count such animals in the catch, %s to leave them out, or --ids text if it is one animal",
        id_of(log, first), rows_of(ends, first), most, unmarked,
        cr_suggest(reader, &cr_data_option_where, "%s!=%s", log->sheet->columns[log->id_column].name,
                   id_of(log, first)));
}

static caprecap_status doubt_placeholders(const cr_log *log, const uint32_t *ends)
{
    enum { FEWEST_ANIMALS = 10 };
    const caprecap_dataset *data = log->reader->data;
    const size_t top = most_caught(log, ends, CR_NONE);

    if (top == CR_NONE) {
        return CAPRECAP_OK;
    }
    const caprecap_status status = refuse_fillers(log, ends, rows_of(ends, top));
    const bool is_always_there = 2 * (size_t)data->histories[top].captures > data->occasions;
    const size_t next = log->animals.count >= FEWEST_ANIMALS ? most_caught(log, ends, top) : CR_NONE;
    if (status == CAPRECAP_OK && next != CR_NONE &&
        rows_of(ends, top) > (is_always_there ? 2 : 5) * rows_of(ends, next) && !cr_says_no_mark(id_of(log, top))) {
        cr_warn_of_repairs(
            log->reader, CR_PLACEHOLDER_ID,
            (cr_repairs){1, cr_line(log->sheet, log->animals.first_row[top]), log->sheet->columns[log->id_column].name},
            "the id '%.60s' has %zu rows on %u of %zu occasions, and no other more than %zu; if it stands for no mark, "
            "give %s",
            id_of(log, top), rows_of(ends, top), (unsigned)data->histories[top].captures, data->occasions,
            rows_of(ends, next), cr_suggest_unmarked(log->reader, id_of(log, top)));
    }
    return status;
}

static void doubt_totals(const cr_log *log)
{
    enum { MOST_LISTED = 12 };
    const char *name = log->sheet->columns[log->id_column].name;
    cr_repairs totals = {.column = name};
    cr_text list = {0};
    const char *first = "";

    for (size_t a = 0; a < log->animals.count; a++) {
        if (cr_speaks_of_total(id_of(log, a))) {
            first = totals.count == 0 ? id_of(log, a) : first;
            if (totals.count < MOST_LISTED) {
                cr_text_printf(&list, " %s",
                               cr_suggest(log->reader, &cr_data_option_where, "%s!=%s", name, id_of(log, a)));
            }
            cr_note_repair(&totals, cr_line(log->sheet, log->animals.first_row[a]));
        }
    }
    cr_warn_of_repairs(log->reader, CR_POSSIBLE_TOTAL, totals,
                       "'%.60s' counts as an animal; if such rows are totals, remove them, or give%s", first,
                       cr_text_string(&list));
    log->reader->arena.failed |= list.failed;
    cr_text_free(&list);
}

/* ---- The wrong column of ids ---- */

/* The recaptures that a column would give as ids. A measurement or a class gives itself away by the values that many
 * rows of one occasion share, and then the result is 0. In a long log it is judged from a sample of the values. */
static size_t recaptures_by(const cr_log *log, size_t column, bool is_named)
{
    enum { SAMPLE_ROWS = 20000 };
    const cr_sheet *sheet = log->sheet;
    const size_t step = sheet->row_count / SAMPLE_ROWS + 1;
    const size_t most_shared = sheet->row_count / step / (is_named ? 2 : 50);
    cr_arena scratch = {0};
    cr_index ids = {.arena = &scratch};
    cr_index captures = {.arena = &scratch};
    size_t shared = 0;

    for (size_t r = 0; r < sheet->row_count && shared <= most_shared && !scratch.failed; r++) {
        const char *cell = cr_cell_text(sheet, r, column);
        double value = 0;
        if (step > 1 && (cr_hash(1, cell, strlen(cell)) >> 32) % step != 0) {
            continue;
        }
        if (cr_is_missing(cell) || (!is_named && cr_cell_number(sheet, cell, &value) && value != floor(value))) {
            shared += !is_named;
            continue;
        }
        const size_t capture[2] = {cr_index_add(&ids, cell, strlen(cell)), cr_when_of(&log->timeline, r)->occasion};
        const size_t known = captures.count;
        shared += cr_index_add(&captures, capture, sizeof capture) < known;
    }
    const bool are_ids = shared <= most_shared && !scratch.failed && ids.count > 1;
    log->reader->arena.failed |= scratch.failed;
    cr_arena_free(&scratch);
    return are_ids ? step * (captures.count - ids.count) : 0;
}

static caprecap_status doubt_id_column(const cr_log *log)
{
    enum { FEWEST_ROWS = 20, RARE = 50, MORE = 5 };
    cr_reader *reader = log->reader;
    const cr_sheet *sheet = log->sheet;
    const char *name = sheet->columns[log->id_column].name;
    const size_t recaptures = reader->data->mark_count - reader->data->history_count;

    for (size_t c = 0; RARE * recaptures <= sheet->row_count && c < sheet->column_count; c++) {
        const char *other = sheet->columns[c].name;
        const bool is_named = cr_names_role(other, CR_ROLE_ID);
        const size_t others = sheet->columns[c].used || (!is_named && sheet->row_count < FEWEST_ROWS)
                                  ? 0
                                  : recaptures_by(log, c, is_named);
        if (others <= MORE * recaptures || (!is_named && 10 * others < sheet->row_count)) {
            continue;
        }
        const char *advice = cr_suggest(reader, &cr_data_option_id, "%s", other);
        const cr_spot spot = {.line = sheet->header_line, .column = name};
        if (is_named && recaptures == 0) {
            return cr_refuse_at(
                reader, CR_DOUBTFUL_IDS, spot,
                "by '%.60s' no animal is caught again, but by '%.60s' there are some %zu recaptures; give "
                "%s if that names the animal, and otherwise %s",
                name, other, others, advice, cr_suggest(reader, &cr_data_option_id, "%s", name));
        }
        cr_warn_about(&reader->warnings, CR_DOUBTFUL_IDS, spot,
                      "by '%.60s' there are %zu recaptures, but by '%.60s' some %zu; if that names the animal, give %s",
                      name, recaptures, other, others, advice);
        break;
    }
    return CAPRECAP_OK;
}

/* ---- Sessions that start again in each file ---- */

/* Whether an animal is in two files otherwise than as a marking and its recaptures, where its first file has it on one
 * occasion, and the others on none before that. Files that share a single occasion rather follow each other. */
static bool do_files_overlap(const cr_log *log)
{
    typedef struct first_capture {
        const cr_part *part;
        size_t occasion;
    } first_capture;
    cr_reader *reader = log->reader;
    first_capture *firsts = cr_alloc(&reader->arena, log->animals.count, sizeof *firsts);
    const cr_part **last_part = cr_alloc(&reader->arena, log->timeline.whens.occasions, sizeof(const cr_part *));
    size_t shared_occasions = 0;
    bool in_both = false;
    bool any_earlier = false;
    bool any_recaptured_at_home = false;

    for (size_t r = 0; firsts != NULL && last_part != NULL && r < log->sheet->row_count; r++) {
        if (!log->captured[r]) {
            continue;
        }
        const first_capture row = {cr_part_of_line(&reader->parts, cr_line(log->sheet, r)),
                                   cr_when_of(&log->timeline, r)->occasion};
        first_capture *first = &firsts[log->animals.of_row[r]];
        shared_occasions += last_part[row.occasion] != NULL && last_part[row.occasion] != row.part;
        last_part[row.occasion] = row.part;
        *first = first->part == NULL ? row : *first;
        in_both |= row.part != first->part;
        any_earlier |= row.part != first->part && row.occasion < first->occasion;
        any_recaptured_at_home |= row.part == first->part && row.occasion != first->occasion;
    }
    return in_both && shared_occasions > 1 && (any_earlier || any_recaptured_at_home);
}

static void doubt_shared_sessions(const cr_log *log)
{
    const cr_whens *whens = &log->timeline.whens;

    if (whens->unit == NULL && !whens->from_calendar && log->timeline.column_count == 1 &&
        cr_may_share_occasions(log->reader) && do_files_overlap(log)) {
        cr_warn_about(&log->reader->warnings, CR_OCCASIONS_SHARED, (cr_spot){.column = whens->name},
                      "the files have the same values of '%.60s', which count as the same occasions; if they start "
                      "again in each file, give %s, and otherwise --from log",
                      whens->name, cr_suggest(log->reader, &cr_data_option_when, "file,%s", whens->name));
    }
}

/* ---- Columns that the reading leaves unexplained ---- */

static void doubt_occasion_columns(const cr_log *log)
{
    cr_reader *reader = log->reader;
    const cr_sheet *sheet = log->sheet;
    const cr_column_run run = cr_next_run(reader, sheet, 0);
    const bool is_told = cr_option_given(reader->options, &cr_data_option_when);
    const bool few_recaptures = 4 * log->animals.count > 3 * sheet->row_count;

    if (run.count < (log->timeline.is_by_file || (few_recaptures && !is_told) ? 2 : 3)) {
        return;
    }
    const char *first = sheet->columns[run.first].name;
    const char *last = sheet->columns[run.first + run.count - 1].name;
    if (log->timeline.is_by_file) {
        cr_warn_about(&reader->warnings, CR_UNUSED_COLUMN, (cr_spot){.column = first},
                      "'%.60s' to '%.60s' hold 0 and 1, but each row was read as one capture, even with 0 in all; if "
                      "these are the occasions, add each file's year to their headers, as in '%.60s 2020', and leave "
                      "out --when, and otherwise give --from log",
                      first, last, first);
    } else {
        cr_warn_about(&reader->warnings, CR_UNUSED_COLUMN, (cr_spot){.column = first},
                      "'%.60s' to '%.60s' hold 0 and 1, but %s each row was read as one capture; if these "
                      "are the occasions, give each animal one row and %s%s, and otherwise --from log",
                      first, last, is_told ? "with --when," : "ids repeat, so",
                      cr_suggest(reader, &cr_data_option_columns, "%s:%s", first, last),
                      is_told ? " in place of --when" : "");
    }
}

/* Judged by the header and the first cell that is neither a gap nor the row's own date. */
static bool holds_other_dates(const cr_log *log, size_t column)
{
    enum { MOST_COPIES = 1000 };
    const cr_sheet *sheet = log->sheet;
    const char *name = sheet->columns[column].name;

    for (size_t r = 0, copies = 0; r < sheet->row_count && copies < MOST_COPIES; r++) {
        const char *cell = cr_cell_text(sheet, r, column);
        cr_written_date written;
        double year = 0;
        if (cr_is_dash(cell)) {
            continue;
        }
        if (!cr_same(cell, cr_cell_text(sheet, r, log->timeline.columns[0]))) {
            return (cr_names_dates(name) && strpbrk(cell, "0123456789") != NULL) ||
                   (cr_scan_date(cell, &written) && written.count == 3) ||
                   (cr_names_recaptures(name) && cr_cell_number(sheet, cell, &year) && cr_is_year(year));
        }
        copies += !cr_names_recaptures(name);
    }
    return false;
}

/* Ringers often write a recapture in the row of the marking. */
static void doubt_second_dates(const cr_log *log)
{
    enum { RARE = 20 };
    const caprecap_dataset *data = log->reader->data;
    const char *when = log->timeline.whens.name;
    const bool few_recaptures = RARE * (data->mark_count - data->history_count) <= data->history_count;
    const bool is_dated = log->timeline.whens.unit != NULL && log->timeline.column_count == 1;

    for (size_t c = 0; c < log->sheet->column_count; c++) {
        const char *name = log->sheet->columns[c].name;
        const bool is_suspect =
            cr_names_recaptures(name) || cr_names_recaptures(when) ||
            (few_recaptures && is_dated && (cr_names_dates(when) || !cr_names_role(name, CR_ROLE_WHEN)));
        if (!log->sheet->columns[c].used && is_suspect && holds_other_dates(log, c)) {
            cr_warn_about(&log->reader->warnings, CR_UNUSED_COLUMN, (cr_spot){.column = name},
                          "'%.60s' holds dates too, but only those of '%.60s' count as captures; if they are captures, "
                          "move each to a row of its own, with the id, and the date under '%.60s', and otherwise give "
                          "--from log",
                          name, when, when);
            return;
        }
    }
}

static void doubt_frequencies(const cr_log *log, const char *name)
{
    const size_t column = cr_find_column(log->sheet, name);

    for (size_t r = 0; column != CR_NONE && r < log->sheet->row_count; r++) {
        if (!cr_same(cr_cell_text(log->sheet, r, column), "1")) {
            cr_warn(&log->reader->warnings, CR_UNUSED_COLUMN,
                    "each row of a capture log is one animal, so '%s' is only a covariate here; to count them all, "
                    "repeat the row for each animal, and remove that column",
                    name);
            return;
        }
    }
}

/* A wide table that was made long has a row for each miss too. */
static void doubt_misses(const cr_log *log)
{
    const size_t column =
        log->detected_column == CR_NONE ? cr_find_role(log->reader, log->sheet, CR_ROLE_CAUGHT) : CR_NONE;

    for (size_t r = 0; column != CR_NONE && r < log->sheet->row_count; r++) {
        const char *cell = cr_cell_text(log->sheet, r, column);
        const char *name = log->sheet->columns[column].name;
        if (cr_yes_or_no(cell) == CR_NO) {
            cr_warn_of_repairs(log->reader, CR_UNUSED_COLUMN, (cr_repairs){1, cr_line(log->sheet, r), name},
                               "'%.60s' is '%s', but every row counts as a capture; if this one is none, give %s", name,
                               cell, cr_suggest(log->reader, &cr_data_option_rename, "%s=detected", name));
            return;
        }
    }
}

static bool is_flag(const cr_sheet *sheet, size_t column)
{
    size_t counts[2] = {0, 0};

    for (size_t r = 0; r < sheet->row_count; r++) {
        const char *cell = cr_cell_text(sheet, r, column);
        const cr_answer answer = cr_yes_or_no(cell);
        if (answer == CR_NEITHER && !cr_is_missing(cell)) {
            return false;
        }
        counts[answer == CR_YES]++;
    }
    return counts[0] > 0 && counts[1] > 0;
}

/* The same under any header, where it shows in every animal's being caught every time. */
static void doubt_perfect_catch(const cr_log *log)
{
    enum { FEWEST_ANIMALS = 5 };
    const caprecap_dataset *data = log->reader->data;
    const cr_sheet *sheet = log->sheet;

    if (data->history_count < FEWEST_ANIMALS || data->mark_count < data->history_count * data->occasions) {
        return;
    }
    for (size_t c = sheet->column_count; c-- > 0;) {
        const char *name = sheet->columns[c].name;
        if (!sheet->columns[c].used && !cr_names_role(name, CR_ROLE_CAUGHT) && is_flag(sheet, c)) {
            cr_warn_about(&log->reader->warnings, CR_UNUSED_COLUMN, (cr_spot){.column = name},
                          "every animal has a row on every occasion, and each row counts as a capture; if '%.60s' says "
                          "whether it was one, give %s",
                          name, cr_suggest(log->reader, &cr_data_option_rename, "%s=detected", name));
            return;
        }
    }
}

caprecap_status cr_doubt_log(const cr_log *log, const uint32_t *ends)
{
    const caprecap_options *options = log->reader->options;
    const bool as_text = cr_option_is(options, &cr_data_option_ids, "text");

    caprecap_status status = as_text ? CAPRECAP_OK : doubt_placeholders(log, ends);
    if (status == CAPRECAP_OK && !cr_option_given(options, &cr_data_option_id)) {
        status = doubt_id_column(log);
    }
    if (!cr_option_given(options, &cr_data_option_from)) {
        doubt_occasion_columns(log);
        doubt_second_dates(log);
    }
    if (!as_text) {
        doubt_totals(log);
    }
    doubt_shared_sessions(log);
    doubt_frequencies(log, "freq");
    if (log->animals.unmarked != NULL) {
        doubt_frequencies(log, "count");
    }
    doubt_misses(log);
    doubt_perfect_catch(log);
    return status;
}
