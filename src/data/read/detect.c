#include "data/read/detect.h"

#include <string.h>

#include "core/words.h"
#include "data/arrange.h"
#include "data/read/coded.h"
#include "data/read/encoding.h"
#include "data/read/filter.h"
#include "data/read/frequencies.h"
#include "data/read/header.h"
#include "data/read/join.h"
#include "data/read/pooling.h"
#include "data/read/roles.h"
#include "data/read/short_rows.h"
#include "data/read/split.h"
#include "data/read/totals.h"
#include "data/read/values.h"
#include "data/read/weigh.h"
#include "data/read/workbook.h"

typedef struct form_reader {
    const char *words;
    caprecap_status (*read)(cr_reader *reader, cr_sheet *sheet);
    const char *options; /* Those that it takes, besides the ones that all do. */
} form_reader;

#define LOG_OPTIONS "dead|rename|when|by|date-order|year-start|day-start|occasion-gap|occasion-order"

static const form_reader readers[] = {
    [CR_FORM_INP] = {"a MARK .inp file", NULL, "groups|covariates|states|ch-length|dead"},
    [CR_FORM_HEADED] = {"a headed file", cr_read_headed_sheet, "groups|states|ch-length|dead|rename"},
    [CR_FORM_CH] = {"a table of histories", cr_read_ch, "states|ch-length|dead|rename|id|ids"},
    [CR_FORM_WIDE] = {"a wide table", cr_read_wide,
                      "states|dead|rename|id|ids|columns|by|date-order|year-start|occasion-gap|occasion-order"},
    [CR_FORM_LOG] = {"a capture log", cr_read_log,
                     "id|ids|unmarked|after-death|states|state-column|found-dead|" LOG_OPTIONS},
    [CR_FORM_M_ARRAY] = {"an m-array", cr_read_m_array, "rename|by|date-order"},
    [CR_FORM_BATCH] = {"a batch table", cr_read_batch, "rename|by|date-order"},
    [CR_FORM_TALLY] = {"a tally", cr_read_tally, "rename|by|date-order"},
    [CR_FORM_PASSES] = {"a sheet of passes", cr_read_passes, "rename|columns"},
    [CR_FORM_RECOVERIES] = {"a recovery matrix", cr_read_recoveries, "rename|by|date-order"},
    [CR_FORM_NESTS] = {"a table of nests", cr_read_nests, "rename|id|ids"},
    [CR_FORM_CLIPS] = {"a log without ids", cr_read_clips, "has-mark|" LOG_OPTIONS},
};

/* An option that was passed over would leave the user believing in a reading that was not made. */
static caprecap_status refuse_idle_options(cr_reader *reader, cr_form form)
{
    for (size_t i = 0; reader->options != NULL && i < reader->options->count; i++) {
        const char *name = reader->options->settings[i].name;
        if (cr_option_find(cr_arrange_options, name) == NULL &&
            !cr_is_one_of(name, "from|factors|where|sheet|coding|title") &&
            !cr_is_one_of(name, readers[form].options)) {
            return cr_refuse(reader, CR_OPTION_MISMATCH, 0, "--%s does not apply to %s; leave it out, or %s", name,
                             readers[form].words,
                             cr_same(name, "groups") ? "make groups from a column with --group-by"
                                                     : "give another form with --from");
        }
    }
    const caprecap_status status = cr_check_coding_options(reader);
    return status != CAPRECAP_OK ? status : cr_check_calendar_options(reader);
}

static caprecap_status read_form(cr_reader *reader, cr_sheet *sheet, cr_form form)
{
    const bool rows_may_be_many = (form == CR_FORM_CH || form == CR_FORM_WIDE) &&
                                  !cr_option_given(reader->options, &cr_data_option_from) &&
                                  cr_find_role(reader, sheet, CR_ROLE_FREQ) == CR_NONE;
    const bool has_ids = cr_find_role(reader, sheet, CR_ROLE_ID) != CR_NONE;

    cr_drop_sums(reader, sheet, form);
    const caprecap_status status = readers[form].read(reader, sheet);
    return status != CAPRECAP_OK || !rows_may_be_many
               ? status
               : cr_doubt_frequencies(reader, has_ids, form == CR_FORM_CH ? "ch" : "wide");
}

caprecap_status cr_read_sheet(cr_reader *reader, cr_sheet *sheet, cr_form form)
{
    cr_drop_margins(reader, sheet);
    caprecap_status status = cr_apply_filters(reader, sheet);
    if (status != CAPRECAP_OK) {
        return status;
    }
    form = form != CR_FORM_UNKNOWN ? form : cr_form_given(reader);
    form = form != CR_FORM_UNKNOWN ? form : cr_detect_form(reader, sheet);
    if (sheet->row_count == 0) {
        return cr_refuse(reader, CR_NO_DATA, sheet->header_line, "there are no rows under the header; add the data");
    }
    if (form == CR_FORM_UNKNOWN) {
        return cr_refuse_unknown_form(reader, sheet);
    }
    if (readers[form].read == NULL) {
        return cr_refuse(reader, CR_OPTION_MISMATCH, 0,
                         "%s is text, and these data are a table; give another form with --from", readers[form].words);
    }
    status = refuse_idle_options(reader, form);
    /* A summary table's last cells may be left off, since any that is needed is missed by name. */
    if (status == CAPRECAP_OK && (form < CR_FORM_M_ARRAY || form == CR_FORM_NESTS || form == CR_FORM_CLIPS)) {
        status = cr_check_short_rows(reader, sheet);
    }
    return status != CAPRECAP_OK ? status : read_form(reader, sheet, form);
}

caprecap_status cr_read_cells(cr_reader *reader, char separator)
{
    cr_sheet sheet = {0};

    const caprecap_status status = cr_find_sheet(reader, &reader->cells, separator, &sheet);
    return status != CAPRECAP_OK ? status : cr_read_sheet(reader, &sheet, CR_FORM_UNKNOWN);
}

static caprecap_status read_text(cr_reader *reader)
{
    const char *text = reader->cells.text.bytes;
    cr_form form = cr_form_given(reader);
    char separator = 0;

    if (form == CR_FORM_UNKNOWN) {
        form = cr_starts_as_headed(text) ? CR_FORM_HEADED : cr_starts_as_inp(text) ? CR_FORM_INP : CR_FORM_UNKNOWN;
    }
    if (form == CR_FORM_INP || form == CR_FORM_HEADED) {
        const caprecap_status status = refuse_idle_options(reader, form);
        return status != CAPRECAP_OK ? status : form == CR_FORM_INP ? cr_read_inp(reader) : cr_read_headed(reader);
    }
    const caprecap_status status = cr_split_text(reader, &separator);
    return status != CAPRECAP_OK ? status : cr_read_cells(reader, separator);
}

caprecap_status cr_read_joined(cr_reader *reader, size_t count, const char *const *paths)
{
    cr_sheet sheet = {0};

    const caprecap_status status = cr_join(reader, count, paths, &sheet);
    return status != CAPRECAP_OK ? status
           : sheet.is_joined     ? cr_read_sheet(reader, &sheet, CR_FORM_UNKNOWN)
                                 : read_text(reader);
}

static caprecap_status read_workbook(cr_reader *reader)
{
    cr_text bytes = reader->cells.text;
    const size_t warnings = reader->warnings.count;
    size_t count = 0;

    reader->cells.text = (cr_text){0};
    const caprecap_status status = cr_load_sheet(reader, &bytes, 0, &count);
    if (status == CAPRECAP_OK && count > 1) { /* It starts again, now that there are known to be several. */
        cr_cells_free(&reader->cells);
        reader->cells.text = bytes;
        reader->sheet = NULL;
        reader->warnings.count = warnings;
        return cr_read_joined(reader, 0, NULL);
    }
    cr_text_free(&bytes);
    return status != CAPRECAP_OK ? status : cr_read_cells(reader, CR_NOT_SPLIT);
}

caprecap_status cr_read_content(cr_reader *reader)
{
    if (cr_is_workbook(&reader->cells.text)) {
        return read_workbook(reader);
    }
    caprecap_status status = cr_refuse_sheet_option(reader);
    if (status == CAPRECAP_OK) {
        status = cr_decode(reader, &reader->cells.text);
    }
    return status != CAPRECAP_OK ? status : read_text(reader);
}

caprecap_status cr_reader_start_rows(cr_reader *reader, const caprecap_options *options)
{
    cr_reader_start(reader, NULL, options);
    cr_reader_watch(reader);
    reader->line_word = "row";
    const caprecap_status status = cr_options_check(options, cr_data_options, NULL, "data", &reader->error);
    return status != CAPRECAP_OK ? status : cr_refuse_sheet_option(reader);
}

/* A derived dataset's follow those of its source. */
static void record_options(const cr_reader *reader, caprecap_dataset *data)
{
    const caprecap_options *options = reader->options;
    cr_text line = {0};
    size_t recorded = 0;

    cr_text_add(&line, data->options == NULL ? "" : data->options);
    for (size_t i = 0; options != NULL && i < options->count; i++) {
        const cr_setting setting = options->settings[i];
        const bool detects = cr_same(setting.name, "coding") && cr_same(setting.value, "detect");
        if (!detects || reader->found != NULL) { /* What was detected stands in its place. */
            cr_setting_write(detects ? &(cr_setting){setting.name, reader->found} : &setting, &line);
            recorded++;
        }
    }
    cr_text_make_printable(&line);
    data->arena.failed |= line.failed;
    data->options = recorded > 0 ? cr_keep_text(&data->arena, &line) : data->options;
    cr_text_free(&line);
}

caprecap_status cr_reader_finish(cr_reader *reader, caprecap_status status, caprecap_dataset **data,
                                 caprecap_error **error)
{
    caprecap_dataset *made = reader->data;

    if (status == CAPRECAP_OK) {
        made->source = cr_string(&made->arena, reader->source);
        made->parts = cr_copy_parts(&made->arena, &reader->parts);
        record_options(reader, made);
        made->line_word = reader->sheet == NULL
                              ? cr_string(&made->arena, reader->line_word)
                              : cr_format(&made->arena, "sheet '%.40s', %s", reader->sheet, reader->line_word);
        status = made->arena.failed ? CAPRECAP_ERROR_MEMORY : cr_arrange(reader);
    }
    for (size_t i = 0; i < reader->warnings.count; i++) {
        reader->warnings.items[i].spot = cr_spot_in_part(&reader->parts, reader->warnings.items[i].spot);
    }
    if (status == CAPRECAP_OK) {
        cr_warnings_copy(&made->warnings, &reader->warnings);
        status = cr_report_reading(reader, 1);
    }
    reader->arena.failed |= made != NULL && made->arena.failed;
    reader->data = NULL;
    return cr_dataset_finish(made, cr_reader_end(reader, status, error), data, error);
}
