/* Errors: a code, which gives the status, and a message that names the cause, the place and the remedy. */
#ifndef CR_CORE_ERROR_H
#define CR_CORE_ERROR_H

#include <caprecap/caprecap.h>

#include "core/code.h"
#include "core/text.h"

/* Each of these returns the status, and accepts a NULL `error`. A message starts in lower case, has no full stop,
 * and gives the remedy after a semicolon. Fractions go through cr_shown(), since %g follows the host's locale. */
caprecap_status cr_fail(caprecap_error **error, cr_code code, const char *format, ...) CR_PRINTF(3, 4);

/* The same, where the line, the column or the group is known. The message must still name them. */
caprecap_status cr_fail_at(caprecap_error **error, cr_code code, cr_spot spot, const char *format, ...) CR_PRINTF(4, 5);

/* Sets a copy of another error. */
caprecap_status cr_fail_as(caprecap_error **error, const caprecap_error *cause);

/* For an argument of a public function that is NULL. */
caprecap_status cr_fail_null(caprecap_error **error, const char *function, const char *argument);

caprecap_status cr_fail_cancelled(caprecap_error **error);

/* Puts "place: " before the message of an error that an inner call has set. */
caprecap_status cr_fail_within(caprecap_error **error, caprecap_status status, const char *format, ...) CR_PRINTF(3, 4);

/* The texts of the spot belong to the error, which is not NULL. */
cr_code cr_error_code(const caprecap_error *error);
cr_spot cr_error_spot(const caprecap_error *error);

/* Hands the text to a caller, who frees it with caprecap_text_free(), and leaves `text` empty. */
caprecap_status cr_text_finish(cr_text *text, char **out, caprecap_error **error);

void cr_set_memory_error(caprecap_error **error);

/* Needs no allocation. Inline, so that static analysis sees that it never returns CAPRECAP_OK. */
static inline caprecap_status cr_fail_memory(caprecap_error **error)
{
    cr_set_memory_error(error);
    return CAPRECAP_ERROR_MEMORY;
}

#endif
