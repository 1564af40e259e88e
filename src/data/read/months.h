/* The names of months and weekdays, in English, German, French, Spanish, Portuguese, Italian, Dutch and the Nordic
 * languages. Case and accents play no part. */
#ifndef CR_DATA_READ_MONTHS_H
#define CR_DATA_READ_MONTHS_H

#include <stdbool.h>
#include <stddef.h>

/* The bytes of the Latin letters, with or without accents, that start a text. */
size_t cr_letter_span(const char *text);

/* From 1 for a month's name, or three or more of its first letters; 0 for any other word. */
int cr_month_named(const char *word, size_t length);

/* From 1 for the numerals I to XII; 0 for any other word. */
int cr_month_in_roman(const char *word, size_t length);

bool cr_is_weekday(const char *word, size_t length);

#endif
