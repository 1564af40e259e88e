#include "core/error.h"

#include <stdlib.h>

struct caprecap_error {
    caprecap_status status;
    char *message;
};

/* Never written to, and never freed. */
static const caprecap_error out_of_memory = {CAPRECAP_ERROR_MEMORY, NULL};

void cr_set_memory_error(caprecap_error **error)
{
    if (error != NULL) {
        *error = (caprecap_error *)&out_of_memory;
    }
}

/* Takes over the message. */
static caprecap_status fail_with(caprecap_error **error, caprecap_status status, cr_text *message)
{
    caprecap_error *made = message->failed ? NULL : malloc(sizeof *made);

    if (made == NULL) {
        cr_text_free(message);
        return cr_fail_memory(error);
    }
    *made = (caprecap_error){status, message->bytes};
    *error = made;
    return status;
}

caprecap_status cr_fail(caprecap_error **error, caprecap_status status, const char *format, ...)
{
    cr_text message = {0};
    va_list arguments;

    if (error == NULL) {
        return status;
    }
    va_start(arguments, format);
    cr_text_vprintf(&message, format, arguments);
    va_end(arguments);
    cr_text_make_printable(&message);
    return fail_with(error, status, &message);
}

caprecap_status cr_fail_null(caprecap_error **error, const char *function, const char *argument)
{
    return cr_fail(error, CAPRECAP_ERROR_USAGE, "%s: '%s' must not be NULL", function, argument);
}

caprecap_status cr_fail_cancelled(caprecap_error **error)
{
    return cr_fail(error, CAPRECAP_ERROR_CANCELLED, "cancelled before there was a result");
}

caprecap_status cr_fail_within(caprecap_error **error, caprecap_status status, const char *format, ...)
{
    cr_text message = {0};
    va_list arguments;

    if (error == NULL || status == CAPRECAP_OK || status == CAPRECAP_ERROR_MEMORY) {
        return status;
    }
    va_start(arguments, format);
    cr_text_vprintf(&message, format, arguments);
    va_end(arguments);
    cr_text_printf(&message, ": %s", caprecap_error_message(*error));
    cr_text_make_printable(&message);
    caprecap_error_free(*error);
    return fail_with(error, status, &message);
}

caprecap_status caprecap_error_status(const caprecap_error *error)
{
    return error == NULL ? CAPRECAP_OK : error->status;
}

const char *caprecap_error_message(const caprecap_error *error)
{
    if (error == &out_of_memory) {
        return "out of memory; free some, or use fewer data or a smaller model";
    }
    return error == NULL ? NULL : error->message;
}

void caprecap_error_free(caprecap_error *error)
{
    if (error != NULL && error != &out_of_memory) {
        free(error->message);
        free(error);
    }
}
