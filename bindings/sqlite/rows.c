/* The table-valued functions: each gives one table of a result as rows. */
#include "extension.h"

#include <math.h>
#include <stddef.h>
#include <string.h>

enum { MOST_COLUMNS = 19 };

typedef struct sql_column {
    const char *name; /* That of an argument, "warnings", or a column of the table. */
    const char *type;
} sql_column;

typedef struct row_function {
    const char *name;
    analysis kind;
    const char *table;
    sql_column columns[MOST_COLUMNS]; /* Ends with one without a name. */
} row_function;

static const char *const argument_names[ARGUMENT_COUNT] = {"source", "method", "options"};

/* clang-format off */
#define DIAGNOSTICS {"code", "TEXT"}, {"severity", "TEXT"}, {"message", "TEXT"}, {"line", "INTEGER"}, \
                    {"column", "TEXT"}, {"group", "TEXT"}, {"stratum", "TEXT"}

static const row_function functions[] = {
    {"caprecap_fit", FIT, "estimates",
     {{"name", "TEXT"}, {"occasion", "INTEGER"}, {"group", "TEXT"}, {"cohort", "INTEGER"}, {"class", "TEXT"},
      {"estimate", "REAL"}, {"se", "REAL"}, {"lower", "REAL"}, {"upper", "REAL"}, {"status", "TEXT"},
      {"reason", "TEXT"}, {"warnings", "TEXT"}, {"label", "TEXT"}, {"state", "TEXT"}, {"to", "TEXT"},
      {"source", "HIDDEN"}, {"method", "HIDDEN"}, {"options", "HIDDEN"}}},
    {"caprecap_diagnostics", FIT, "diagnostics",
     {DIAGNOSTICS, {"source", "HIDDEN"}, {"method", "HIDDEN"}, {"options", "HIDDEN"}}},
    {"caprecap_check", CHECK, "diagnostics", {DIAGNOSTICS, {"source", "HIDDEN"}, {"options", "HIDDEN"}}},
    {"caprecap_animals", LIST_ANIMALS, "animals",
     {{"id", "TEXT"}, {"ch", "TEXT"}, {"freq", "INTEGER"}, {"group", "TEXT"}, {"first", "INTEGER"}, {"last", "INTEGER"},
      {"captures", "INTEGER"}, {"line", "INTEGER"}, {"source", "HIDDEN"}, {"options", "HIDDEN"}}},
};
/* clang-format on */

enum { FUNCTION_COUNT = sizeof functions / sizeof *functions };

typedef struct fit_table {
    sqlite3_vtab base;
    connection *link;
    const row_function *function;
} fit_table;

typedef struct fit_cursor {
    sqlite3_vtab_cursor base;
    sqlite3_value *arguments[ARGUMENT_COUNT];
    caprecap_result *result;
    const caprecap_table *rows;
    size_t row;
} fit_cursor;

/* ARGUMENT_COUNT for a column that is no argument. */
static int argument_of(const row_function *function, int column)
{
    int argument = 0;

    while (argument < ARGUMENT_COUNT &&
           (column < 0 || strcmp(function->columns[column].name, argument_names[argument]) != 0)) {
        argument++;
    }
    return argument;
}

static int declare_columns(sqlite3 *database, const row_function *function)
{
    sqlite3_str *text = sqlite3_str_new(NULL);

    for (const sql_column *column = function->columns; column->name != NULL; column++) {
        sqlite3_str_appendf(text, "%s\"%w\" %s", column == function->columns ? "CREATE TABLE x(" : ", ", column->name,
                            column->type);
    }
    sqlite3_str_appendall(text, ")");
    char *schema = sqlite3_str_finish(text);
    const int code = schema == NULL ? SQLITE_NOMEM : sqlite3_declare_vtab(database, schema);
    sqlite3_free(schema);
    return code;
}

/* The first word is the name of the module. */
static int connect_table(sqlite3 *database, void *link, int count, const char *const *words, sqlite3_vtab **out,
                         char **message)
{
    const row_function *function = functions;

    (void)count;
    (void)message;
    while (function + 1 < functions + FUNCTION_COUNT && sqlite3_stricmp(function->name, words[0]) != 0) {
        function++;
    }
    const int code = declare_columns(database, function);
    if (code != SQLITE_OK) {
        return code;
    }
    fit_table *table = sqlite3_malloc(sizeof *table);
    if (table == NULL) {
        return SQLITE_NOMEM;
    }
    *table = (fit_table){.link = link, .function = function};
    *out = &table->base;
    return SQLITE_OK;
}

static int disconnect_table(sqlite3_vtab *table)
{
    sqlite3_free(table);
    return SQLITE_OK;
}

/* Asks for the arguments in their order. The plan's number has a bit for each that is given. */
static int plan_query(sqlite3_vtab *table, sqlite3_index_info *plan)
{
    const row_function *function = ((fit_table *)table)->function;
    int given = 0;

    for (int argument = 0; argument < ARGUMENT_COUNT; argument++) {
        int code = SQLITE_OK;
        for (int i = 0; i < plan->nConstraint; i++) {
            const struct sqlite3_index_constraint *constraint = &plan->aConstraint[i];
            if (argument_of(function, constraint->iColumn) != argument ||
                constraint->op != SQLITE_INDEX_CONSTRAINT_EQ) {
                continue;
            }
            code = constraint->usable ? SQLITE_OK : SQLITE_CONSTRAINT;
            if (constraint->usable) {
                plan->aConstraintUsage[i] = (struct sqlite3_index_constraint_usage){++given, 1};
                plan->idxNum |= 1 << argument;
                break;
            }
        }
        if (code != SQLITE_OK) { /* It comes from a table that this plan would read later. */
            return code;
        }
    }
    /* High, so that a join fits once, in its outer loop, where it can. A side of an OR is planned with only its own
     * arguments, which are the later ones, so to lack one of those costs more than to lack all before it. */
    plan->estimatedCost = 1e9 * (double)(1LL << 4 * (~plan->idxNum & ((1 << ARGUMENT_COUNT) - 1)));
    plan->estimatedRows = 20;
    return SQLITE_OK;
}

static int open_cursor(sqlite3_vtab *table, sqlite3_vtab_cursor **out)
{
    fit_cursor *cursor = sqlite3_malloc(sizeof *cursor);

    (void)table;
    if (cursor == NULL) {
        return SQLITE_NOMEM;
    }
    *cursor = (fit_cursor){.row = 0};
    *out = &cursor->base;
    return SQLITE_OK;
}

static void clear_cursor(fit_cursor *cursor)
{
    for (int i = 0; i < ARGUMENT_COUNT; i++) {
        sqlite3_value_free(cursor->arguments[i]);
    }
    caprecap_result_free(cursor->result);
    *cursor = (fit_cursor){.base = cursor->base};
}

static int close_cursor(sqlite3_vtab_cursor *base)
{
    clear_cursor((fit_cursor *)base);
    sqlite3_free(base);
    return SQLITE_OK;
}

static int start_rows(sqlite3_vtab_cursor *base, int given, const char *plan, int count, sqlite3_value **values)
{
    fit_cursor *cursor = (fit_cursor *)base;
    const fit_table *table = (fit_table *)base->pVtab;
    char *message = NULL;

    (void)plan;
    (void)count;
    clear_cursor(cursor);
    for (int i = 0; i < ARGUMENT_COUNT; i++) {
        if ((given & 1 << i) != 0 && (cursor->arguments[i] = sqlite3_value_dup(*values++)) == NULL) {
            return SQLITE_NOMEM;
        }
    }
    int code = analyse_source(table->link, table->function->kind, cursor->arguments, &cursor->result, &message);
    cursor->rows = caprecap_result_table(cursor->result, table->function->table);
    if (code == SQLITE_OK && strcmp(table->function->table, "estimates") == 0 &&
        caprecap_table_row_count(cursor->rows) == 0) {
        message = sqlite3_mprintf("caprecap: '%s' gives no estimates; caprecap_json() has its tests",
                                  caprecap_result_text(cursor->result, "method"));
        code = SQLITE_ERROR;
    }
    sqlite3_free(base->pVtab->zErrMsg);
    base->pVtab->zErrMsg = message;
    return code;
}

static int next_row(sqlite3_vtab_cursor *base)
{
    ((fit_cursor *)base)->row++;
    return SQLITE_OK;
}

static int is_past_end(sqlite3_vtab_cursor *base)
{
    const fit_cursor *cursor = (fit_cursor *)base;

    return cursor->row >= caprecap_table_row_count(cursor->rows);
}

/* What is missing stays NULL. */
static void give_cell(sqlite3_context *context, const caprecap_table *table, const char *column, size_t row)
{
    const char *const *texts = caprecap_table_texts(table, column);
    const double *numbers = caprecap_table_numbers(table, column);

    if (texts != NULL) {
        sqlite3_result_text(context, texts[row], -1, SQLITE_TRANSIENT);
    } else if (numbers == NULL || isnan(numbers[row])) {
        sqlite3_result_null(context);
    } else if (caprecap_table_column_type(table, column) == CAPRECAP_TYPE_NUMBER) {
        sqlite3_result_double(context, numbers[row]);
    } else {
        sqlite3_result_int64(context, (sqlite3_int64)numbers[row]);
    }
}

static int give_warnings(sqlite3_context *context, const caprecap_result *result)
{
    sqlite3_str *lines = sqlite3_str_new(NULL);

    for (size_t i = 0; caprecap_result_warning(result, i) != NULL; i++) {
        sqlite3_str_appendf(lines, "%s%s", i > 0 ? "\n" : "", caprecap_result_warning(result, i));
    }
    const int code = sqlite3_str_errcode(lines);
    sqlite3_result_text(context, sqlite3_str_finish(lines), -1, sqlite3_free);
    return code;
}

static int give_column(sqlite3_vtab_cursor *base, sqlite3_context *context, int column)
{
    const fit_cursor *cursor = (fit_cursor *)base;
    const row_function *function = ((fit_table *)base->pVtab)->function;
    const int argument = argument_of(function, column);

    if (strcmp(function->columns[column].name, "warnings") == 0) {
        return give_warnings(context, cursor->result);
    }
    if (argument == ARGUMENT_COUNT) {
        give_cell(context, cursor->rows, function->columns[column].name, cursor->row);
    } else if (cursor->arguments[argument] != NULL) {
        sqlite3_result_value(context, cursor->arguments[argument]);
    }
    return SQLITE_OK;
}

static int give_row_id(sqlite3_vtab_cursor *base, sqlite3_int64 *id)
{
    *id = (sqlite3_int64)((fit_cursor *)base)->row + 1;
    return SQLITE_OK;
}

/* Without xCreate and xUpdate, it can be neither stored in a schema as a table nor written to. */
static const sqlite3_module rows_module = {
    .xConnect = connect_table,
    .xDisconnect = disconnect_table,
    .xBestIndex = plan_query,
    .xOpen = open_cursor,
    .xClose = close_cursor,
    .xFilter = start_rows,
    .xNext = next_row,
    .xEof = is_past_end,
    .xColumn = give_column,
    .xRowid = give_row_id,
};

int add_row_functions(connection *link)
{
    int code = SQLITE_OK;

    for (size_t i = 0; i < FUNCTION_COUNT && code == SQLITE_OK; i++) {
        code = sqlite3_create_module_v2(link->database, functions[i].name, &rows_module, link,
                                        i == 0 ? sqlite3_free : NULL);
    }
    return code;
}
