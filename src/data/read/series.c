#include "data/read/series.h"

#include <string.h>

#include "core/words.h"
#include "data/read/date.h"
#include "data/read/months.h"

enum { HAS_NUMBER = 1, HAS_MONTH = 2 };

static bool is_word_byte(char c)
{
    return cr_is_letter(c) || (unsigned char)c >= 0x80;
}

/* The next word of a header that is no number and no month, which go into `found`. Its length is 0 at the end. */
static const char *next_fixed_word(const char *at, size_t *length, unsigned *found)
{
    for (;; at += *length) {
        while (*at != '\0' && !is_word_byte(*at)) {
            *found |= cr_is_digit(*at) ? HAS_NUMBER : 0;
            at += cr_is_digit(*at) ? 1 + cr_ordinal_length(at + 1) : 1;
        }
        *length = 0;
        while (is_word_byte(at[*length])) {
            ++*length;
        }
        if (cr_month_named(at, *length) == 0) {
            return at;
        }
        *found |= HAS_MONTH;
    }
}

/* A month must be in both or in neither, since "set" and "out" are months in Portuguese. */
bool cr_are_of_one_series(const cr_sheet *sheet, size_t first, size_t second)
{
    const char *a = sheet->columns[first].name;
    const char *b = sheet->columns[second].name;
    unsigned in_a = 0;
    unsigned in_b = 0;

    for (size_t length = 1, b_length = 0; length > 0; a += length, b += length) {
        a = next_fixed_word(a, &length, &in_a);
        b = next_fixed_word(b, &b_length, &in_b);
        for (size_t i = 0; i < length || i < b_length; i++) {
            if (length != b_length || cr_lower(a[i]) != cr_lower(b[i])) {
                return false;
            }
        }
    }
    return in_a != 0 && in_b != 0 && (in_a & HAS_MONTH) == (in_b & HAS_MONTH) && sheet->columns[first].is_named &&
           sheet->columns[second].is_named;
}

bool cr_may_be_month(const cr_sheet *sheet, size_t first, size_t second)
{
    const char *month = sheet->columns[first].name;

    return cr_month_named(month, strlen(month)) > 0 && !cr_same_header(sheet->columns[second].name, "sex");
}
