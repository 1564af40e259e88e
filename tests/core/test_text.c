#include "core/error.h"
#include "core/text.h"

#include <string.h>

#include "support/support.h"

static void pieces_are_joined(void **state)
{
    cr_text text = {0};

    (void)state;
    assert_string_equal(cr_text_string(&text), "");
    cr_text_add_item(&text, "a");
    cr_text_add_item(&text, "b");
    cr_text_add_char(&text, ';');
    cr_text_add_bytes(&text, "cdef", 2);
    cr_text_add_bytes(&text, NULL, 0);
    cr_text_printf(&text, " %d%%", 5);
    assert_string_equal(cr_text_string(&text), "a, b;cd 5%");
    assert_int_equal(text.length, 10);
    cr_text_free(&text);
    assert_true(text.bytes == NULL && text.length == 0);
}

/* Formatted text takes another path from 256 bytes. */
static caprecap_status write_every_width(void *context, caprecap_error **error)
{
    cr_text text = {0};
    char *out = NULL;

    (void)context;
    for (int width = 1; width <= 300; width++) {
        cr_text_printf(&text, "%*s", width, "x");
    }
    const caprecap_status status = cr_text_finish(&text, &out, error);
    assert_true((status == CAPRECAP_OK) == (out != NULL) && text.bytes == NULL);
    for (size_t width = 1, at = 0; out != NULL && width <= 300; at += width++) {
        assert_int_equal(strspn(out + at, " "), width - 1);
    }
    assert_true(out == NULL || strlen(out) == 300 * 301 / 2);
    caprecap_text_free(out);
    return status;
}

static void text_is_whole_or_an_error(void **state)
{
    (void)state;
    assert_survives_failed_allocations(write_every_width, NULL, CAPRECAP_OK);
}

/* Every code point in every length that can hold it: only the shortest form of a scalar value is a character. */
static void utf8_is_that_of_the_unicode_standard(void **state)
{
    static const uint32_t ends[] = {0, 0x80, 0x800, 0x10000, 0x200000};
    static const uint32_t leads[] = {0, 0, 0xC0, 0xE0, 0xF0};

    (void)state;
    for (size_t length = 1; length <= 4; length++) {
        for (uint32_t code = 0; code < ends[length]; code++) {
            const bool valid = code >= ends[length - 1] && code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
            char bytes[4];
            for (size_t i = 0; i < length; i++) {
                const uint32_t part = code >> 6 * (length - 1 - i);
                bytes[i] = (char)(i == 0 ? leads[length] | part : 0x80 | (part & 0x3F));
            }
            if (cr_utf8_length(bytes, length) != (valid ? length : 0) || cr_utf8_length(bytes, length - 1) != 0) {
                fail_msg("U+%04X in %zu bytes", (unsigned)code, length);
            }
        }
    }
    assert_int_equal(cr_utf8_length("\x80\x80", 2), 0);
    assert_int_equal(cr_utf8_length("\xE2\x82z", 3), 0);
}

static void controls_and_stray_bytes_become_question_marks(void **state)
{
    cr_text text = {0};

    (void)state;
    cr_text_add(&text, "m\xC3\xA2le\xC2\xA0\x1B[m\n\x7F \xE9t\xE9 \xC2\x9Bm \xE2\x82");
    cr_text_make_printable(&text);
    assert_string_equal(text.bytes, "m\xC3\xA2le\xC2\xA0?[m?? ?t? ??m ??");
    cr_text_free(&text);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(pieces_are_joined),
        cmocka_unit_test(text_is_whole_or_an_error),
        cmocka_unit_test(utf8_is_that_of_the_unicode_standard),
        cmocka_unit_test(controls_and_stray_bytes_become_question_marks),
    };
    return RUN_TESTS(tests);
}
