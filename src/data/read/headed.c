/* The headed format of E-SURGE and U-CARE: a first line such as "H: S: $COV:sex", and then a record on each line. */
#include <string.h>

#include "data/read/filter.h"
#include "data/read/forms.h"
#include "data/read/histories.h"
#include "data/read/records.h"
#include "data/read/states.h"

static bool has_prefix(const char *word, const char *prefix)
{
    for (; *prefix != '\0'; word++, prefix++) {
        if (cr_lower(*word) != *prefix) {
            return false;
        }
    }
    return true;
}

static bool is_heading(const char *word)
{
    return has_prefix(word, "h:") || has_prefix(word, "s:") || has_prefix(word, "cov:") || has_prefix(word, "$cov:");
}

/* Headings that commas or semicolons part are those of a table, which is split as any other is. */
bool cr_starts_as_headed(const char *text)
{
    cr_scanner scanner = {.at = text, .line = 1};
    cr_word word = cr_next_word(&scanner);
    const size_t line = word.line;

    if (!is_heading(word.text + (*word.text == '"')) || memchr(word.text, ',', word.length) != NULL ||
        *scanner.at == ',' || *scanner.at == ';') {
        return false;
    }
    for (; word.length > 0 && word.line == line; word = cr_next_word(&scanner)) {
        if (has_prefix(word.text + (*word.text == '"'), "h:")) {
            return true;
        }
    }
    return false;
}

bool cr_has_headed_columns(const cr_sheet *sheet)
{
    bool has_history = false;
    bool has_frequency = false;

    for (size_t c = 0; c < sheet->column_count; c++) {
        has_history |= has_prefix(sheet->columns[c].name, "h:");
        has_frequency |= has_prefix(sheet->columns[c].name, "s:");
    }
    return has_history && has_frequency;
}

static caprecap_status check_widths(cr_reader *reader)
{
    const cr_cells *cells = &reader->cells;
    caprecap_status status = CAPRECAP_OK;

    for (size_t r = 1; status == CAPRECAP_OK && r < cells->row_count; r++) {
        if (cells->rows[r].count != cells->rows[0].count) {
            status = cr_read_on(reader, cr_refuse(reader, CR_ROW_LENGTH, cells->rows[r].line,
                                                  "this record has %zu fields, and the header has %zu; correct it",
                                                  (size_t)cells->rows[r].count, (size_t)cells->rows[0].count));
        }
    }
    return cells->row_count > 1 ? status
                                : cr_refuse(reader, CR_NO_DATA, cells->rows[0].line,
                                            "there are no records under the header; add the data");
}

static caprecap_status name_groups(cr_reader *reader, cr_sheet *sheet, cr_history_layout *layout)
{
    cr_list names = {0};

    const caprecap_status status = cr_option_names(reader, &cr_data_option_groups, &names);
    if (status == CAPRECAP_OK && names.count > 0 && names.count != layout->freq_count) {
        return cr_refuse(reader, CR_OPTION_MISMATCH, sheet->header_line,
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

/* Puts those of the `given` columns with this prefix next in the sheet, named by what follows it, and counts them. */
static size_t gather(cr_reader *reader, const cr_sheet *given, const char *prefix, cr_sheet *sheet)
{
    const size_t before = sheet->column_count;

    for (size_t c = 0; c < given->column_count; c++) {
        cr_heading column = given->columns[c];
        if (has_prefix(column.name, prefix)) {
            column.name += strlen(prefix);
            if (*column.name == '\0') {
                column.name = *prefix == 's' ? cr_format(&reader->arena, "%zu", sheet->column_count - before + 1)
                                             : cr_format(&reader->arena, "column%zu", c + 1);
            }
            column.is_text |= *prefix == '$';
            sheet->columns[sheet->column_count++] = column;
        }
    }
    return sheet->column_count - before;
}

static caprecap_status arrange_columns(cr_reader *reader, cr_sheet *sheet, cr_history_layout *layout)
{
    const cr_sheet given = *sheet;

    for (size_t c = 0; c < given.column_count; c++) {
        if (!is_heading(given.columns[c].name)) {
            return cr_refuse(reader, CR_UNKNOWN_COLUMN, sheet->header_line,
                             "a column headed '%.60s' is not read; keep to H:, S:, COV:name and $COV:name",
                             given.columns[c].name);
        }
    }
    sheet->columns = cr_alloc(&reader->arena, given.column_count, sizeof *sheet->columns);
    if (sheet->columns == NULL) {
        return CAPRECAP_ERROR_MEMORY;
    }
    sheet->column_count = 0;
    layout->occasions = layout->first_freq = gather(reader, &given, "h:", sheet);
    layout->freq_count = gather(reader, &given, "s:", sheet);
    gather(reader, &given, "$cov:", sheet);
    gather(reader, &given, "cov:", sheet);
    for (size_t j = 0; j < layout->occasions; j++) {
        sheet->columns[j].used = true;
    }
    return reader->arena.failed ? CAPRECAP_ERROR_MEMORY : name_groups(reader, sheet, layout);
}

static caprecap_status spell(cr_reader *reader, const cr_sheet *sheet, const void *context, size_t row, char *symbols)
{
    const cr_history_layout *layout = context;
    caprecap_status status = CAPRECAP_OK;

    for (size_t j = 0; status == CAPRECAP_OK && j < layout->occasions; j++) {
        const char *cell = cr_cell_text(sheet, row, j);
        const size_t length = strlen(cell);
        symbols[j] = *cell;
        if (length > 1 && cr_keeps_states(reader) && cr_is_state(cell, length)) {
            status = cr_spell_state(reader, cr_line(sheet, row), cell, j, symbols);
        } else if (length != 1 && !(cr_pools_states(reader) && cr_is_state(cell, length))) {
            status = cr_refuse_symbol(reader, (cr_spot){.line = cr_line(sheet, row)}, cell, length);
        }
    }
    return status;
}

static caprecap_status read_records(cr_reader *reader, cr_sheet *sheet, cr_history_layout layout)
{
    layout.form = "headed file";
    layout.may_be_pairs = true;
    layout.spell = spell;
    layout.context = &layout;
    return layout.occasions == 1 ? cr_read_text_histories(reader, sheet, 0, false, layout)
                                 : cr_read_histories(reader, sheet, &layout);
}

caprecap_status cr_read_headed_sheet(cr_reader *reader, cr_sheet *sheet)
{
    cr_history_layout layout = {0};

    const caprecap_status status = arrange_columns(reader, sheet, &layout);
    return status != CAPRECAP_OK ? status : read_records(reader, sheet, layout);
}

caprecap_status cr_read_headed(cr_reader *reader)
{
    const cr_cells *cells = &reader->cells;
    cr_history_layout layout = {0};
    cr_text text = cells->text;
    cr_sheet sheet = {0};

    reader->cells.text = (cr_text){0};
    caprecap_status status = cr_split_lines(reader, text.bytes);
    cr_text_free(&text);
    if (status == CAPRECAP_OK) {
        status = cr_sheet_of_rows(reader, cells, 1, cells->rows[0].count, &sheet);
    }
    if (status == CAPRECAP_OK) {
        sheet.header_line = cells->rows[0].line;
        for (size_t c = 0; c < sheet.column_count; c++) {
            sheet.columns[c].name = cr_row_cell(cells, &cells->rows[0], c);
        }
        status = arrange_columns(reader, &sheet, &layout);
    }
    if (status == CAPRECAP_OK) {
        status = check_widths(reader);
    }
    if (status == CAPRECAP_OK) {
        status = cr_apply_filters(reader, &sheet);
    }
    return status != CAPRECAP_OK ? status : read_records(reader, &sheet, layout);
}
