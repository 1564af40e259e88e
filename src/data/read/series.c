#include "data/read/series.h"

#include "core/words.h"
#include "data/read/date.h"

static bool is_word_byte(char c)
{
    return cr_is_letter(c) || (unsigned char)c >= 0x80;
}

/* The next word of a header that is no number and no month, which sets `varies`. Its length is 0 at the end. */
static const char *next_fixed_word(const char *at, size_t *length, bool *varies)
{
    for (;; at += *length) {
        while (*at != '\0' && !is_word_byte(*at)) {
            *varies |= cr_is_digit(*at);
            at += cr_is_digit(*at) ? 1 + cr_ordinal_length(at + 1) : 1;
        }
        *length = 0;
        while (is_word_byte(at[*length])) {
            ++*length;
        }
        if (cr_month_named(at, *length) == 0) {
            return at;
        }
        *varies = true;
    }
}

bool cr_are_of_one_series(const cr_sheet *sheet, size_t first, size_t second)
{
    const char *a = sheet->columns[first].name;
    const char *b = sheet->columns[second].name;
    bool a_varies = false;
    bool b_varies = false;

    for (size_t length = 1, b_length = 0; length > 0; a += length, b += length) {
        a = next_fixed_word(a, &length, &a_varies);
        b = next_fixed_word(b, &b_length, &b_varies);
        for (size_t i = 0; i < length || i < b_length; i++) {
            if (length != b_length || cr_lower(a[i]) != cr_lower(b[i])) {
                return false;
            }
        }
    }
    return a_varies && b_varies && sheet->columns[first].is_named && sheet->columns[second].is_named;
}
