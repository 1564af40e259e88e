/* Which column is which, by its header. */
#ifndef CR_DATA_READ_ROLES_H
#define CR_DATA_READ_ROLES_H

#include "data/read/sheet.h"

typedef enum cr_role {
    CR_ROLE_CH,
    CR_ROLE_FREQ,
    CR_ROLE_ID,
    CR_ROLE_WHEN,
    CR_ROLE_DEAD,
    CR_ROLE_DETECTED,
    CR_ROLE_CAUGHT,
    CR_ROLE_RECAPTURED,
    CR_ROLE_RELEASED,
    CR_ROLE_NEWLY_MARKED,
    CR_ROLE_AT_LARGE,
    CR_ROLE_OCCASION,
    CR_ROLE_TIME,
    CR_ROLE_GROUP,
    CR_ROLE_CLOCK,
} cr_role;

bool cr_names_role(const char *header, cr_role role);

/* Whether a header, which may be NULL, has a word for "date" in it. */
bool cr_names_dates(const char *header);

/* Likewise for a word such as "recapture" or "resighted". */
bool cr_names_recaptures(const char *header);

/* Whether it is a word such as "session", "night" or "pass". */
bool cr_names_sessions(const char *header);

/* The first column that could have the role; CR_NONE if there is none. */
size_t cr_find_role(const cr_reader *reader, const cr_sheet *sheet, cr_role role);

/* Marks the role's column as used, and gives it, or CR_NONE. Refuses two with an equal claim. */
caprecap_status cr_take_role(cr_reader *reader, cr_sheet *sheet, cr_role role, size_t *column);

/* The same, but refuses a sheet without one. */
caprecap_status cr_require_role(cr_reader *reader, cr_sheet *sheet, cr_role role, size_t *column);

/* The first unused column with this header; CR_NONE if there is none. */
size_t cr_find_column(const cr_sheet *sheet, const char *name);

/* J of a header such as "mJ"; 0 for any other. */
size_t cr_numbered_header(const char *header, char letter);

/* The column that an option names, which must be there once. An exact match beats a loose one, and for --id and --when,
 * that beats a number, which counts the file's columns from 1. */
caprecap_status cr_named_column(cr_reader *reader, const cr_sheet *sheet, const cr_option *option, const char *name,
                                size_t *column);

/* Refuses a name that is needed, and that two columns have. */
caprecap_status cr_refuse_twins(cr_reader *reader, const cr_sheet *sheet, const char *name);

#endif
