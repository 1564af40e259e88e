/* A file of scenarios: a column for each option that varies, and a row for each scenario. */
#include <string.h>

#include "analysis/study_plan.h"
#include "core/words.h"
#include "data/read/short_rows.h"
#include "data/read/split.h"

typedef struct scenario_file {
    cr_reader reader;
    cr_sheet sheet;
    const char **columns; /* The option that each one gives. */
    bool has_model;
    cr_study_plan *plan;
    const caprecap_options *options;
    caprecap_result *result;
} scenario_file;

static caprecap_status name_column(scenario_file *file, size_t column)
{
    const char *name = file->sheet.columns[column].name;
    cr_nearest nearest = {.word = name};

    for (cr_option_list known = cr_scenario_options; *known != NULL; known++) {
        file->columns[column] = cr_same_header(name, (*known)->name) ? (*known)->name : file->columns[column];
        cr_nearest_offer(&nearest, (*known)->name);
    }
    if (file->columns[column] == NULL && file->has_model && *name != '\0') {
        file->columns[column] = name;
    }
    if (file->columns[column] == NULL) {
        return cr_refuse(
            &file->reader, CR_UNKNOWN_COLUMN, file->sheet.header_line,
            "a scenario has no column '%.60s'; %sit takes population, size, occasion-count, phi, p, pent, "
            "intervals, c, heterogeneity, loss and retention; or a model, with states, released and its parameters",
            name, cr_nearest_hint(&nearest).text);
    }
    for (size_t earlier = 0; earlier < column; earlier++) {
        if (cr_same(file->columns[earlier], file->columns[column])) {
            return cr_refuse_at(&file->reader, CR_REPEATED_NAME,
                                (cr_spot){.line = file->sheet.header_line, .column = name},
                                "the column '%.60s' is there twice; remove one", name);
        }
    }
    return CAPRECAP_OK;
}

static caprecap_status set_cell(scenario_file *file, size_t row, size_t column, caprecap_options *options)
{
    const char *cell = cr_cell_text(&file->sheet, row, column);

    if (cr_is_missing(cell)) {
        return CAPRECAP_OK;
    }
    char *value = cr_string(&options->arena, cell);
    if (value == NULL) {
        return cr_reader_out_of_memory(&file->reader);
    }
    for (char *comma = value; file->sheet.separator != ',' && (comma = strchr(comma, ',')) != NULL;) {
        *comma = '.';
    }
    const caprecap_options alone = {.count = 1, .settings = &(cr_setting){file->columns[column], value}};
    const caprecap_status status = caprecap_options_set(options, file->columns[column], value, &file->reader.error);
    return status != CAPRECAP_OK || cr_option_find(cr_scenario_options, file->columns[column]) == NULL
               ? status
               : cr_options_check(&alone, cr_scenario_options, NULL, "study", &file->reader.error);
}

static caprecap_status refuse_row(scenario_file *file, size_t row, const char *faulty)
{
    const char *name = NULL;

    for (size_t column = 0; column < file->sheet.column_count; column++) {
        name = faulty != NULL && cr_is_option_name(file->columns[column], faulty) ? file->sheet.columns[column].name
                                                                                  : name;
    }
    caprecap_error *cause = file->reader.error;
    const cr_spot spot = {.line = cr_line(&file->sheet, row), .column = name};
    const caprecap_status status =
        cr_fail_at(&file->reader.error, CR_BAD_VALUE, spot, "scenarios, row %zu (line %zu)%s%.60s%s: %s", row + 1,
                   cr_line(&file->sheet, row), name != NULL ? ", column '" : "", name != NULL ? name : "",
                   name != NULL ? "'" : "", caprecap_error_message(cause));
    caprecap_error_free(cause);
    return status;
}

static caprecap_status plan_row(scenario_file *file, size_t row)
{
    caprecap_options options = {0};
    const char *faulty = NULL;

    caprecap_status status = cr_options_select(&options, file->options, NULL, false, &file->reader.error);
    for (size_t column = 0; column < file->sheet.column_count && status == CAPRECAP_OK; column++) {
        faulty = file->columns[column];
        status = set_cell(file, row, column, &options);
    }
    if (status == CAPRECAP_OK) {
        status = cr_plan_scenario(file->plan, &options, file->result, &faulty, &file->reader.error);
    }
    cr_arena_free(&options.arena);
    return status == CAPRECAP_OK || status == CAPRECAP_ERROR_MEMORY ? status : refuse_row(file, row, faulty);
}

static caprecap_status plan_rows(scenario_file *file)
{
    caprecap_status status = CAPRECAP_OK;

    file->columns = cr_alloc(&file->reader.arena, file->sheet.column_count, sizeof *file->columns);
    if (file->columns == NULL) {
        return CAPRECAP_ERROR_MEMORY;
    }
    file->has_model = cr_option_given(file->options, &cr_option_model);
    for (size_t column = 0; column < file->sheet.column_count; column++) {
        file->has_model |= cr_same_header(file->sheet.columns[column].name, cr_option_model.name);
    }
    for (size_t column = 0; column < file->sheet.column_count && status == CAPRECAP_OK; column++) {
        status = name_column(file, column);
    }
    if (status == CAPRECAP_OK) {
        status = file->sheet.row_count > 0
                     ? cr_check_short_rows(&file->reader, &file->sheet)
                     : cr_refuse(&file->reader, CR_NO_DATA, 0, "there is no scenario; add a row for each");
    }
    for (size_t row = 0; row < file->sheet.row_count && status == CAPRECAP_OK; row++) {
        status = plan_row(file, row);
    }
    return status;
}

caprecap_status cr_plan_scenario_file(cr_study_plan *plan, const void *bytes, size_t size,
                                      const caprecap_options *options, caprecap_result *result, caprecap_error **error)
{
    scenario_file file = {.plan = plan, .options = options, .result = result};

    cr_reader_start(&file.reader, "scenarios", NULL);
    file.reader.is_settings = true;
    caprecap_status status = cr_sheet_from_bytes(&file.reader, bytes, size, &file.sheet);
    if (status == CAPRECAP_OK) {
        status = plan_rows(&file);
    }
    return cr_reader_end(&file.reader, status, error);
}
