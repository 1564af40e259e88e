/* Characters, lists and near misses. ASCII only: <ctype.h> would follow the host's locale. */
#ifndef CR_CORE_WORDS_H
#define CR_CORE_WORDS_H

#include "core/memory.h"

static inline bool cr_is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static inline char cr_lower(char c)
{
    return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

static inline bool cr_is_letter(char c)
{
    return cr_lower(c) >= 'a' && cr_lower(c) <= 'z';
}

static inline bool cr_is_blank(char c)
{
    return c == ' ' || c == '\t' || c == '\n' || c == '\r';
}

const char *cr_skip_blanks(const char *text);

/* Whether two texts are equal; NULL equals only NULL. */
bool cr_same(const char *a, const char *b);

/* Whether two headers are equal without regard to case, or to ASCII characters other than letters and digits. */
bool cr_same_header(const char *a, const char *b);

typedef struct cr_list {
    size_t count;
    char **items;
} cr_list;

/* Cuts text at each of the separators and trims the pieces, of which there is at least one. A blank among the
 * separators stands for a run of blanks. The list is empty if memory ran out. */
cr_list cr_split(cr_arena *arena, const char *text, const char *separators);

/* Looks for the known word that was probably meant. Starts as {.word = ...}. */
typedef struct cr_nearest {
    const char *word;
    const char *best; /* NULL while none is near enough. */
    size_t distance;
} cr_nearest;

void cr_nearest_offer(cr_nearest *nearest, const char *known);

/* "did you mean 'x'? ", or nothing: to stand before the rest of a remedy. */
typedef struct cr_hint {
    char text[96];
} cr_hint;

cr_hint cr_nearest_hint(const cr_nearest *nearest);

#endif
