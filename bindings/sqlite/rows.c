/* The table-valued function caprecap_fit(): a fit's estimates as rows. */
#include "extension.h"

#include <math.h>
#include <stddef.h>

/* The columns of the table "estimates" come first, then the warnings, then the arguments. */
static const char schema[] = "CREATE TABLE x(name TEXT, occasion INTEGER, \"group\" TEXT, cohort INTEGER, class TEXT, "
                             "estimate REAL, se REAL, lower REAL, upper REAL, status TEXT, reason TEXT, "
                             "warnings TEXT, source HIDDEN, method HIDDEN, options HIDDEN)";
static const char *const estimate_columns[] = {"name", "occasion", "group", "cohort", "class", "estimate",
                                               "se",   "lower",    "upper", "status", "reason"};
enum { WARNINGS_COLUMN = sizeof estimate_columns / sizeof *estimate_columns, FIRST_ARGUMENT_COLUMN };

typedef struct fit_table {
    sqlite3_vtab base;
    connection *link;
} fit_table;

typedef struct fit_cursor {
    sqlite3_vtab_cursor base;
    sqlite3_value *arguments[ARGUMENT_COUNT];
    caprecap_result *result;
    const caprecap_table *estimates;
    size_t row;
} fit_cursor;

static int connect_table(sqlite3 *database, void *link, int count, const char *const *words, sqlite3_vtab **out,
                         char **message)
{
    (void)count;
    (void)words;
    (void)message;

    const int code = sqlite3_declare_vtab(database, schema);
    if (code != SQLITE_OK) {
        return code;
    }
    fit_table *table = sqlite3_malloc(sizeof *table);
    if (table == NULL) {
        return SQLITE_NOMEM;
    }
    *table = (fit_table){.link = link};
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
    int given = 0;

    (void)table;
    for (int argument = 0; argument < ARGUMENT_COUNT; argument++) {
        int code = SQLITE_OK;
        for (int i = 0; i < plan->nConstraint; i++) {
            const struct sqlite3_index_constraint *constraint = &plan->aConstraint[i];
            if (constraint->iColumn != FIRST_ARGUMENT_COLUMN + argument ||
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
    plan->estimatedCost = 1e9; /* So that a join fits once, in its outer loop, where it can. */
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
    char *message = NULL;

    (void)plan;
    (void)count;
    clear_cursor(cursor);
    for (int i = 0; i < ARGUMENT_COUNT; i++) {
        if ((given & 1 << i) != 0 && (cursor->arguments[i] = sqlite3_value_dup(*values++)) == NULL) {
            return SQLITE_NOMEM;
        }
    }
    int code = fit_source(((fit_table *)base->pVtab)->link, cursor->arguments, &cursor->result, &message);
    cursor->estimates = caprecap_result_table(cursor->result, "estimates");
    if (code == SQLITE_OK && caprecap_table_row_count(cursor->estimates) == 0) {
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

    return cursor->row >= caprecap_table_row_count(cursor->estimates);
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

    if (column == WARNINGS_COLUMN) {
        return give_warnings(context, cursor->result);
    }
    if (column < WARNINGS_COLUMN) {
        give_cell(context, cursor->estimates, estimate_columns[column], cursor->row);
    } else if (cursor->arguments[column - FIRST_ARGUMENT_COLUMN] != NULL) {
        sqlite3_result_value(context, cursor->arguments[column - FIRST_ARGUMENT_COLUMN]);
    }
    return SQLITE_OK;
}

static int give_row_id(sqlite3_vtab_cursor *base, sqlite3_int64 *id)
{
    *id = (sqlite3_int64)((fit_cursor *)base)->row + 1;
    return SQLITE_OK;
}

/* Without xCreate and xUpdate, it can be neither stored in a schema as a table nor written to. */
const sqlite3_module rows_module = {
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
