/* Fitting a method to the rows of a table or view, or checking them. */
#include "extension.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_DEPTH = 8, NUMBER_SIZE = 32 };

#define BLANKS " \t\r\n"

/* One analysis in progress. Each step returns an SQLite code, and leaves its reason in `error` or `message`. */
typedef struct job {
    sqlite3 *database;
    caprecap_options *for_data;
    caprecap_options *for_method;
    sqlite3_stmt *pulse;
    caprecap_builder *builder;
    caprecap_dataset *data;
    caprecap_error *error;
    char *message;
} job;

static int code_of(caprecap_status status)
{
    switch (status) {
    case CAPRECAP_OK:
        return SQLITE_OK;
    case CAPRECAP_ERROR_MEMORY:
        return SQLITE_NOMEM;
    case CAPRECAP_ERROR_CANCELLED:
        return SQLITE_INTERRUPT;
    default:
        return SQLITE_ERROR;
    }
}

static int refuse(job *work, const char *reason)
{
    work->message = sqlite3_mprintf("caprecap: %s", reason);
    return SQLITE_ERROR;
}

static int pass_on_failure(job *work)
{
    const char *reason = sqlite3_errmsg(work->database);
    const char prefix[] = "caprecap: ";

    refuse(work, strncmp(reason, prefix, strlen(prefix)) == 0 ? reason + strlen(prefix) : reason);
    return sqlite3_errcode(work->database);
}

/* The length of the first "--name value" in a line: up to the next "--" that follows a blank, outside quotes. */
static size_t setting_length(const char *line)
{
    char quote = '\0';
    size_t length = 0;

    for (; line[length] != '\0'; length++) {
        const char next = line[length];
        if (quote != '\0') {
            quote = next == quote ? '\0' : quote;
        } else if (next == '"' || next == '\'') {
            quote = next;
        } else if (strchr(BLANKS, next) != NULL && strncmp(line + length + 1, "--", 2) == 0) {
            return length + 1;
        }
    }
    return length;
}

/* Sorts the options of a line into those for the data and those for the method, if there is one. */
static int read_options(job *work, const char *method, const char *line)
{
    int code = code_of(caprecap_options_new(&work->for_data, &work->error));

    if (code == SQLITE_OK) {
        code = code_of(caprecap_options_new(&work->for_method, &work->error));
    }
    if (code == SQLITE_OK) {
        code = code_of(caprecap_options_set(work->for_data, "coding", caprecap_coding(method, NULL), &work->error));
    }
    for (line += strspn(line, BLANKS); code == SQLITE_OK && *line != '\0'; line += setting_length(line)) {
        char *name = sqlite3_mprintf("%.*s", (int)strcspn(line, "=" BLANKS), line);
        char *setting = sqlite3_mprintf("%.*s", (int)setting_length(line), line);
        caprecap_options *options = method == NULL || caprecap_is_data_option(name) ? work->for_data : work->for_method;
        code = name == NULL || setting == NULL ? SQLITE_NOMEM
                                               : code_of(caprecap_options_parse(options, setting, &work->error));
        if (code == SQLITE_OK && sqlite3_strlike("--structure_file", name, 0) == 0) { /* _ is any character. */
            code = refuse(work, "a query may not read files; give the description itself, with --structure");
        }
        sqlite3_free(name);
        sqlite3_free(setting);
    }
    return code;
}

/* Any statement fails while the connection is being interrupted. Before version 3.41 there is no other way to ask. */
static int is_interrupted(void *pulse, double done)
{
    (void)done;
    sqlite3_step(pulse);
    return sqlite3_reset(pulse) == SQLITE_INTERRUPT;
}

static int watch_for_interrupts(job *work)
{
    if (sqlite3_prepare_v2(work->database, "SELECT 1", -1, &work->pulse, NULL) != SQLITE_OK) {
        return pass_on_failure(work);
    }
    caprecap_options_set_progress(work->for_data, is_interrupted, work->pulse);
    caprecap_options_set_progress(work->for_method, is_interrupted, work->pulse);
    return SQLITE_OK;
}

/* SQLite's own text of a real number may lose digits, and ends a whole one with ".0". */
static const char *write_number(double value, char *text)
{
    snprintf(text, NUMBER_SIZE, "%.15g", value);
    const bool is_exact = strtod(text, NULL) == value;
    return sqlite3_snprintf(NUMBER_SIZE, text, is_exact ? "%.15g" : "%!.17g", value); /* Whatever the locale. */
}

/* A BLOB, such as the geometry of a GeoPackage, is left out. */
static int read_cell(job *work, sqlite3_stmt *rows, int column, char *room, const char **cell)
{
    const int type = sqlite3_column_type(rows, column);

    if (type != SQLITE_TEXT && type != SQLITE_INTEGER) {
        *cell = type == SQLITE_FLOAT ? write_number(sqlite3_column_double(rows, column), room) : NULL;
        return SQLITE_OK;
    }
    *cell = (const char *)sqlite3_column_text(rows, column);
    if (*cell == NULL) {
        return SQLITE_NOMEM;
    }
    if (strlen(*cell) != (size_t)sqlite3_column_bytes(rows, column)) {
        work->message = sqlite3_mprintf("caprecap: a text in the column '%s' holds a null character; remove it",
                                        sqlite3_column_name(rows, column));
        return SQLITE_ERROR;
    }
    return SQLITE_OK;
}

static int read_rows(job *work, sqlite3_stmt *rows)
{
    /* The first step comes before the columns are counted, as it prepares the statement anew if the schema changed. */
    int step = sqlite3_step(rows);
    const int count = sqlite3_column_count(rows);
    const char **cells = sqlite3_malloc64((size_t)count * sizeof *cells);
    char *room = sqlite3_malloc64((size_t)count * NUMBER_SIZE);
    int code = cells == NULL || room == NULL ? SQLITE_NOMEM : SQLITE_OK;

    for (int c = 0; c < count && code == SQLITE_OK; c++) {
        cells[c] = sqlite3_column_name(rows, c);
    }
    if (code == SQLITE_OK) {
        code = code_of(caprecap_builder_new((size_t)count, cells, &work->builder, &work->error));
    }
    for (; code == SQLITE_OK && step == SQLITE_ROW; step = sqlite3_step(rows)) {
        for (int c = 0; c < count && code == SQLITE_OK; c++) {
            code = read_cell(work, rows, c, room + (size_t)c * NUMBER_SIZE, &cells[c]);
        }
        if (code == SQLITE_OK) {
            code = code_of(caprecap_builder_add(work->builder, cells, &work->error));
        }
    }
    if (code == SQLITE_OK && step != SQLITE_DONE) {
        code = pass_on_failure(work);
    }
    sqlite3_free(room);
    sqlite3_free(cells);
    return code;
}

static int read_source(job *work, const char *source)
{
    sqlite3_stmt *rows = NULL;
    char *query = sqlite3_mprintf("SELECT * FROM \"%w\"", source);

    if (query == NULL) {
        return SQLITE_NOMEM;
    }
    const int code = sqlite3_prepare_v2(work->database, query, -1, &rows, NULL) == SQLITE_OK ? read_rows(work, rows)
                                                                                             : pass_on_failure(work);
    sqlite3_finalize(rows);
    sqlite3_free(query);
    return code;
}

static caprecap_status analyse(job *work, analysis kind, const char *method, caprecap_result **result)
{
    caprecap_status status = CAPRECAP_OK;

    if (kind == CHECK) {
        return caprecap_check_builder(work->builder, work->for_data, result, &work->error);
    }
    if (work->builder != NULL) {
        status = caprecap_dataset_from_builder(work->builder, work->for_data, &work->data, &work->error);
        caprecap_builder_free(work->builder);
        work->builder = NULL;
    }
    if (status == CAPRECAP_OK && kind == FIT) {
        return caprecap_fit(work->data, method, work->for_method, result, &work->error);
    }
    status = status == CAPRECAP_OK ? caprecap_options_set(work->for_method, "to", "animals", &work->error) : status;
    return status == CAPRECAP_OK ? caprecap_convert(work->data, work->for_method, result, &work->error) : status;
}

static int run(job *work, analysis kind, const char *const *texts, caprecap_result **result)
{
    if (kind != FIT && texts[ARGUMENT_SOURCE] == NULL) {
        return refuse(work, "give a table or view, as in ('captures', '--by month')");
    }
    if (kind == FIT && texts[ARGUMENT_METHOD] == NULL) {
        return refuse(work, "give a table or view, and a method, as in ('captures', 'cjs', '--phi ~time')");
    }
    int code =
        read_options(work, texts[ARGUMENT_METHOD], texts[ARGUMENT_OPTIONS] != NULL ? texts[ARGUMENT_OPTIONS] : "");
    if (code == SQLITE_OK) {
        code = watch_for_interrupts(work);
    }
    if (code == SQLITE_OK && texts[ARGUMENT_SOURCE] != NULL) {
        code = read_source(work, texts[ARGUMENT_SOURCE]);
    }
    if (code == SQLITE_OK) {
        code = code_of(analyse(work, kind, texts[ARGUMENT_METHOD], result));
    }
    if (work->error != NULL) {
        work->message =
            sqlite3_mprintf("caprecap: %s [%s]", caprecap_error_message(work->error), caprecap_error_code(work->error));
    }
    return code;
}

int analyse_source(connection *link, analysis kind, sqlite3_value *const *arguments, caprecap_result **result,
                   char **message)
{
    job work = {.database = link->database};
    const char *texts[ARGUMENT_COUNT] = {NULL};

    for (int i = 0; i < ARGUMENT_COUNT; i++) {
        const bool given = arguments[i] != NULL && sqlite3_value_type(arguments[i]) != SQLITE_NULL;
        if (given && (texts[i] = (const char *)sqlite3_value_text(arguments[i])) == NULL) {
            return SQLITE_NOMEM;
        }
    }
    link->depth++;
    const int code = link->depth > MOST_DEPTH
                         ? refuse(&work, "the view is made from a fit to itself; give the captures a view of their own")
                         : run(&work, kind, texts, result);
    link->depth--;
    sqlite3_finalize(work.pulse);
    caprecap_builder_free(work.builder);
    caprecap_dataset_free(work.data);
    caprecap_options_free(work.for_method);
    caprecap_options_free(work.for_data);
    caprecap_error_free(work.error);
    *message = work.message;
    return code;
}
