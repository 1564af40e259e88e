#include "core/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/reserve.h"

static bool make_room(cr_text *text, size_t count)
{
    if (!text->failed && !cr_reserve(&text->bytes, &text->capacity, text->length + count + 1, 1)) {
        text->failed = true;
    }
    return !text->failed;
}

void cr_text_add_bytes(cr_text *text, const char *bytes, size_t count)
{
    if (make_room(text, count)) {
        if (count > 0) {
            memcpy(text->bytes + text->length, bytes, count);
        }
        text->length += count;
        text->bytes[text->length] = '\0';
    }
}

void cr_text_add(cr_text *text, const char *string)
{
    cr_text_add_bytes(text, string, strlen(string));
}

void cr_text_add_char(cr_text *text, char byte)
{
    cr_text_add_bytes(text, &byte, 1);
}

void cr_text_add_item(cr_text *text, const char *item)
{
    cr_text_add(text, text->length > 0 ? ", " : "");
    cr_text_add(text, item);
}

void cr_text_vprintf(cr_text *text, const char *format, va_list arguments)
{
    char brief[256];
    va_list again;

    va_copy(again, arguments);
    /* NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): the analyser loses va_start across files. */
    const int length = vsnprintf(brief, sizeof brief, format, arguments);
    if (length < 0) {
        text->failed = true;
    } else if ((size_t)length < sizeof brief) {
        cr_text_add_bytes(text, brief, (size_t)length);
    } else if (make_room(text, (size_t)length)) {
        vsnprintf(text->bytes + text->length, (size_t)length + 1, format, again);
        text->length += (size_t)length;
    }
    va_end(again);
}

void cr_text_printf(cr_text *text, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    cr_text_vprintf(text, format, arguments);
    va_end(arguments);
}

size_t cr_utf8_length(const char *bytes, size_t count)
{
    const unsigned char *at = (const unsigned char *)bytes;

    if (count == 0 || at[0] < 0x80) {
        return count > 0;
    }
    const size_t length = at[0] >= 0xF0 ? 4 : at[0] >= 0xE0 ? 3 : 2;
    if (at[0] < 0xC2 || at[0] > 0xF4 || count < length) {
        return 0;
    }
    for (size_t i = 1; i < length; i++) {
        if ((at[i] & 0xC0) != 0x80) {
            return 0;
        }
    }
    const bool overlong = (at[0] == 0xE0 && at[1] < 0xA0) || (at[0] == 0xF0 && at[1] < 0x90);
    const bool no_character = (at[0] == 0xED && at[1] > 0x9F) || (at[0] == 0xF4 && at[1] > 0x8F);
    return overlong || no_character ? 0 : length;
}

void cr_text_make_printable(cr_text *text)
{
    for (size_t i = 0; i < text->length;) {
        const size_t length = cr_utf8_length(text->bytes + i, text->length - i);
        const unsigned char *at = (const unsigned char *)text->bytes + i;
        if (length == 0 || at[0] < ' ' || at[0] == 0x7F || (at[0] == 0xC2 && at[1] < 0xA0)) {
            text->bytes[i++] = '?';
        } else {
            i += length;
        }
    }
}

const char *cr_text_string(const cr_text *text)
{
    return text->failed || text->bytes == NULL ? "" : text->bytes;
}

void cr_text_free(cr_text *text)
{
    free(text->bytes);
    *text = (cr_text){0};
}

void caprecap_text_free(char *text)
{
    free(text);
}
