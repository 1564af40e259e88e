#include "data/read/separator.h"

#include <string.h>

#include "core/words.h"

enum { SAMPLE_LINES = 100 };

/* For a table of one column. */
#define NO_SEPARATOR '\n'

static bool is_space(char c)
{
    return c == ' ' || c == '\t';
}

/* A '#' that fills its cell heads a column of row numbers. */
bool cr_is_comment(const char *line)
{
    line += strspn(line, " ");
    if (strncmp(line, "```", 3) == 0) { /* The fence around a table that was copied from Markdown. */
        return true;
    }
    return line[0] == '#' && !(line[1] != '\0' && strchr(",;\t", line[1]) != NULL && cr_is_letter(line[2]) &&
                               line[2 + strcspn(line + 2, ",;\t\n")] == line[1]);
}

/* Whether the character at `at`, in a line that starts at `line`, would end a cell. */
static bool separates(const char *line, const char *at, char separator)
{
    if (separator == ' ') {
        return at > line && is_space(at[-1]) && !is_space(*at);
    }
    if (*at != separator) {
        return false;
    }
    return separator != '\t' || at == line || (at[-1] != ',' && at[-1] != ';'); /* A tab may only pad. */
}

typedef struct line_survey {
    size_t cuts;
    size_t decimal_cuts; /* Those between two digits. */
    const char *next;
} line_survey;

static line_survey survey_line(const char *line, char separator)
{
    line_survey survey = {0};
    const char *at = line += strspn(line, separator == ' ' ? " \t" : " ");

    for (; *at != '\0' && *at != '\n'; at++) {
        if (separates(line, at, separator)) {
            survey.cuts++;
            survey.decimal_cuts += at > line && cr_is_digit(at[-1]) && cr_is_digit(at[1]);
        }
        const char *close = *at == '"' && (at == line || strchr(",;\t ", at[-1]) != NULL) ? strchr(at + 1, '"') : NULL;
        at = close != NULL ? close : at;
    }
    survey.next = *at == '\0' ? at : at + 1;
    return survey;
}

/* How well a separator suits the first lines: 0 unless it cuts most of them, or all from a header on. */
static size_t suitability(const char *text, char separator)
{
    size_t lines = 0;
    size_t since_header = 0;
    size_t cut = 0;
    size_t even = 0;
    size_t header_cuts = 0;
    const char *previous = "";

    for (const char *line = text; *line != '\0' && lines < SAMPLE_LINES;) {
        const char first = line[strspn(line, " \t")];
        if (cr_is_comment(line) || first == '\n' || first == '\0') {
            line += strcspn(line, "\n");
            line += *line == '\n';
            continue;
        }
        const line_survey survey = survey_line(line, separator);
        if (separator == ',' && cut == 0 && survey.cuts > 0 && survey.cuts == survey.decimal_cuts &&
            survey_line(previous, ' ').cuts > 0 && survey_line(line, ' ').cuts > 0) {
            return 0; /* Decimal commas, under a header that blanks split. */
        }
        header_cuts = cut == 0 ? survey.cuts : header_cuts;
        cut += survey.cuts > 0;
        even += survey.cuts > 0 && survey.cuts == header_cuts;
        since_header += cut > 0;
        lines++;
        previous = line;
        line = survey.next;
    }
    return 2 * cut > lines || (cut > 1 && cut == since_header) ? cut + even : 0;
}

char cr_choose_separator(const char *text, bool has_lists)
{
    char best = NO_SEPARATOR;
    size_t best_score = 0;

    for (const char *separator = "\t;,"; *separator != '\0'; separator++) {
        const size_t score = suitability(text, *separator);
        if (score > best_score) {
            best = *separator;
            best_score = score;
        }
    }
    const size_t by_blanks = has_lists ? 0 : suitability(text, ' ');
    const size_t by_bars = suitability(text, '|'); /* Bars also stand within cells, as in the colour rings RG|BY. */
    if (by_bars > best_score && by_bars >= by_blanks && !has_lists) {
        return '|';
    }
    return (char)(best_score == 0 && by_blanks > 0 ? ' ' : best);
}
