/* Users' text in a command that is suggested: quoted so that a POSIX shell, and caprecap_options_parse(), read it back
 * as it is. */
#ifndef CR_CORE_QUOTE_H
#define CR_CORE_QUOTE_H

#include "core/text.h"

void cr_add_word_of_command(cr_text *line, const char *word);

/* The same for a file's name, which must not pass for an option or for standard input. */
void cr_add_path_of_command(cr_text *line, const char *path);

/* A value within a fit, such as "cjs --phi ~time". A shell sees only the whole, so a formula stays bare. */
void cr_add_word_of_fit(cr_text *line, const char *word);

typedef struct cr_quotation {
    char text[400];
} cr_quotation;

/* One word for a message, as in cr_quoted("%s!=", column).text. One that is too long is cut, within its quotes. */
cr_quotation cr_quoted(const char *format, ...) CR_PRINTF(1, 2);

#endif
