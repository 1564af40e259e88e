/* Losses on capture in a log, and the captures that follow them. */
#include <stdlib.h>
#include <string.h>

#include "data/read/log.h"

static size_t occasion_of(const cr_log *log, size_t row)
{
    return cr_when_of(&log->timeline, row)->occasion;
}

/* Sets each animal's earliest loss, and whether each row is a loss. */
static caprecap_status find_earliest(cr_log *log, bool *lost)
{
    cr_repairs uncaught = {0};

    memset(log->death, 0xFF, log->animals.count * sizeof *log->death);
    for (size_t r = 0; r < log->sheet->row_count; r++) {
        const caprecap_status status = cr_read_loss(log->reader, log->sheet, &log->losses, r, &lost[r]);
        if (status != CAPRECAP_OK) {
            return status;
        }
        lost[r] &= log->found_dead == NULL || !log->found_dead[r];
        if (lost[r] && !log->captured[r]) {
            cr_note_repair(&uncaught, cr_line(log->sheet, r));
        } else if (lost[r]) {
            uint32_t *row = &log->death[log->animals.of_row[r]];
            *row = *row == CR_NO_ROW || occasion_of(log, r) < occasion_of(log, *row) ? (uint32_t)r : *row;
        }
    }
    cr_warn_of_repairs(log->reader, CR_DEATH_WITHOUT_CAPTURE, uncaught,
                       "an animal is marked as dead in a row that is no capture, and that is no loss on capture, so "
                       "the mark was not used");
    return CAPRECAP_OK;
}

static bool follows_death(const cr_log *log, size_t row)
{
    const uint32_t death = log->captured[row] ? log->death[log->animals.of_row[row]] : CR_NO_ROW;
    return death != CR_NO_ROW && occasion_of(log, row) > occasion_of(log, death);
}

static caprecap_status refuse_capture(const cr_log *log, size_t row)
{
    const size_t death = log->death[log->animals.of_row[row]];

    return cr_refuse_at(log->reader, CR_CAUGHT_AFTER_DEATH, cr_cell_spot(log->sheet, row, log->id_column),
                        "'%.60s' is caught here, after it was marked as dead in %s; correct one of the rows, or give "
                        "--after-death new if the tag was used again, or --after-death drop to leave later rows out",
                        cr_cell_text(log->sheet, row, log->id_column),
                        cr_line_name(log->reader, cr_line(log->sheet, death)).text);
}

static caprecap_status drop_rows(cr_log *log, cr_repairs late)
{
    cr_sheet *sheet = log->sheet;
    cr_row *rows = cr_alloc(&log->reader->arena, sheet->row_count, sizeof *rows);
    size_t kept = 0;

    if (rows == NULL) {
        return CAPRECAP_ERROR_MEMORY;
    }
    for (size_t r = 0; r < sheet->row_count; r++) {
        if (!follows_death(log, r)) {
            rows[kept++] = sheet->rows[r];
        }
    }
    sheet->rows = rows;
    sheet->row_count = kept;
    cr_warn_of_repairs(log->reader, CR_ROWS_FILTERED, late,
                       "--after-death drop left out %zu capture%s of an animal that was marked as dead before",
                       late.count, late.count == 1 ? "" : "s");
    return CAPRECAP_OK;
}

typedef struct late_capture {
    uint32_t tag; /* The animal that first had it. */
    uint32_t occasion;
    uint32_t row;
} late_capture;

static int compare_captures(const void *first, const void *second)
{
    const late_capture *a = first;
    const late_capture *b = second;

    return a->tag != b->tag             ? (a->tag > b->tag) - (a->tag < b->tag)
           : a->occasion != b->occasion ? (a->occasion > b->occasion) - (a->occasion < b->occasion)
                                        : (a->row > b->row) - (a->row < b->row);
}

/* The animals' arrays have room for one in each row. */
static caprecap_status begin_animals(cr_log *log, const bool *lost, cr_repairs late)
{
    late_capture *captures = cr_alloc(&log->reader->arena, late.count, sizeof *captures);
    cr_ids *animals = &log->animals;
    cr_repairs begun = {.column = late.column};
    size_t count = 0;

    if (captures == NULL) {
        return CAPRECAP_ERROR_MEMORY;
    }
    for (size_t r = 0; r < log->sheet->row_count; r++) {
        if (follows_death(log, r)) {
            captures[count++] = (late_capture){animals->of_row[r], (uint32_t)occasion_of(log, r), (uint32_t)r};
        }
    }
    qsort(captures, count, sizeof *captures, compare_captures);
    for (size_t i = 0; i < count; i++) {
        const late_capture *one = &captures[i];
        if (i == 0 || one->tag != one[-1].tag ||
            (log->death[animals->count - 1] != CR_NO_ROW && one->occasion > one[-1].occasion)) {
            log->death[animals->count++] = CR_NO_ROW;
            cr_note_repair(&begun, cr_line(log->sheet, one->row));
        }
        animals->of_row[one->row] = (uint32_t)(animals->count - 1);
        log->death[animals->count - 1] = lost[one->row] ? one->row : log->death[animals->count - 1];
    }
    for (size_t r = log->sheet->row_count; r-- > 0;) {
        if (log->captured[r]) {
            animals->first_row[animals->of_row[r]] = (uint32_t)r;
        }
    }
    cr_warn_of_repairs(log->reader, CR_TAG_REUSED, begun,
                       "--after-death new began %zu more animal%s, each with the tag of one that was marked as dead",
                       begun.count, begun.count == 1 ? "" : "s");
    return CAPRECAP_OK;
}

caprecap_status cr_find_deaths(cr_log *log)
{
    cr_reader *reader = log->reader;
    const bool is_told = cr_option_given(reader->options, &cr_data_option_after_death);
    cr_repairs late = {.column = log->sheet->columns[log->id_column].name};

    if (log->losses.column == CR_NONE) {
        return is_told ? cr_refuse(reader, CR_OPTION_MISMATCH, 0,
                                   "--after-death needs a column that marks deaths; name it with --dead")
                       : CAPRECAP_OK;
    }
    bool *lost = cr_alloc(&reader->arena, log->sheet->row_count, sizeof *lost);
    log->death = cr_alloc(&reader->arena, is_told ? log->sheet->row_count : log->animals.count, sizeof *log->death);
    caprecap_status status = reader->arena.failed ? CAPRECAP_ERROR_MEMORY : find_earliest(log, lost);
    for (size_t r = 0; status == CAPRECAP_OK && r < log->sheet->row_count; r++) {
        if (follows_death(log, r) && is_told) {
            cr_note_repair(&late, cr_line(log->sheet, r));
        } else if (follows_death(log, r)) {
            status = cr_read_on(reader, refuse_capture(log, r));
        }
    }
    if (status != CAPRECAP_OK || late.count == 0) {
        return status;
    }
    return cr_option_is(reader->options, &cr_data_option_after_death, "new") ? begin_animals(log, lost, late)
                                                                             : drop_rows(log, late);
}
