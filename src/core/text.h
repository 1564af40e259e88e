/* Text that grows. A failed allocation is remembered, so that a writer checks once, at the end. */
#ifndef CR_CORE_TEXT_H
#define CR_CORE_TEXT_H

#include <caprecap/caprecap.h>

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>

#if defined(__MINGW32__)
#define CR_PRINTF(format_at, first_at) __attribute__((format(gnu_printf, format_at, first_at)))
#elif defined(__GNUC__)
#define CR_PRINTF(format_at, first_at) __attribute__((format(printf, format_at, first_at)))
#else
#define CR_PRINTF(format_at, first_at)
#endif

/* Starts as {0}. */
typedef struct cr_text {
    char *bytes; /* Ends with a zero; NULL until something is added. */
    size_t length;
    size_t capacity;
    bool failed;
} cr_text;

void cr_text_add(cr_text *text, const char *string);
void cr_text_add_bytes(cr_text *text, const char *bytes, size_t count);
void cr_text_add_char(cr_text *text, char byte);
void cr_text_printf(cr_text *text, const char *format, ...) CR_PRINTF(2, 3);
void cr_text_vprintf(cr_text *text, const char *format, va_list arguments) CR_PRINTF(2, 0);

/* Adds an item to a list: after ", " unless the text is empty. */
void cr_text_add_item(cr_text *text, const char *item);

/* Replaces control characters, and bytes that are not UTF-8, with '?'. */
void cr_text_make_printable(cr_text *text);

/* Never NULL: empty if nothing was added, or if memory ran out. */
const char *cr_text_string(const cr_text *text);

void cr_text_free(cr_text *text);

/* The length of the UTF-8 character at the start of `count` bytes; 0 if there is none. */
size_t cr_utf8_length(const char *bytes, size_t count);

#endif
