/* Errors and warnings, which go to standard error. */
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "command.h"

outcome fail(outcome status, const char *format, ...)
{
    char message[4096];
    va_list arguments;

    va_start(arguments, format);
    /* NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): the analyser loses va_start across files. */
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    for (char *at = message; *at != '\0'; at++) {
        *at = (char)((unsigned char)*at < ' ' ? '?' : *at);
    }
    end_progress();
    fflush(stdout); /* So that the message comes last where both streams go to one place. */
    fprintf(stderr, "caprecap: %s\n", message);
    return status;
}

outcome fail_memory(void)
{
    return fail(REFUSED, "out of memory; free some, or use fewer data");
}

outcome check(caprecap_status status, caprecap_error **error)
{
    if (status == CAPRECAP_OK) {
        return DONE;
    }
    const outcome result =
        fail(status == CAPRECAP_ERROR_USAGE ? MISUSED : REFUSED, "%s", caprecap_error_message(*error));
    caprecap_error_free(*error);
    *error = NULL;
    return result;
}

void warn_of(const caprecap_result *result)
{
    for (size_t i = 0; caprecap_result_warning(result, i) != NULL; i++) {
        fail(DONE, "warning: %s", caprecap_result_warning(result, i));
    }
}

quotation quoted(const char *word)
{
    quotation result = {"FILE"};
    const char *folder = word[0] == '-' && word[1] != '\0' ? "./" : "";
    char *text = NULL;

    if (caprecap_text_quote(word, &text, NULL) == CAPRECAP_OK && strlen(text) <= 1020) {
        snprintf(result.text, sizeof result.text, "%s%.1020s", folder, text);
    }
    caprecap_text_free(text);
    return result;
}

static bool same_letter(char a, char b)
{
    return a == b || (a >= 'A' && a <= 'Z' && a - 'A' + 'a' == b);
}

/* Whether so many letters added, dropped, changed or swapped turn one word into the other. */
static bool within(const char *a, const char *b, int slips)
{
    while (*a != '\0' && same_letter(*a, *b)) {
        a++;
        b++;
    }
    if (*a == '\0' || *b == '\0') {
        return strlen(a) + strlen(b) <= (size_t)slips;
    }
    return slips > 0 &&
           (within(a + 1, b + 1, slips - 1) || within(a + 1, b, slips - 1) || within(a, b + 1, slips - 1) ||
            (a[0] == b[1] && a[1] == b[0] && within(a + 2, b + 2, slips - 1)));
}

bool is_slip(const char *word, const char *known)
{
    const size_t length = strlen(word);
    return (length >= 3 && strncmp(word, known, length) == 0) || within(word, known, strlen(known) > 6 ? 2 : 1);
}
