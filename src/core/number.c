/* The C library does the rounding both ways. Only the decimal separator depends on its locale, so it is never given
 * one to read, and the one that it writes is skipped. */
#include "core/number.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/words.h"

static cr_digits not_finite(double value)
{
    cr_digits out;

    snprintf(out.text, sizeof out.text, "%s", isnan(value) ? "NaN" : value > 0 ? "Inf" : "-Inf");
    return out;
}

cr_digits cr_significant(double value, int digits)
{
    cr_digits out = {{0}};
    char printed[48];
    char figures[20];
    int count = 0;

    if (!isfinite(value)) {
        return not_finite(value);
    }
    snprintf(printed, sizeof printed, "%.*e", digits < 1 ? 0 : digits > 17 ? 16 : digits - 1, fabs(value));
    const char *from = printed;
    for (; *from != 'e'; from++) {
        if (cr_is_digit(*from)) {
            figures[count++] = *from;
        }
    }
    const int exponent = (int)strtol(from + 1, NULL, 10);
    while (count > 1 && figures[count - 1] == '0') {
        count--;
    }
    const bool plain = exponent >= -5 && exponent < 15;
    const int units = plain ? exponent : 0; /* The place in `figures` of the last digit before the point. */
    char *to = out.text;
    if (value < 0) {
        *to++ = '-';
    }
    for (int i = units < 0 ? units : 0; i <= units || i < count; i++) {
        if (i == units + 1) {
            *to++ = '.';
        }
        *to++ = (char)(i >= 0 && i < count ? figures[i] : '0');
    }
    if (!plain) {
        snprintf(to, 16, "e%+03d", exponent);
    }
    return out;
}

cr_digits cr_decimals(double value, int decimals)
{
    cr_digits out = {{0}};
    char printed[sizeof out.text];

    if (!(fabs(value) < 1e15)) {
        return cr_significant(value, 6);
    }
    snprintf(printed, sizeof printed, "%.*f", decimals < 0 ? 0 : decimals > 17 ? 17 : decimals, fabs(value));
    char *to = out.text;
    if (value < 0 && strpbrk(printed, "123456789") != NULL) {
        *to++ = '-';
    }
    for (const char *from = printed; *from != '\0'; from++) {
        if (cr_is_digit(*from)) {
            *to++ = *from;
        } else if (from > printed && cr_is_digit(from[-1])) {
            *to++ = '.';
        }
    }
    return out;
}

cr_digits cr_shown(double value)
{
    return cr_significant(value, value == floor(value) && fabs(value) < 1e15 ? 15 : 6);
}

cr_digits cr_exact(double value)
{
    for (int digits = 15; digits < 17; digits++) {
        const cr_digits out = cr_significant(value, digits);
        double back = 0;
        if (cr_parse_number(out.text, &back) && back == value) {
            return out;
        }
    }
    return cr_significant(value, 17);
}

/* Reads "e-12" and the like, and returns its length. */
static size_t scan_exponent(const char *text, size_t length, long *exponent)
{
    if (length < 2 || cr_lower(text[0]) != 'e') {
        return 0;
    }
    const size_t first = text[1] == '-' || text[1] == '+' ? 2 : 1;
    size_t at = first;
    for (; at < length && cr_is_digit(text[at]); at++) {
        *exponent = *exponent > 100000 ? *exponent : *exponent * 10 + (text[at] - '0');
    }
    *exponent = text[1] == '-' ? -*exponent : *exponent;
    return at > first ? at : 0;
}

/* Digits with a point among them, times a power of ten. The C library rounds it, and is given no point to misread. */
static double rounded(const char *digits, size_t length, long exponent)
{
    enum { MOST_FIGURES = 40 };
    char figures[MOST_FIGURES + 24];
    size_t count = 0;

    for (size_t i = 0; i < length; i++) {
        if (digits[i] == '.' || (count == 0 && digits[i] == '0')) {
            continue;
        }
        if (count == MOST_FIGURES) {
            exponent++;
        } else {
            figures[count++] = digits[i];
        }
    }
    snprintf(figures + count, sizeof figures - count, "e%ld", exponent);
    return count == 0 ? 0 : strtod(figures, NULL);
}

/* Returns where the digits end. `whole` wraps round if there are too many. */
static size_t scan_digits(const char *text, size_t at, size_t length, uint64_t *whole)
{
    uint64_t sum = *whole;

    for (; at < length && cr_is_digit(text[at]); at++) {
        sum = sum * 10 + (uint64_t)(text[at] - '0');
    }
    *whole = sum;
    return at;
}

size_t cr_scan_number(const char *text, size_t length, double *value)
{
    static const double tens[] = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
    const size_t first = length > 0 && (text[0] == '-' || text[0] == '+');
    uint64_t whole = 0;
    long exponent = 0;

    const size_t point = scan_digits(text, first, length, &whole);
    const size_t end = point < length && text[point] == '.' ? scan_digits(text, point + 1, length, &whole) : point;
    const size_t decimals = end > point ? end - point - 1 : 0;
    const size_t count = point - first + decimals;
    if (count == 0) {
        return 0;
    }
    const size_t taken = end + scan_exponent(text + end, length - end, &exponent);
    exponent -= (long)decimals;

    /* Where both factors are exact, the result is rounded once (Clinger 1990, ACM SIGPLAN Notices 25). */
    const double size = count >= CR_COUNT(tens) || (size_t)labs(exponent) >= CR_COUNT(tens)
                            ? rounded(text + first, end - first, exponent)
                        : exponent < 0 ? (double)whole / tens[-exponent]
                                       : (double)whole * tens[exponent];
    if (!isfinite(size)) {
        return 0;
    }
    *value = text[0] == '-' ? 0 - size : size;
    return taken;
}

bool cr_parse_number(const char *text, double *value)
{
    text = cr_skip_blanks(text);
    const size_t taken = cr_scan_number(text, strlen(text), value);
    return taken > 0 && *cr_skip_blanks(text + taken) == '\0';
}
