/* Numbers as text, with a decimal point whatever the host's locale. */
#ifndef CR_CORE_NUMBER_H
#define CR_CORE_NUMBER_H

#include <stdbool.h>
#include <stddef.h>

/* Returned by value, so that `cr_shown(x).text` can be an argument. Not-a-number is "NaN", infinity "Inf". */
typedef struct cr_digits {
    char text[48];
} cr_digits;

/* As %.*g, but with an exponent only below 1e-5 and from 1e15. */
cr_digits cr_significant(double value, int digits);

/* As %.*f, for up to 17 decimals; from 1e15, as cr_shown(). */
cr_digits cr_decimals(double value, int decimals);

/* For messages and labels: up to 6 significant digits, and a whole number in full. */
cr_digits cr_shown(double value);

/* The fewest digits, from 15 to 17, that read back as the same double. */
cr_digits cr_exact(double value);

/* Reads a finite decimal number at the start of `length` bytes, and returns how many it took: 0 if there is none. */
size_t cr_scan_number(const char *text, size_t length, double *value);

/* Whether the text, blanks around it aside, is one such number. */
bool cr_parse_number(const char *text, double *value);

#endif
