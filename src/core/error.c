#include "core/error.h"

#include <stdlib.h>

#include "core/memory.h"

struct caprecap_error {
    cr_code code;
    cr_spot spot;
    const char *message;
    cr_arena arena;
};

/* Never written to, and never freed. */
static const caprecap_error out_of_memory = {
    .code = CR_OUT_OF_MEMORY,
    .message = "out of memory; free some, or use fewer data or a smaller model",
};

void cr_set_memory_error(caprecap_error **error)
{
    if (error != NULL) {
        *error = (caprecap_error *)&out_of_memory;
    }
}

/* Takes over the message. */
static caprecap_status fail_with(caprecap_error **error, cr_code code, cr_spot spot, cr_text *message)
{
    caprecap_error *made = calloc(1, sizeof *made);

    if (made == NULL) {
        cr_text_free(message);
        return cr_fail_memory(error);
    }
    cr_text_make_printable(message);
    made->code = code;
    made->message = cr_keep_text(&made->arena, message);
    made->spot = cr_keep_spot(&made->arena, spot);
    if (made->arena.failed) {
        caprecap_error_free(made);
        return cr_fail_memory(error);
    }
    *error = made;
    return cr_code_status(code);
}

caprecap_status cr_fail(caprecap_error **error, cr_code code, const char *format, ...)
{
    cr_text message = {0};
    va_list arguments;

    if (error == NULL) {
        return cr_code_status(code);
    }
    va_start(arguments, format);
    cr_text_vprintf(&message, format, arguments);
    va_end(arguments);
    return fail_with(error, code, (cr_spot){0}, &message);
}

caprecap_status cr_fail_at(caprecap_error **error, cr_code code, cr_spot spot, const char *format, ...)
{
    cr_text message = {0};
    va_list arguments;

    if (error == NULL) {
        return cr_code_status(code);
    }
    va_start(arguments, format);
    cr_text_vprintf(&message, format, arguments);
    va_end(arguments);
    return fail_with(error, code, spot, &message);
}

caprecap_status cr_fail_as(caprecap_error **error, const caprecap_error *cause)
{
    return cause == &out_of_memory ? cr_fail_memory(error)
                                   : cr_fail_at(error, cause->code, cause->spot, "%s", cause->message);
}

caprecap_status cr_fail_null(caprecap_error **error, const char *function, const char *argument)
{
    return cr_fail(error, CR_NULL_ARGUMENT, "%s: '%s' must not be NULL", function, argument);
}

caprecap_status cr_fail_cancelled(caprecap_error **error)
{
    return cr_fail(error, CR_CANCELLED, "cancelled before there was a result");
}

caprecap_status cr_fail_within(caprecap_error **error, caprecap_status status, const char *format, ...)
{
    cr_text message = {0};
    va_list arguments;

    if (error == NULL || status == CAPRECAP_OK || status == CAPRECAP_ERROR_MEMORY) {
        return status;
    }
    caprecap_error *inner = *error;
    va_start(arguments, format);
    cr_text_vprintf(&message, format, arguments);
    va_end(arguments);
    cr_text_printf(&message, ": %s", inner->message);
    status = fail_with(error, inner->code, inner->spot, &message);
    caprecap_error_free(inner);
    return status;
}

cr_code cr_error_code(const caprecap_error *error)
{
    return error->code;
}

cr_spot cr_error_spot(const caprecap_error *error)
{
    return error->spot;
}

caprecap_status caprecap_error_status(const caprecap_error *error)
{
    return error == NULL ? CAPRECAP_OK : cr_code_status(error->code);
}

const char *caprecap_error_message(const caprecap_error *error)
{
    return error == NULL ? NULL : error->message;
}

const char *caprecap_error_code(const caprecap_error *error)
{
    return error == NULL ? NULL : cr_code_name(error->code);
}

size_t caprecap_error_line(const caprecap_error *error)
{
    return error == NULL ? 0 : error->spot.line;
}

const char *caprecap_error_column(const caprecap_error *error)
{
    return error == NULL ? NULL : error->spot.column;
}

const char *caprecap_error_file(const caprecap_error *error)
{
    return error == NULL ? NULL : error->spot.file;
}

void caprecap_error_free(caprecap_error *error)
{
    if (error != NULL && error != &out_of_memory) {
        cr_arena_free(&error->arena);
        free(error);
    }
}

caprecap_status cr_text_finish(cr_text *text, char **out, caprecap_error **error)
{
    cr_text_add(text, "");
    if (text->failed) {
        cr_text_free(text);
        *out = NULL;
        return cr_fail_memory(error);
    }
    *out = text->bytes;
    *text = (cr_text){0};
    return CAPRECAP_OK;
}
