#include "core/words.h"

#include <stdio.h>
#include <string.h>

const char *cr_skip_blanks(const char *text)
{
    while (cr_is_blank(*text)) {
        text++;
    }
    return text;
}

bool cr_same(const char *a, const char *b)
{
    return a == b || (a != NULL && b != NULL && strcmp(a, b) == 0);
}

static const char *skip_punctuation(const char *text)
{
    while (*text != '\0' && (unsigned char)*text < 0x80 && !cr_is_letter(*text) && !cr_is_digit(*text)) {
        text++;
    }
    return text;
}

bool cr_same_header(const char *a, const char *b)
{
    for (;; a++, b++) {
        a = skip_punctuation(a);
        b = skip_punctuation(b);
        if (*a == '\0' || cr_lower(*a) != cr_lower(*b)) {
            return *a == *b;
        }
    }
}

cr_list cr_split(cr_arena *arena, const char *text, const char *separators)
{
    cr_list list = {0};
    size_t capacity = 0;

    for (;;) {
        text = cr_skip_blanks(text);
        size_t length = strcspn(text, separators);
        const char *next = cr_skip_blanks(text + length);
        while (length > 0 && cr_is_blank(text[length - 1])) {
            length--;
        }
        char *item = cr_substring(arena, text, length);
        if (item == NULL || !cr_grow(arena, &list.items, &capacity, list.count + 1, sizeof *list.items)) {
            return (cr_list){0};
        }
        list.items[list.count++] = item;
        if (*next == '\0') {
            return list;
        }
        text = strchr(separators, *next) != NULL ? next + 1 : next;
    }
}

enum { LONGEST_WORD = 63 };

static size_t least(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* Letters added, dropped, changed or swapped with a neighbour. */
static size_t edit_distance(const char *a, size_t m, const char *b, size_t n)
{
    size_t rows[3][LONGEST_WORD + 1] = {{0}};

    for (size_t i = 0; i <= m; i++) {
        size_t *row = rows[i % 3];
        const size_t *above = rows[(i + 2) % 3];
        for (size_t j = 0; j <= n; j++) {
            if (i == 0 || j == 0) {
                row[j] = i + j;
                continue;
            }
            row[j] = least(least(above[j], row[j - 1]) + 1, above[j - 1] + (a[i - 1] != b[j - 1]));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                row[j] = least(row[j], rows[(i + 1) % 3][j - 2] + 1);
            }
        }
    }
    return rows[m % 3][n];
}

static void copy_in_lower_case(const char *word, char *copy)
{
    do {
        *copy++ = cr_lower(*word);
    } while (*word++ != '\0');
}

void cr_nearest_offer(cr_nearest *nearest, const char *known)
{
    const size_t m = strlen(nearest->word);
    const size_t n = strlen(known);
    char typed[LONGEST_WORD + 1] = {0};
    char meant[LONGEST_WORD + 1] = {0};

    if (m > LONGEST_WORD || n > LONGEST_WORD) {
        return;
    }
    copy_in_lower_case(nearest->word, typed);
    copy_in_lower_case(known, meant);
    size_t distance = edit_distance(typed, m, meant, n);
    if (m >= 3 && strstr(meant, typed) != NULL) { /* A part of the name, as "jolly" is. */
        distance = least(distance, 2);
    }
    if (distance <= 1 + m / 3 && distance < n && (nearest->best == NULL || distance < nearest->distance)) {
        nearest->best = known;
        nearest->distance = distance;
    }
}

cr_hint cr_nearest_hint(const cr_nearest *nearest)
{
    cr_hint hint = {{0}};

    if (nearest->best != NULL) {
        snprintf(hint.text, sizeof hint.text, "did you mean '%s'? ", nearest->best);
    }
    return hint;
}
