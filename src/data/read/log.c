/* A capture log: one row for each capture, in any order. Every pass runs down the rows, so time stays linear. */
#include "data/read/log.h"

#include <stdlib.h>
#include <string.h>

#include "data/read/coded.h"
#include "data/read/covariates.h"
#include "data/read/forms.h"
#include "data/read/roles.h"
#include "data/read/states.h"
#include "data/read/values.h"

static caprecap_status find_columns(cr_log *log)
{
    cr_reader *reader = log->reader;

    caprecap_status status = cr_require_role(reader, log->sheet, CR_ROLE_ID, &log->id_column);
    if (status == CAPRECAP_OK) {
        status = cr_find_timeline(reader, log->sheet, &log->timeline);
    }
    if (status == CAPRECAP_OK) {
        status = cr_find_losses(reader, log->sheet, &log->losses);
    }
    if (status == CAPRECAP_OK) {
        status = cr_find_recoveries(log);
    }
    if (status == CAPRECAP_OK && log->recoveries.column != CR_NONE) {
        log->found_dead = cr_alloc(&reader->arena, log->sheet->row_count, sizeof *log->found_dead);
        status = log->found_dead == NULL ? CAPRECAP_ERROR_MEMORY : CAPRECAP_OK;
    }
    if (status == CAPRECAP_OK) {
        status = cr_take_role(reader, log->sheet, CR_ROLE_DETECTED, &log->detected_column);
    }
    return status != CAPRECAP_OK ? status : cr_check_ids(reader, log->sheet, log->id_column);
}

static caprecap_status read_detection(cr_log *log, size_t row)
{
    log->captured[row] = true;
    if (log->detected_column == CR_NONE) {
        return CAPRECAP_OK;
    }
    const char *cell = cr_cell_text(log->sheet, row, log->detected_column);
    double count = 0;
    if (cr_cell_number(log->sheet, cell, &count) && count >= 0) {
        log->captured[row] = count > 0;
    } else if (cr_yes_or_no(cell) == CR_NO) {
        log->captured[row] = false;
    } else if (cr_yes_or_no(cell) == CR_NEITHER) {
        return cr_refuse_at(log->reader, CR_BAD_VALUE, cr_cell_spot(log->sheet, row, log->detected_column),
                            "'%.60s' is '%.60s', which does not say whether the animal was caught; write 1 or 0, leave "
                            "such rows out with --where, or if the column means something else, --rename it",
                            log->sheet->columns[log->detected_column].name, cell);
    }
    return CAPRECAP_OK;
}

/* In a check, a row with a fault counts as no capture. */
static caprecap_status pass_over(cr_log *log, size_t row, caprecap_status status)
{
    log->captured[row] &= status == CAPRECAP_OK;
    return status == CAPRECAP_OK ? status : cr_read_on(log->reader, status);
}

static caprecap_status read_row(cr_log *log, size_t row)
{
    caprecap_status status = cr_step(log->reader, CR_READING_ROWS, row, log->sheet->row_count);

    if (status == CAPRECAP_OK) {
        status = pass_over(log, row, read_detection(log, row));
    }
    if (status == CAPRECAP_OK && log->found_dead != NULL) {
        status = cr_read_death(log->reader, log->sheet, &log->recoveries, &cr_data_option_found_dead, row,
                               &log->found_dead[row]);
        log->captured[row] |= log->found_dead[row];
    }
    if (status == CAPRECAP_OK && log->captured[row]) {
        status = pass_over(log, row, cr_require_id(log->reader, log->sheet, row, log->id_column));
    }
    return status != CAPRECAP_OK
               ? status
               : pass_over(log, row, cr_add_to_timeline(log->reader, log->sheet, &log->timeline, row));
}

/* Finds each row's occasion and animal, and each animal's death. */
static caprecap_status read_rows(cr_log *log)
{
    cr_reader *reader = log->reader;
    const cr_sheet *sheet = log->sheet;

    caprecap_status status = cr_start_timeline(reader, sheet, &log->timeline);
    for (size_t r = 0; status == CAPRECAP_OK && r < sheet->row_count; r++) {
        status = read_row(log, r);
    }
    if (status == CAPRECAP_OK) {
        status = cr_end_timeline(reader, sheet, &log->timeline, log->captured);
    }
    if (status == CAPRECAP_OK) {
        status = cr_number_ids(reader, sheet, log->id_column, log->captured, &log->animals);
    }
    return status != CAPRECAP_OK ? status : cr_find_deaths(log);
}

/* A death counts at the end of its interval. */
static uint16_t mark_of(const cr_log *log, size_t row)
{
    return (uint16_t)(cr_when_of(&log->timeline, row)->occasion + (log->found_dead != NULL && log->found_dead[row]));
}

static int compare_marks(const void *a, const void *b)
{
    return *(const uint16_t *)a - *(const uint16_t *)b;
}

/* Sorts one animal's occasions, drops repeats, and gives the number left. */
static size_t sort_marks(uint16_t *marks, size_t count)
{
    enum { FEW = 24 };
    size_t kept = 0;

    if (count > FEW) {
        qsort(marks, count, sizeof *marks, compare_marks);
    }
    for (size_t i = 1; i < count; i++) {
        for (size_t j = i; j > 0 && marks[j - 1] > marks[j]; j--) {
            const uint16_t mark = marks[j];
            marks[j] = marks[j - 1];
            marks[j - 1] = mark;
        }
    }
    for (size_t i = 0; i < count; i++) {
        if (i == 0 || marks[i] != marks[kept - 1]) {
            marks[kept++] = marks[i];
        }
    }
    return kept;
}

/* The animal of a later row, whose memory is worth asking for; the first, where there is none. */
static uint32_t animal_ahead(const cr_log *log, size_t row)
{
    return row < log->sheet->row_count && log->captured[row] ? log->animals.of_row[row] : 0;
}

/* The first row that repeats a capture. `end` has where each animal's rows end, when they are sorted by animal. */
static cr_spot first_repeat(const cr_log *log, const uint32_t *end)
{
    const caprecap_dataset *data = log->reader->data;
    bool *seen = cr_alloc(&log->reader->arena, data->mark_count, sizeof *seen);

    for (size_t r = 0; seen != NULL && r < log->sheet->row_count; r++) {
        const uint32_t a = log->animals.of_row[r];
        if (!log->captured[r] || end[a] - (a == 0 ? 0 : end[a - 1]) == data->histories[a].captures) {
            continue;
        }
        const cr_history *history = &data->histories[a];
        const uint16_t occasion = mark_of(log, r);
        const uint16_t *mark =
            bsearch(&occasion, cr_captures(data, history), history->captures, sizeof occasion, compare_marks);
        if (seen[mark - data->marks]) {
            return cr_cell_spot(log->sheet, r, log->id_column);
        }
        seen[mark - data->marks] = true;
    }
    return (cr_spot){0};
}

/* A counting sort of the captures by animal. */
static caprecap_status make_histories(const cr_log *log)
{
    cr_reader *reader = log->reader;
    const uint32_t *animal = log->animals.of_row;
    const size_t rows = log->sheet->row_count;
    uint32_t *next = cr_alloc(&reader->arena, log->animals.count + 1, sizeof *next);
    uint16_t *marks = cr_alloc(&reader->arena, rows, sizeof *marks);
    size_t repeats = 0;

    if (next == NULL || marks == NULL) {
        return CAPRECAP_ERROR_MEMORY;
    }
    for (size_t r = 0; r < rows; r++) {
        if (log->captured[r]) {
            next[animal[r] + 1]++;
        }
    }
    for (size_t a = 1; a < log->animals.count; a++) {
        next[a] += next[a - 1];
    }
    for (size_t r = 0; r < rows; r++) {
        CR_PREFETCH(&next[animal_ahead(log, r + 32)]);
        CR_PREFETCH(&marks[next[animal_ahead(log, r + 16)]]);
        if (log->captured[r]) {
            marks[next[animal[r]]++] = mark_of(log, r);
        }
    }
    for (size_t a = 0, start = 0; a < log->animals.count; start = next[a++]) {
        const cr_history history = {.freq = 1,
                                    .line = (uint32_t)cr_line(log->sheet, log->animals.first_row[a]),
                                    .captures = (uint16_t)sort_marks(marks + start, next[a] - start),
                                    .lost = (log->death != NULL && log->death[a] != CR_NO_ROW) ||
                                            (log->animals.unmarked != NULL && log->animals.unmarked[a])};
        repeats += next[a] - start - history.captures;
        if (!cr_dataset_add_history(reader->data, history, marks + start)) {
            return CAPRECAP_ERROR_MEMORY;
        }
    }
    if (repeats > 0) {
        cr_warn_about(&reader->warnings, CR_REPEATED_CAPTURE, first_repeat(log, next),
                      "%zu row%s an animal's capture on the same occasion, and each animal counts once there", repeats,
                      repeats == 1 ? " repeats" : "s repeat");
    }
    return cr_read_on(reader, cr_doubt_log(log, next));
}

static caprecap_status read_states(const cr_log *log)
{
    size_t column = CR_NONE;

    caprecap_status status = cr_start_log_states(log->reader, log->sheet, &column);
    for (size_t r = 0; status == CAPRECAP_OK && column != CR_NONE && r < log->sheet->row_count; r++) {
        if (log->captured[r]) {
            status =
                cr_read_on(log->reader, cr_read_log_state(log->reader, log->sheet, r, column, log->animals.of_row[r],
                                                          cr_when_of(&log->timeline, r)->occasion));
        }
    }
    return status == CAPRECAP_OK && cr_reads_tags(log->reader) ? cr_settle_tags(log->reader) : status;
}

/* Each animal's earliest row with a value in this column. */
static void find_earliest(const cr_log *log, size_t column, uint32_t *rows, uint32_t *whens)
{
    memset(rows, 0xFF, log->animals.count * sizeof *rows);
    for (size_t r = 0; r < log->sheet->row_count; r++) {
        const uint32_t a = log->animals.of_row[r];
        CR_PREFETCH(&rows[animal_ahead(log, r + 16)]);
        CR_PREFETCH(&whens[animal_ahead(log, r + 16)]);
        if (a != CR_NO_ROW && !cr_is_missing(cr_cell_text(log->sheet, r, column)) &&
            (rows[a] == CR_NO_ROW ||
             cr_when_of(&log->timeline, r)->moment < log->timeline.whens.values[whens[a]].moment)) {
            rows[a] = (uint32_t)r;
            whens[a] = log->timeline.of_row[r];
        }
    }
}

/* A measurement may change from one capture to the next, but an animal's group should not. */
static void warn_of_changed_groups(const cr_log *log, size_t column, const uint32_t *rows)
{
    const char *name = log->sheet->columns[column].name;
    const char *given = cr_option_text(log->reader->options, &cr_data_option_group_by);
    const cr_list names = given == NULL ? (cr_list){0} : cr_split(&log->reader->arena, given, ",");
    cr_repairs changed = {0};
    bool grouped = false;

    for (size_t i = 0; i < names.count; i++) {
        grouped |= cr_same_header(names.items[i], name);
    }
    for (size_t r = 0; grouped && r < log->sheet->row_count; r++) {
        const uint32_t a = log->animals.of_row[r];
        const char *cell = cr_cell_text(log->sheet, r, column);
        if (a != CR_NO_ROW && !cr_is_missing(cell) && !cr_same(cell, cr_cell_text(log->sheet, rows[a], column))) {
            cr_note_repair(&changed, cr_line(log->sheet, r));
        }
    }
    changed.column = name;
    cr_warn_of_repairs(log->reader, CR_GROUP_CHANGED, changed,
                       "'%.60s' differs from the animal's earliest value, which alone sets its group; check whether "
                       "the value or the id is wrong",
                       name);
}

static bool has_gaps(const cr_sheet *sheet, size_t column)
{
    for (size_t r = 0; r < sheet->row_count; r++) {
        if (cr_is_missing(cr_cell_text(sheet, r, column))) {
            return true;
        }
    }
    return false;
}

static caprecap_status add_covariates(const cr_log *log)
{
    uint32_t *rows = cr_alloc(&log->reader->arena, log->animals.count, sizeof *rows);
    uint32_t *whens = cr_alloc(&log->reader->arena, log->animals.count, sizeof *whens);
    caprecap_status status = rows == NULL || whens == NULL ? CAPRECAP_ERROR_MEMORY : CAPRECAP_OK;
    bool were_full = false; /* Columns without gaps all have the same earliest rows. */

    for (size_t c = 0; status == CAPRECAP_OK && c < log->sheet->column_count; c++) {
        if (!log->sheet->columns[c].used) {
            const bool full = !has_gaps(log->sheet, c);
            if (!full || !were_full) {
                find_earliest(log, c, rows, whens);
            }
            were_full = full;
            warn_of_changed_groups(log, c, rows);
            status = cr_add_covariate(log->reader, log->sheet, c, rows);
        }
    }
    return status;
}

caprecap_status cr_read_log(cr_reader *reader, cr_sheet *sheet)
{
    const size_t rows = sheet->row_count;
    cr_log log = {.reader = reader, .sheet = sheet, .captured = cr_alloc(&reader->arena, rows, sizeof(bool))};

    caprecap_status status = reader->arena.failed ? CAPRECAP_ERROR_MEMORY : find_columns(&log);
    if (status == CAPRECAP_OK) {
        status = read_rows(&log);
    }
    if (status == CAPRECAP_OK && sheet->row_count < rows) { /* An occasion may have gone with the rows. */
        status = read_rows(&log);
    }
    if (status == CAPRECAP_OK && log.found_dead != NULL) {
        status = cr_check_recoveries(&log);
    }
    if (status == CAPRECAP_OK) {
        status = log.found_dead != NULL
                     ? cr_start_pairs(reader, log.timeline.whens.occasions, 1)
                     : cr_reader_new_dataset(reader, CR_DATA_HISTORIES, log.timeline.whens.occasions, 1);
    }
    if (status == CAPRECAP_OK) {
        reader->data->form = "capture log";
        cr_keep_occasions(reader, &log.timeline.whens);
        status = make_histories(&log);
    }
    if (status == CAPRECAP_OK) {
        sheet->columns[log.id_column].is_id = true;
        cr_keep_ids(reader, sheet, log.animals.first_row);
        status = log.found_dead != NULL ? cr_keep_recoveries(&log) : read_states(&log);
    }
    return status != CAPRECAP_OK ? status : add_covariates(&log);
}
