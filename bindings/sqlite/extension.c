/* The extension's entry point, and its scalar functions. */
#include "extension.h"

#include <stddef.h>

SQLITE_EXTENSION_INIT1

static void give_version(sqlite3_context *context, int count, sqlite3_value **arguments)
{
    (void)count;
    (void)arguments;
    sqlite3_result_text(context, caprecap_version(), -1, SQLITE_STATIC);
}

static void give_json(sqlite3_context *context, int count, sqlite3_value **values)
{
    sqlite3_value *const arguments[ARGUMENT_COUNT] = {values[ARGUMENT_SOURCE], values[ARGUMENT_METHOD],
                                                      count > ARGUMENT_OPTIONS ? values[ARGUMENT_OPTIONS] : NULL};
    caprecap_result *result = NULL;
    char *message = NULL;
    char *json = NULL;

    const int code = analyse_source(sqlite3_user_data(context), FIT, arguments, &result, &message);
    if (code == SQLITE_OK && caprecap_result_to_json(result, &json, NULL) == CAPRECAP_OK) {
        sqlite3_result_text(context, json, -1, SQLITE_TRANSIENT);
    } else if (message != NULL) {
        sqlite3_result_error(context, message, -1);
        sqlite3_result_error_code(context, code);
    } else {
        sqlite3_result_error_nomem(context);
    }
    caprecap_text_free(json);
    caprecap_result_free(result);
    sqlite3_free(message);
}

/* SQLite derives this name from that of the file. */
CAPRECAP_API int sqlite3_caprecapsqlite_init(sqlite3 *database, char **message, const sqlite3_api_routines *api);

int sqlite3_caprecapsqlite_init(sqlite3 *database, char **message, const sqlite3_api_routines *api)
{
    SQLITE_EXTENSION_INIT2(api)
    (void)message;

    connection *link = sqlite3_malloc(sizeof *link);
    if (link == NULL) {
        return SQLITE_NOMEM;
    }
    *link = (connection){.database = database};
    int code = add_row_functions(link);
    for (int count = ARGUMENT_OPTIONS; count <= ARGUMENT_COUNT && code == SQLITE_OK; count++) {
        code = sqlite3_create_function(database, "caprecap_json", count, SQLITE_UTF8, link, give_json, NULL, NULL);
    }
    if (code == SQLITE_OK) {
        code = sqlite3_create_function(database, "caprecap_version", 0, SQLITE_UTF8 | SQLITE_INNOCUOUS, NULL,
                                       give_version, NULL, NULL);
    }
    return code;
}
