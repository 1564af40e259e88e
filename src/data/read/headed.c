/* The headed format of E-SURGE and U-CARE: a first line such as "H: S: $COV:sex", and then a record on each line. */
#include <string.h>

#include "data/read/filter.h"
#include "data/read/forms.h"
#include "data/read/histories.h"
#include "data/read/records.h"

static bool has_prefix(const char *word, const char *prefix)
{
    for (; *prefix != '\0'; word++, prefix++) {
        if (cr_lower(*word) != *prefix) {
            return false;
        }
    }
    return true;
}

bool cr_starts_as_headed(const char *text)
{
    cr_scanner scanner = {.at = text, .line = 1};
    return strncmp(cr_next_word(&scanner).text, "H:", 2) == 0;
}

static caprecap_status check_widths(cr_reader *reader)
{
    const cr_cells *cells = &reader->cells;

    for (size_t r = 1; r < cells->row_count; r++) {
        if (cells->rows[r].count != cells->rows[0].count) {
            return cr_refuse(reader, CR_ROW_LENGTH, cells->rows[r].line,
                             "this record has %zu fields, and the header has %zu; correct it",
                             (size_t)cells->rows[r].count, (size_t)cells->rows[0].count);
        }
    }
    return cells->row_count > 1 ? CAPRECAP_OK
                                : cr_refuse(reader, CR_NO_DATA, cells->rows[0].line,
                                            "there are no records under the header; add the data");
}

/* Puts the columns with this prefix next in the sheet, named by what follows it, and counts them. */
static size_t gather(cr_reader *reader, const char *prefix, cr_sheet *sheet)
{
    const cr_row *header = &reader->cells.rows[0];
    const size_t before = sheet->column_count;

    for (size_t c = 0; c < header->count; c++) {
        const char *word = cr_row_cell(&reader->cells, header, c);
        if (has_prefix(word, prefix)) {
            const char *name = word + strlen(prefix);
            name = *name != '\0' ? name
                                 : cr_format(&reader->arena, "%s%zu", *prefix == 's' ? "" : "column",
                                             *prefix == 's' ? sheet->column_count - before + 1 : c + 1);
            sheet->columns[sheet->column_count++] = (cr_heading){.name = name, .place = c, .is_text = *prefix == '$'};
        }
    }
    return sheet->column_count - before;
}

static caprecap_status arrange_columns(cr_reader *reader, cr_sheet *sheet, cr_history_layout *layout)
{
    const cr_row *header = &reader->cells.rows[0];

    for (size_t c = 0; c < header->count; c++) {
        const char *word = cr_row_cell(&reader->cells, header, c);
        if (!has_prefix(word, "h:") && !has_prefix(word, "s:") && !has_prefix(word, "cov:") &&
            !has_prefix(word, "$cov:")) {
            return cr_refuse_at(reader, CR_UNKNOWN_COLUMN, (cr_spot){.line = header->line, .column = word},
                                "a column headed '%.60s' is not read; keep to H:, S:, COV:name and $COV:name", word);
        }
    }
    sheet->column_count = 0;
    layout->occasions = layout->first_freq = gather(reader, "h:", sheet);
    layout->freq_count = gather(reader, "s:", sheet);
    gather(reader, "$cov:", sheet);
    gather(reader, "cov:", sheet);
    for (size_t j = 0; j < layout->occasions; j++) {
        sheet->columns[j].used = true;
    }
    return reader->arena.failed ? CAPRECAP_ERROR_MEMORY : CAPRECAP_OK;
}

static caprecap_status name_groups(cr_reader *reader, cr_sheet *sheet, cr_history_layout *layout)
{
    cr_list names = {0};

    const caprecap_status status = cr_option_names(reader, &cr_data_option_groups, &names);
    if (status == CAPRECAP_OK && names.count > 0 && names.count != layout->freq_count) {
        return cr_refuse(reader, CR_OPTION_MISMATCH, reader->cells.rows[0].line,
                         "--groups has %zu names, and %zu columns are headed S:; give "
                         "a name for each",
                         names.count, layout->freq_count);
    }
    for (size_t group = 0; status == CAPRECAP_OK && group < layout->freq_count; group++) {
        cr_heading *column = &sheet->columns[layout->first_freq + group];
        column->name = names.count > 0 ? names.items[group] : layout->freq_count == 1 ? "S:" : column->name;
    }
    layout->named_groups = names.count > 0;
    return status;
}

static caprecap_status spell(cr_reader *reader, const cr_sheet *sheet, const void *context, size_t row, char *symbols)
{
    const cr_history_layout *layout = context;

    for (size_t j = 0; j < layout->occasions; j++) {
        const char *cell = cr_cell_text(sheet, row, j);
        if (strlen(cell) != 1 &&
            !(cr_is_state(cell, strlen(cell)) && cr_option_given(reader->options, &cr_data_option_states))) {
            return cr_refuse_symbol(reader, cr_line(sheet, row), cell, strlen(cell));
        }
        symbols[j] = *cell;
    }
    return CAPRECAP_OK;
}

caprecap_status cr_read_headed(cr_reader *reader)
{
    cr_history_layout layout = {.form = "headed file", .may_be_pairs = true, .spell = spell, .context = &layout};
    cr_text text = reader->cells.text;
    cr_sheet sheet = {0};

    reader->cells.text = (cr_text){0};
    caprecap_status status = cr_split_lines(reader, text.bytes);
    cr_text_free(&text);
    if (status == CAPRECAP_OK) {
        status = cr_sheet_of_rows(reader, &reader->cells, 1, reader->cells.rows[0].count, &sheet);
    }
    if (status == CAPRECAP_OK) {
        status = arrange_columns(reader, &sheet, &layout);
    }
    if (status == CAPRECAP_OK) {
        status = check_widths(reader);
    }
    if (status == CAPRECAP_OK) {
        status = name_groups(reader, &sheet, &layout);
    }
    if (status == CAPRECAP_OK) {
        status = cr_apply_filters(reader, &sheet);
    }
    if (status != CAPRECAP_OK) {
        return status;
    }
    return layout.occasions == 1 ? cr_read_text_histories(reader, &sheet, 0, false, layout)
                                 : cr_read_histories(reader, &sheet, &layout);
}
