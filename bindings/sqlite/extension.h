/* What the parts of the SQLite extension share. */
#ifndef CAPRECAP_SQLITE_EXTENSION_H
#define CAPRECAP_SQLITE_EXTENSION_H

#include <caprecap/caprecap.h>
#include <sqlite3ext.h>

SQLITE_EXTENSION_INIT3

/* The state of one database connection. */
typedef struct connection {
    sqlite3 *database;
    int depth; /* Of fits that are reading their data, which may be a view of another fit. */
} connection;

/* The arguments of the SQL functions. The last may be left out, and only a fit has a method. */
enum { ARGUMENT_SOURCE, ARGUMENT_METHOD, ARGUMENT_OPTIONS, ARGUMENT_COUNT };

typedef enum analysis { FIT, CHECK, LIST_ANIMALS } analysis;

/* Analyses the rows of a table or view. An argument that is not given is NULL. Returns an SQLite code, and on failure
 * sets `message`, which the caller frees with sqlite3_free(). */
int analyse_source(connection *link, analysis kind, sqlite3_value *const *arguments, caprecap_result **result,
                   char **message);

/* Adds the table-valued functions. The database then owns the connection, even on failure. */
int add_row_functions(connection *link);

#endif
