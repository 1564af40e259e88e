/* A log without ids, as with clips or paint: a row says only whether the animal had a mark. It makes a tally. */
#include "data/read/forms.h"
#include "data/read/losses.h"
#include "data/read/roles.h"
#include "data/read/row_groups.h"
#include "data/read/timeline.h"
#include "data/read/values.h"

typedef struct clip_log {
    cr_flag marked;
    cr_losses losses;
    size_t freq_column;
    cr_timeline timeline;
    bool *is_dated; /* For each row; only a check goes on with one that is not. */
    cr_row_groups groups;
    cr_repairs unknown; /* Rows that do not say. */
    bool any_denial;    /* Some row says that there was no mark. */
} clip_log;

static caprecap_status find_columns(cr_reader *reader, cr_sheet *sheet, clip_log *log)
{
    caprecap_status status = cr_find_flag(reader, sheet, &cr_data_option_has_mark, &log->marked);
    if (status == CAPRECAP_OK) {
        status = cr_find_timeline(reader, sheet, &log->timeline);
    }
    if (status == CAPRECAP_OK) {
        status = cr_find_losses(reader, sheet, &log->losses);
    }
    if (status == CAPRECAP_OK) {
        status = cr_take_role(reader, sheet, CR_ROLE_FREQ, &log->freq_column);
    }
    return status != CAPRECAP_OK ? status : cr_group_rows(reader, sheet, &log->groups);
}

static caprecap_status read_mark(cr_reader *reader, const cr_sheet *sheet, clip_log *log, size_t row, bool *marked)
{
    const char *cell = cr_cell_text(sheet, row, log->marked.column);
    const char *name = sheet->columns[log->marked.column].name;

    *marked = log->marked.values.count > 0 ? cr_flag_has(&log->marked, cell) : cr_yes_or_no(cell) == CR_YES;
    if (!*marked && cr_is_missing(cell)) {
        cr_note_repair(&log->unknown, cr_line(sheet, row));
    } else if (log->marked.values.count == 0 && cr_yes_or_no(cell) == CR_NEITHER) {
        return cr_refuse_at(reader, CR_BAD_VALUE, cr_cell_spot(sheet, row, log->marked.column),
                            "'%.60s' is '%.60s', which does not say whether the animal had a mark; name the values "
                            "that do, as in %s",
                            name, cell, cr_suggest(reader, &cr_data_option_has_mark, "%s=%s", name, cell));
    } else {
        log->any_denial |= !*marked;
    }
    return CAPRECAP_OK;
}

static caprecap_status count_row(cr_reader *reader, const cr_sheet *sheet, clip_log *log, size_t row)
{
    cr_counts *table = &reader->data->counts[log->groups.of_row[row]];
    const size_t j = cr_when_of(&log->timeline, row)->occasion;
    double freq = 1;
    bool marked = false;
    bool lost = false;

    caprecap_status status = read_mark(reader, sheet, log, row, &marked);
    if (status == CAPRECAP_OK) {
        status = cr_read_loss(reader, sheet, &log->losses, row, &lost);
    }
    if (status == CAPRECAP_OK && log->freq_column != CR_NONE) {
        status = cr_read_count(reader, sheet, row, log->freq_column, &freq);
    }
    table->caught[j] += freq;
    table->recaptured[j] += marked ? freq : 0;
    table->released[j] += lost ? 0 : freq;
    return status;
}

/* The commonest slip is a column that says who was given a mark, and not who had one. */
static caprecap_status check_marks(cr_reader *reader, const cr_sheet *sheet, const clip_log *log)
{
    const caprecap_dataset *data = reader->data;

    for (size_t group = 0; group < data->groups; group++) {
        const cr_counts *table = &data->counts[group];
        double at_large = 0;
        for (size_t j = 0; j < data->occasions; j++) {
            if (table->recaptured[j] > at_large) {
                const char *name = sheet->columns[log->marked.column].name;
                return cr_refuse_at(reader, CR_IMPOSSIBLE_COUNTS,
                                    (cr_spot){.column = name, .group = cr_group_name(data, group)},
                                    "by '%.60s', %.0f animals had a mark on occasion %zu, when %.0f had been marked "
                                    "and released; --has-mark names those that were marked before they were caught",
                                    name, table->recaptured[j], j + 1, at_large);
            }
            at_large += table->released[j] - table->recaptured[j];
        }
    }
    return CAPRECAP_OK;
}

caprecap_status cr_read_clips(cr_reader *reader, cr_sheet *sheet)
{
    clip_log log = {.is_dated = cr_alloc(&reader->arena, sheet->row_count, sizeof(bool))};

    caprecap_status status = log.is_dated == NULL ? CAPRECAP_ERROR_MEMORY : find_columns(reader, sheet, &log);
    if (status == CAPRECAP_OK) {
        status = cr_start_timeline(reader, sheet, &log.timeline);
    }
    for (size_t r = 0; status == CAPRECAP_OK && r < sheet->row_count; r++) {
        status = cr_add_to_timeline(reader, sheet, &log.timeline, r);
        log.is_dated[r] = status == CAPRECAP_OK;
        status = log.is_dated[r] ? cr_step(reader, CR_READING_ROWS, r, sheet->row_count) : cr_read_on(reader, status);
    }
    if (status == CAPRECAP_OK) {
        status = cr_end_timeline(reader, sheet, &log.timeline, log.is_dated);
    }
    if (status == CAPRECAP_OK) {
        status = cr_reader_new_dataset(reader, CR_DATA_TALLY, log.timeline.whens.occasions,
                                       log.groups.names.count > 0 ? log.groups.names.count : 1);
    }
    if (status != CAPRECAP_OK) {
        return status;
    }
    reader->data->form = "capture log without ids";
    cr_keep_occasions(reader, &log.timeline.whens);
    cr_keep_row_groups(reader, &log.groups);
    for (size_t r = 0; status == CAPRECAP_OK && r < sheet->row_count; r++) {
        status = log.is_dated[r] ? cr_read_on(reader, count_row(reader, sheet, &log, r)) : CAPRECAP_OK;
    }
    if (log.any_denial) {
        log.unknown.column = sheet->columns[log.marked.column].name;
        cr_warn_of_repairs(reader, CR_MISSING_VALUE, log.unknown,
                           "'%.60s' is missing, and the animal counts as unmarked; to leave such rows out, give %s",
                           log.unknown.column, cr_suggest(reader, &cr_data_option_where, "%s!=", log.unknown.column));
    }
    return status != CAPRECAP_OK ? status : check_marks(reader, sheet, &log);
}
