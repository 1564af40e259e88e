/* Which character parts the fields of a text table. */
#ifndef CR_DATA_READ_SEPARATOR_H
#define CR_DATA_READ_SEPARATOR_H

#include <stdbool.h>

/* Whether the line that starts here is no row of the table. */
bool cr_is_comment(const char *line);

/* A line end for a table of one column, and a blank for runs of blanks, unless cells hold lists. */
char cr_choose_separator(const char *text, bool has_lists);

#endif
