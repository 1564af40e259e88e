/* A result: named tables, and warnings. */
#ifndef CR_CORE_RESULT_H
#define CR_CORE_RESULT_H

#include "core/option.h"
#include "core/warnings.h"

/* Raised when stored JSON would need a migration to be read. */
enum { CR_FORMAT_VERSION = 1 };

struct caprecap_result {
    cr_arena arena;
    caprecap_table *info; /* The first table: one row of single facts. */
    size_t table_count;
    caprecap_table **tables;
    size_t table_capacity;
    cr_warnings warnings;
    size_t warnings_listed; /* Those that have their row in "diagnostics". */
    bool is_bare;           /* It is finished as it stands: no caller will see it, or it was stored. */
};

/* A result whose info has "format_version", "version" and "kind" ("fit", "study", ...). NULL if memory ran out. */
caprecap_result *cr_result_new(const char *kind);

/* The table of this name, which is added if need be. NULL if memory ran out. */
caprecap_table *cr_result_table(caprecap_result *result, const char *name);

/* Adds a row to that table, and returns the table. */
caprecap_table *cr_result_add_row(caprecap_result *result, const char *name);

/* Adds all rows of another result's table, which may be NULL, to the table of the same name. */
void cr_result_copy_table(caprecap_result *result, const caprecap_table *source);

/* Sets the field "report_title" if the options have a title. Accepts a NULL result. */
void cr_result_take_title(caprecap_result *result, const caprecap_options *options);

/* The one exit of whatever makes a result. Adds labels and diagnostics, and hands it over if `status` is CAPRECAP_OK
 * and memory never ran out; otherwise frees it. Accepts a NULL result. */
caprecap_status cr_result_finish(caprecap_result *result, caprecap_status status, caprecap_result **out,
                                 caprecap_error **error);

#endif
