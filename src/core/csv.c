#include "core/csv.h"

#include <string.h>

#include "core/number.h"

/* Looks past apostrophes, so that a label which starts with one of its own reads back unchanged. */
static bool starts_as_formula(const char *text)
{
    text += strspn(text, "'");
    return *text != '\0' && strchr("=+-@\t\r", *text) != NULL;
}

bool cr_csv_is_guarded(const char *cell)
{
    return cell[0] == '\'' && starts_as_formula(cell);
}

void cr_csv_add_text(cr_text *csv, const char *text)
{
    double number = 0;

    if (text == NULL) {
        return;
    }
    const bool guarded = starts_as_formula(text) && !cr_parse_number(text, &number);
    const bool quoted = strpbrk(text, ",;\"\t\r\n") != NULL || text[0] == '#' || strncmp(text, "/*", 2) == 0;
    cr_text_add(csv, quoted ? "\"" : "");
    cr_text_add(csv, guarded ? "'" : "");
    for (; *text != '\0'; text++) {
        if (*text == '"') {
            cr_text_add_char(csv, '"');
        }
        cr_text_add_char(csv, *text);
    }
    cr_text_add(csv, quoted ? "\"" : "");
}
