/* The rows of a log in which an animal was found dead. */
#include <string.h>

#include "data/read/coded.h"
#include "data/read/log.h"
#include "data/read/roles.h"

caprecap_status cr_find_recoveries(cr_log *log)
{
    cr_reader *reader = log->reader;
    const size_t column = cr_find_column(log->sheet, "found dead");

    log->recoveries = (cr_flag){.column = CR_NONE};
    if (cr_option_given(reader->options, &cr_data_option_found_dead)) {
        return cr_find_flag(reader, log->sheet, &cr_data_option_found_dead, &log->recoveries);
    }
    if (cr_reads_pairs(reader) && column == CR_NONE) {
        return cr_refuse(reader, CR_MISSING_COLUMN, log->sheet->header_line,
                         "there is no column 'found dead' among %s; name the one that marks such rows with "
                         "--found-dead, or if no animal was, use the method 'cjs'",
                         cr_list_headers(reader, log->sheet));
    }
    if (cr_reads_pairs(reader)) {
        log->recoveries.column = column;
        log->sheet->columns[column].used = true;
    } else if (column != CR_NONE && !cr_column_is_empty(log->sheet, column)) {
        cr_warn_about(&reader->warnings, CR_UNUSED_COLUMN, (cr_spot){.column = log->sheet->columns[column].name},
                      "every row counts as a live capture, whatever '%.60s' says; use the method 'live-dead', or leave "
                      "the dead out with --where",
                      log->sheet->columns[column].name);
    }
    return CAPRECAP_OK;
}

static size_t occasion_of(const cr_log *log, size_t row)
{
    return cr_when_of(&log->timeline, row)->occasion;
}

/* `death` is the row in which the animal of this one was first found dead. */
static caprecap_status check_row(const cr_log *log, size_t row, size_t death, bool is_marked)
{
    cr_reader *reader = log->reader;
    const cr_spot spot = cr_cell_spot(log->sheet, row, log->id_column);
    const char *id = cr_cell_text(log->sheet, row, log->id_column);

    if (occasion_of(log, row) > occasion_of(log, death)) {
        return cr_refuse_at(reader, CR_CAUGHT_AFTER_DEATH, spot,
                            "'%.60s' is met here, after it was found dead in %s; correct one of the rows", id,
                            cr_line_name(reader, cr_line(log->sheet, death)).text);
    }
    if (row == death && !is_marked) {
        return cr_refuse_at(reader, CR_IMPOSSIBLE_HISTORY, spot,
                            "'%.60s' is found dead before it was marked; add the row of its marking, correct the id, "
                            "or leave this row out with --where",
                            id);
    }
    const bool is_lost = row == death && log->death != NULL && log->death[log->animals.of_row[row]] != CR_NO_ROW;
    return is_lost ? cr_refuse_lost_death(reader, spot.line) : CAPRECAP_OK;
}

caprecap_status cr_check_recoveries(const cr_log *log)
{
    const uint32_t *animal = log->animals.of_row;
    uint32_t *death = cr_alloc(&log->reader->arena, log->animals.count, sizeof *death);
    bool *is_marked = cr_alloc(&log->reader->arena, log->animals.count, sizeof *is_marked);
    caprecap_status status = CAPRECAP_OK;

    if (death == NULL || is_marked == NULL) {
        return CAPRECAP_ERROR_MEMORY;
    }
    memset(death, 0xFF, log->animals.count * sizeof *death);
    for (size_t r = 0; r < log->sheet->row_count; r++) {
        if (log->captured[r] && !log->found_dead[r]) {
            is_marked[animal[r]] = true;
        } else if (log->captured[r] &&
                   (death[animal[r]] == CR_NO_ROW || occasion_of(log, r) < occasion_of(log, death[animal[r]]))) {
            death[animal[r]] = (uint32_t)r;
        }
    }
    for (size_t r = 0; r < log->sheet->row_count && status == CAPRECAP_OK; r++) {
        if (log->captured[r] && death[animal[r]] != CR_NO_ROW) {
            status = cr_read_on(log->reader, check_row(log, r, death[animal[r]], is_marked[animal[r]]));
        }
    }
    return status;
}

caprecap_status cr_keep_recoveries(const cr_log *log)
{
    caprecap_dataset *data = log->reader->data;

    data->events = cr_alloc(&data->arena, data->mark_capacity, sizeof *data->events);
    for (size_t r = 0; data->events != NULL && r < log->sheet->row_count; r++) {
        const cr_history *history = log->captured[r] ? &data->histories[log->animals.of_row[r]] : NULL;
        if (history != NULL && log->found_dead[r] && history->captures > 1) { /* A check reads on past one alone. */
            data->events[history->start + history->captures - 1] = CR_FOUND_DEAD;
        }
    }
    return data->events == NULL ? CAPRECAP_ERROR_MEMORY : CAPRECAP_OK;
}
