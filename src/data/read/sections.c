#include "data/read/sections.h"

#include <string.h>

#include "data/read/coded.h"
#include "data/read/cohorts.h"
#include "data/read/filter.h"
#include "data/read/nests.h"
#include "data/read/records.h"
#include "data/read/values.h"

typedef struct section_file {
    cr_reader *reader;
    const struct file_type *type;
    cr_sections sections;
    size_t capacity;
    cr_sheet sheet; /* All records but the headings. */
} section_file;

typedef struct file_type {
    const char *words;
    const char *form;
    const char *options; /* Those of an .inp file that it has no use for. */
    caprecap_status (*read)(section_file *file);
} file_type;

/* The records of one group, as rows of the sheet. */
typedef struct section {
    size_t group;
    size_t first;
    size_t count;
} section;

/* Starts from {CR_NONE}. */
static bool next_section(const section_file *file, section *at)
{
    const cr_row *const *headings = file->sections.headings;
    const cr_cells *cells = &file->reader->cells;

    if (++at->group == file->sections.count) {
        return false;
    }
    const cr_row *end = at->group + 1 < file->sections.count ? headings[at->group + 1] : cells->rows + cells->row_count;
    at->first += at->count;
    at->count = (size_t)(end - headings[at->group]) - 1;
    return true;
}

static caprecap_status check_width(const section_file *file, size_t row, size_t width, const char *content)
{
    const size_t count = file->sheet.rows[row].count;

    return count == width ? CAPRECAP_OK
                          : cr_refuse(file->reader, CR_ROW_LENGTH, cr_line(&file->sheet, row),
                                      "this record has %zu field%s, and in %s data it needs %zu: %s; correct it, and "
                                      "check that each record ends with ';'",
                                      count, count == 1 ? "" : "s", file->type->words, width, content);
}

static void name_columns(section_file *file, const char *name)
{
    for (size_t c = 0; c < file->sheet.column_count; c++) {
        file->sheet.columns[c].name = name;
    }
}

/* ---- Recoveries ---- */

static caprecap_status read_matrix(section_file *file, section at, double *deaths)
{
    const size_t K = cr_sampled_occasions(file->reader->data);
    const size_t releases = at.first + at.count - 1;

    if (at.count < 2 || at.count > K + 1) {
        return cr_refuse(file->reader, CR_TABLE_SHAPE, file->sections.headings[at.group]->line,
                         "this recovery matrix has %zu record%s for %zu intervals; give one of recoveries for each "
                         "release, and then one of the numbers released",
                         at.count, at.count == 1 ? "" : "s", K);
    }
    caprecap_status status = CAPRECAP_OK;
    for (size_t i = 0; i < at.count && status == CAPRECAP_OK; i++) {
        status = i + 1 < at.count ? check_width(file, at.first + i, K - i, "the recoveries from its release on")
                                  : check_width(file, releases, i, "the number released for each record above");
    }
    for (size_t i = 0; i + 1 < at.count && status == CAPRECAP_OK; i++) {
        cr_release cohort = {cr_line(&file->sheet, at.first + i), at.group, i, 0, K - i, deaths};
        file->sheet.columns[i].name = "released";
        status = cr_read_count(file->reader, &file->sheet, releases, i, &cohort.released);
        file->sheet.columns[i].name = "recovered";
        for (size_t j = 0; j < cohort.intervals && status == CAPRECAP_OK; j++) {
            status = cr_read_count(file->reader, &file->sheet, at.first + i, j, &deaths[j]);
        }
        status = status == CAPRECAP_OK ? cr_add_release(file->reader, cohort) : status;
    }
    return status;
}

static caprecap_status read_recoveries(section_file *file)
{
    const size_t K = file->sheet.rows[0].count;
    double *deaths = cr_doubles(&file->reader->arena, K);

    name_columns(file, "recovered");
    caprecap_status status =
        deaths == NULL ? CAPRECAP_ERROR_MEMORY : cr_start_pairs(file->reader, K, file->sections.count);
    for (section at = {.group = CR_NONE}; status == CAPRECAP_OK && next_section(file, &at);) {
        status = read_matrix(file, at, deaths);
    }
    return status;
}

/* ---- Known fates ---- */

static caprecap_status read_interval(section_file *file, section at, size_t i)
{
    double died = 0;
    cr_release cohort = {cr_line(&file->sheet, at.first + i), at.group, i, 0, 1, &died};

    caprecap_status status = check_width(file, at.first + i, 2, "the numbers at risk and dead");
    if (status != CAPRECAP_OK) {
        return cr_read_on(file->reader, status);
    }
    file->sheet.columns[0].name = "at risk";
    status = cr_read_count(file->reader, &file->sheet, at.first + i, 0, &cohort.released);
    if (status == CAPRECAP_OK) {
        status = cr_read_count(file->reader, &file->sheet, at.first + i, 1, &died);
    }
    return status != CAPRECAP_OK ? status : cr_add_release(file->reader, cohort);
}

static caprecap_status read_fates(section_file *file)
{
    section at = {.group = CR_NONE};
    size_t K = 0;

    while (next_section(file, &at)) {
        K = at.group == 0 ? at.count : K;
        if (at.count != K) {
            return cr_refuse(file->reader, CR_TABLE_SHAPE, file->sections.headings[at.group]->line,
                             "this group has %zu intervals, and the first has %zu; write 0 0; for one in which no "
                             "animal was watched",
                             at.count, K);
        }
    }
    name_columns(file, "died");
    caprecap_status status = cr_start_pairs(file->reader, K, file->sections.count);
    if (status == CAPRECAP_OK) {
        file->reader->data->coding = CR_FATE_COUNTS;
    }
    for (at = (section){.group = CR_NONE}; status == CAPRECAP_OK && next_section(file, &at);) {
        for (size_t i = 0; i < K && status == CAPRECAP_OK; i++) {
            status = read_interval(file, at, i);
        }
    }
    return status;
}

/* ---- Nests ---- */

static caprecap_status read_nests(section_file *file)
{
    static const char *const headers[] = {"FirstFound", "LastPresent", "LastChecked", "Fate", "Freq"};
    cr_list covariates = {0};

    caprecap_status status = cr_option_names(file->reader, &cr_data_option_covariates, &covariates);
    const size_t width = CR_COUNT(headers) + covariates.count;
    for (size_t r = 0; r < file->sheet.row_count && status == CAPRECAP_OK; r++) {
        status = check_width(file, r, width,
                             "FirstFound, LastPresent, LastChecked, Fate, Freq, and one for each name in --covariates");
    }
    for (size_t c = 0; c < width && status == CAPRECAP_OK; c++) {
        file->sheet.columns[c].name = c < CR_COUNT(headers) ? headers[c] : covariates.items[c - CR_COUNT(headers)];
    }
    if (status == CAPRECAP_OK) {
        status = cr_apply_filters(file->reader, &file->sheet);
    }
    return status != CAPRECAP_OK ? status : cr_read_nest_rows(file->reader, &file->sheet, file->sections);
}

/* ---- Headings ---- */

static const file_type types[] = {
    {"recovery matrix", "MARK recovery matrix", "states|ch-length|dead|covariates|where|factors", read_recoveries},
    {"known fate", "MARK counts of known fates", "states|ch-length|dead|covariates|where|factors", read_fates},
    {"nest survival", "MARK nest survival file", "states|ch-length|dead", read_nests},
};

/* A heading in lower case, without its blanks. One that is too long is cut. */
typedef struct heading {
    size_t length;
    char text[48];
} heading;

static void add_to_heading(heading *to, const char *text, size_t length)
{
    for (size_t i = 0; i < length && to->length + 1 < sizeof to->text; i++) {
        to->text[to->length++] = cr_lower(text[i]);
    }
}

/* What follows the type's words; NULL if the heading is not of that type. */
static const char *after_words(const heading *own, const file_type *type)
{
    const char *at = own->text;

    for (const char *word = type->words; *word != '\0'; word++) {
        if (*word != ' ' && *word != *at++) {
            return NULL;
        }
    }
    return at;
}

/* A table's first header may start with the same words. */
static const file_type *type_of(const char *text)
{
    cr_scanner scanner = {.at = text, .line = 1};
    heading first = {0};
    cr_word word = cr_next_word(&scanner);

    for (; word.length > 0 && *word.text != ';' && first.length + 1 < sizeof first.text;
         word = cr_next_word(&scanner)) {
        add_to_heading(&first, word.text, word.length);
    }
    for (size_t i = 0; i < CR_COUNT(types); i++) {
        const char *rest = after_words(&first, &types[i]);
        if (rest != NULL && (*rest == '\0' || strncmp(rest, "group", strlen("group")) == 0)) {
            return &types[i];
        }
    }
    return NULL;
}

bool cr_starts_with_section(const char *text)
{
    return type_of(text) != NULL;
}

static caprecap_status add_heading(section_file *file, const cr_row *row)
{
    cr_reader *reader = file->reader;
    const size_t number = file->sections.count + 1;
    const char *due = cr_format(&reader->arena, "group=%zu", number);
    heading own = {0};

    for (size_t c = 0; c < row->count; c++) {
        add_to_heading(&own, cr_row_cell(&reader->cells, row, c), strlen(cr_row_cell(&reader->cells, row, c)));
    }
    if (due == NULL || !cr_grow(&reader->arena, &file->sections.headings, &file->capacity, number, sizeof(cr_row *))) {
        return CAPRECAP_ERROR_MEMORY;
    }
    const char *rest = after_words(&own, file->type);
    if (rest == NULL || (*rest != '\0' && !cr_same(rest, due))) {
        return cr_refuse(reader, CR_TABLE_SHAPE, row->line,
                         "this record is neither numbers nor the heading '%s %s;' that is due; correct it, and put any "
                         "label between /* and */",
                         file->type->words, due);
    }
    file->sections.headings[file->sections.count++] = row;
    return cr_check_group_count(reader, number, 1);
}

static caprecap_status split_sections(section_file *file, const char *text)
{
    cr_reader *reader = file->reader;
    cr_cells *cells = &reader->cells;
    cr_scanner scanner = {.at = text, .line = 1};
    size_t line = 0;
    size_t width = 0;
    size_t count = 0;

    for (cr_word word = cr_next_word(&scanner); word.length > 0 && !cells->text.failed; word = cr_next_word(&scanner)) {
        line = cells->count == cells->open ? word.line : line;
        if (*word.text == ';') {
            cr_cells_end_row(cells, line);
        } else {
            cr_add_word(cells, word);
        }
    }
    cr_cells_end_row(cells, line);
    cr_row *records = cr_alloc(&reader->arena, cells->row_count, sizeof *records);
    caprecap_status status = records == NULL ? CAPRECAP_ERROR_MEMORY : cr_check_scanned(reader, &scanner);
    for (const cr_row *row = cells->rows; status == CAPRECAP_OK && row < cells->rows + cells->row_count; row++) {
        if (row == cells->rows || cr_is_letter(*cr_row_cell(cells, row, 0))) {
            status = add_heading(file, row);
        } else {
            records[count++] = *row;
            width = row->count > width ? row->count : width;
        }
    }
    if (status == CAPRECAP_OK && count == 0) {
        return cr_refuse(reader, CR_NO_DATA, 0, "there are no records under the heading; add the %s data",
                         file->type->words);
    }
    status = status == CAPRECAP_OK ? cr_sheet_of_rows(reader, cells, 0, width, &file->sheet) : status;
    file->sheet.rows = records;
    file->sheet.row_count = count;
    return status;
}

static caprecap_status name_groups(const section_file *file)
{
    cr_reader *reader = file->reader;
    caprecap_dataset *data = reader->data;
    cr_index seen = {.arena = &reader->arena};
    cr_list names = {0};

    const caprecap_status status = cr_option_names(reader, &cr_data_option_groups, &names);
    if (status != CAPRECAP_OK || (names.count == 0 && data->groups == 1)) {
        return status;
    }
    if (names.count > 0 && names.count != data->groups) {
        return cr_refuse(reader, CR_OPTION_MISMATCH, 0,
                         "there %s %zu heading%s, and --groups has %zu name%s; give a name for each",
                         data->groups == 1 ? "is" : "are", data->groups, data->groups == 1 ? "" : "s", names.count,
                         names.count == 1 ? "" : "s");
    }
    data->group_names = cr_alloc(&data->arena, data->groups, sizeof *data->group_names);
    for (size_t group = 0; data->group_names != NULL && group < data->groups; group++) {
        if (names.count > 0 && cr_index_add(&seen, names.items[group], strlen(names.items[group])) != group) {
            return cr_refuse(reader, CR_REPEATED_NAME, 0,
                             "two groups are named '%.60s'; give each its own name with --groups", names.items[group]);
        }
        data->group_names[group] =
            names.count > 0 ? cr_string(&data->arena, names.items[group]) : cr_format(&data->arena, "%zu", group + 1);
    }
    return data->arena.failed ? CAPRECAP_ERROR_MEMORY : CAPRECAP_OK;
}

caprecap_status cr_read_sections(cr_reader *reader, const char *text)
{
    section_file file = {reader, .type = type_of(text)};

    if (file.type == NULL) {
        return cr_refuse(reader, CR_UNKNOWN_FORM, 0,
                         "it does not start with a heading of MARK's; give the form with --from");
    }
    for (size_t i = 0; reader->options != NULL && i < reader->options->count; i++) {
        if (cr_is_one_of(reader->options->settings[i].name, file.type->options)) {
            return cr_refuse(reader, CR_OPTION_MISMATCH, 0, "--%s does not apply to %s data; leave it out",
                             reader->options->settings[i].name, file.type->words);
        }
    }
    caprecap_status status = split_sections(&file, text);
    if (status == CAPRECAP_OK) {
        status = file.type->read(&file);
    }
    if (status != CAPRECAP_OK) {
        return status;
    }
    reader->data->form = file.type->form;
    return name_groups(&file);
}
