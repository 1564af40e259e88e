#include "data/read/detect.h"

#include <string.h>

#include "core/words.h"
#include "data/arrange.h"
#include "data/read/encoding.h"
#include "data/read/filter.h"
#include "data/read/header.h"
#include "data/read/ids.h"
#include "data/read/roles.h"
#include "data/read/split.h"
#include "data/read/triangle.h"
#include "data/read/values.h"

typedef struct form_reader {
    const char *words;
    caprecap_status (*read)(cr_reader *reader, cr_sheet *sheet);
    const char *options; /* Those that it takes, besides the ones that all do. */
} form_reader;

static const form_reader readers[] = {
    [CR_FORM_INP] = {"a MARK .inp file", NULL, "groups|covariates|states|ch-length|dead"},
    [CR_FORM_HEADED] = {"a headed file", cr_read_headed_sheet, "groups|states|ch-length|dead|rename"},
    [CR_FORM_CH] = {"a table of histories", cr_read_ch, "states|ch-length|dead|rename|id"},
    [CR_FORM_WIDE] = {"a wide table", cr_read_wide, "states|dead|rename|id|columns|by|date-order"},
    [CR_FORM_LOG] = {"a capture log", cr_read_log,
                     "dead|rename|id|when|by|date-order|occasion-order|states|state-column"},
    [CR_FORM_M_ARRAY] = {"an m-array", cr_read_m_array, "rename|by|date-order"},
    [CR_FORM_BATCH] = {"a batch table", cr_read_batch, "rename|by|date-order"},
    [CR_FORM_TALLY] = {"a tally", cr_read_tally, "rename|by|date-order"},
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
    return CAPRECAP_OK;
}

cr_form cr_form_given(const cr_reader *reader)
{
    if (cr_option_given(reader->options, &cr_data_option_from)) {
        return (cr_form)cr_option_choice(reader->options, &cr_data_option_from);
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

cr_form cr_detect_form(cr_reader *reader, const cr_sheet *sheet)
{
    const bool log = has_role(reader, sheet, CR_ROLE_ID) && has_role(reader, sheet, CR_ROLE_WHEN);
    const bool released = has_role(reader, sheet, CR_ROLE_RELEASED);
    size_t earlier = 0;

    if (sheet->headless) {
        return CR_FORM_WIDE;
    }
    if (cr_has_headed_columns(sheet)) {
        return CR_FORM_HEADED;
    }
    if (has_role(reader, sheet, CR_ROLE_CH)) {
        return CR_FORM_CH;
    }
    if (history_among_headers(sheet) != NULL) {
        return CR_FORM_UNKNOWN;
    }
    if (released && cr_find_column(sheet, "m2") != CR_NONE) {
        return cr_find_column(sheet, "r2") == CR_NONE ? CR_FORM_M_ARRAY : CR_FORM_UNKNOWN;
    }
    if (released && cr_find_column(sheet, "r2") != CR_NONE) {
        return CR_FORM_BATCH;
    }
    if (!log && !released && !has_role(reader, sheet, CR_ROLE_RECAPTURED) && is_triangle(sheet)) {
        return CR_FORM_UNKNOWN;
    }
    if (cr_has_occasion_columns(reader, sheet) &&
        (!log || cr_first_repeated_id(reader, sheet, cr_find_role(reader, sheet, CR_ROLE_ID), &earlier) == CR_NONE)) {
        return CR_FORM_WIDE;
    }
    if (log) {
        return CR_FORM_LOG;
    }
    return cr_has_tally_columns(reader, sheet) ? CR_FORM_TALLY : CR_FORM_UNKNOWN;
}

static caprecap_status refuse_unknown(cr_reader *reader, const cr_sheet *sheet)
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
                     "the form of these data cannot be told from the headers %s; for a capture log give --id and "
                     "--when, for a wide table --columns FIRST:LAST, or else --rename columns and give --from; if the "
                     "header is further down, remove the rows above it",
                     cr_list_headers(reader, sheet));
}

caprecap_status cr_read_sheet(cr_reader *reader, cr_sheet *sheet, cr_form form)
{
    cr_drop_total(reader, sheet);
    caprecap_status status = cr_apply_filters(reader, sheet);
    if (status != CAPRECAP_OK) {
        return status;
    }
    form = form != CR_FORM_UNKNOWN ? form : cr_form_given(reader);
    form = form != CR_FORM_UNKNOWN ? form : cr_detect_form(reader, sheet);
    if (form == CR_FORM_UNKNOWN) {
        return refuse_unknown(reader, sheet);
    }
    if (readers[form].read == NULL) {
        return cr_refuse(reader, CR_OPTION_MISMATCH, 0,
                         "%s is text, and these data are a table; give another form with --from", readers[form].words);
    }
    if (sheet->row_count == 0) {
        return cr_refuse(reader, CR_NO_DATA, sheet->header_line, "there are no rows under the header; add the data");
    }
    status = refuse_idle_options(reader, form);
    /* A summary table's last cells may be left off, since any that is needed is missed by name. */
    if (status == CAPRECAP_OK && form < CR_FORM_M_ARRAY) {
        status = cr_refuse_short_rows(reader, sheet);
    }
    return status != CAPRECAP_OK ? status : readers[form].read(reader, sheet);
}

caprecap_status cr_read_cells(cr_reader *reader, char separator)
{
    const cr_header header = cr_find_header(reader, &reader->cells, separator);
    cr_sheet sheet = {0};

    const caprecap_status status = cr_sheet_from_cells(reader, &reader->cells, header.first, separator, &sheet);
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

static caprecap_status refuse_sheet_option(cr_reader *reader)
{
    return cr_option_given(reader->options, &cr_data_option_sheet)
               ? cr_refuse(reader, CR_OPTION_MISMATCH, 0, "--sheet applies only to an .xlsx workbook; leave it out")
               : CAPRECAP_OK;
}

static bool starts_with(const cr_text *bytes, const char *signature)
{
    return bytes->length >= strlen(signature) && memcmp(bytes->bytes, signature, strlen(signature)) == 0;
}

caprecap_status cr_read_content(cr_reader *reader)
{
    if (starts_with(&reader->cells.text, "PK\x03\x04")) {
        return cr_read_workbook(reader);
    }
    if (starts_with(&reader->cells.text, "\xD0\xCF\x11\xE0")) {
        return cr_refuse(reader, CR_UNSUPPORTED_FILE, 0,
                         "this is an .xls workbook, or one with a password; save it as .xlsx without one, or as CSV");
    }
    if (starts_with(&reader->cells.text, "\x1F\x8B")) {
        return cr_refuse(reader, CR_UNSUPPORTED_FILE, 0, "this is compressed with gzip; unpack it first");
    }
    caprecap_status status = refuse_sheet_option(reader);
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
    return status != CAPRECAP_OK ? status : refuse_sheet_option(reader);
}

/* A derived dataset's follow those of its source. */
static void record_options(const caprecap_options *options, caprecap_dataset *data)
{
    cr_text line = {0};

    if (options == NULL || options->count == 0) {
        return;
    }
    cr_text_add(&line, data->options == NULL ? "" : data->options);
    for (size_t i = 0; i < options->count; i++) {
        cr_setting_write(&options->settings[i], &line);
    }
    cr_text_make_printable(&line);
    data->options = cr_keep_text(&data->arena, &line);
}

caprecap_status cr_reader_finish(cr_reader *reader, caprecap_status status, caprecap_dataset **data,
                                 caprecap_error **error)
{
    caprecap_dataset *made = reader->data;

    if (status == CAPRECAP_OK) {
        made->source = cr_string(&made->arena, reader->source);
        record_options(reader->options, made);
        made->line_word = reader->sheet == NULL
                              ? cr_string(&made->arena, reader->line_word)
                              : cr_format(&made->arena, "sheet '%.40s', %s", reader->sheet, reader->line_word);
        status = made->arena.failed ? CAPRECAP_ERROR_MEMORY : cr_arrange(reader);
    }
    if (status == CAPRECAP_OK) {
        cr_warnings_copy(&made->warnings, &reader->warnings);
        status = cr_report_reading(reader, 1);
    }
    reader->arena.failed |= made != NULL && made->arena.failed;
    reader->data = NULL;
    return cr_dataset_finish(made, cr_reader_end(reader, status, error), data, error);
}
