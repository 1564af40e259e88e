#include "data/read/values.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "core/number.h"
#include "core/words.h"

static const char digits[] = "0123456789";

bool cr_cell_number(const cr_sheet *sheet, const char *cell, double *value)
{
    char pointed[64];

    if (cr_is_digit(cell[0]) && cell[1] == '\0') {
        *value = cell[0] - '0';
        return true;
    }
    if (cr_parse_number(cell, value)) {
        return true;
    }
    const size_t length = strlen(cell);
    const size_t comma = strcspn(cell, ",");
    if (sheet->separator == ',' || comma == length || length >= sizeof pointed) {
        return false;
    }
    memcpy(pointed, cell, length + 1);
    pointed[comma] = '.';
    return cr_parse_number(pointed, value);
}

bool cr_read_thousands(const char *cell, const char *mark, double *value)
{
    const char *first = cell + (*cell == '-');
    const size_t lead = strspn(first, digits);
    const size_t gap = strlen(mark);
    double whole = 0;

    if (lead == 0 || lead > 3 || *first == '0' || first[lead] == '\0') {
        return false;
    }
    for (const char *at = first; *at != '\0'; at += cr_is_digit(*at) ? 1 : gap) {
        if (cr_is_digit(*at)) {
            whole = 10 * whole + (*at - '0');
        } else if (strncmp(at, mark, gap) != 0 || strspn(at + gap, digits) != 3) {
            return false;
        }
    }
    *value = *cell == '-' ? -whole : whole;
    return true;
}

/* With a comma, a blank of any width, or the Swiss apostrophe. */
static bool read_any_thousands(const char *cell, double *value)
{
    static const char *const marks[] = {",", " ", "\xC2\xA0", "\xE2\x80\x89", "\xE2\x80\xAF", "'", "\xE2\x80\x99"};

    for (size_t i = 0; i < CR_COUNT(marks); i++) {
        if (cr_read_thousands(cell, marks[i], value)) {
            return true;
        }
    }
    return false;
}

bool cr_read_grouped(const char *cell, double *value)
{
    char whole[64];
    size_t length = strlen(cell);

    if (length >= sizeof whole || !cr_is_digit(cell[*cell == '-'])) {
        return false;
    }
    while (length > 0 && cr_is_digit(cell[length - 1])) {
        length--;
    }
    const char mark = (char)(length > 0 ? cell[length - 1] : '\0');
    if (mark != '.' && mark != ',') {
        return read_any_thousands(cell, value);
    }
    memcpy(whole, cell, length - 1);
    whole[length - 1] = '\0';
    if (strchr(whole, mark) != NULL) {
        return cr_read_thousands(cell, mark == '.' ? "." : ",", value);
    }
    if (!read_any_thousands(whole, value) && !cr_read_thousands(whole, ".", value)) {
        return false;
    }
    char plain[2 * sizeof whole];
    snprintf(plain, sizeof plain, "%.30s.%.60s", cr_decimals(*value, 0).text, cell + length);
    return cr_parse_number(plain, value);
}

static caprecap_status read_whole(cr_reader *reader, const cr_sheet *sheet, size_t row, size_t column, double *freq)
{
    const char *cell = cr_cell_text(sheet, row, column);
    const char *name = sheet->columns[column].name;
    const size_t line = cr_line(sheet, row);
    double thousands = 0;

    if (cr_is_missing(cell)) {
        return cr_refuse_at(reader, CR_MISSING_VALUE, (cr_spot){.line = line, .column = name},
                            "'%.60s' is missing; write the count, which may be 0", name);
    }
    if (!cr_cell_number(sheet, cell, freq)) {
        if (!read_any_thousands(cell, freq)) {
            return cr_refuse_at(reader, CR_BAD_COUNT, (cr_spot){.line = line, .column = name},
                                "'%.60s' is '%.60s', which is not a number; write a whole number", name, cell);
        }
    } else if (cell[1] != '\0' && (cr_read_thousands(cell, ",", &thousands) ||
                                   (sheet->separator != ',' && sheet->separator != CR_NOT_SPLIT &&
                                    cr_read_thousands(cell, ".", &thousands)))) {
        return cr_refuse_at(reader, CR_AMBIGUOUS_NUMBER, (cr_spot){.line = line, .column = name},
                            "'%.60s' is '%s', which may mean %s or %s; write it with digits alone", name, cell,
                            cr_shown(*freq).text, cr_shown(thousands).text);
    }
    if (*freq != floor(*freq)) {
        return cr_refuse_at(reader, CR_BAD_COUNT, (cr_spot){.line = line, .column = name},
                            "'%.60s' is %.60s, and animals are counted in whole numbers; correct it", name, cell);
    }
    if (fabs(*freq) > CR_LARGEST_COUNT) {
        return cr_refuse_at(reader, CR_TOO_LARGE, (cr_spot){.line = line, .column = name},
                            "'%.60s' is %.60s, past the limit of 10^12 for a count; correct it", name, cell);
    }
    return CAPRECAP_OK;
}

caprecap_status cr_read_frequency(cr_reader *reader, const cr_sheet *sheet, size_t row, size_t column, double *freq)
{
    const caprecap_status status = read_whole(reader, sheet, row, column, freq);

    *freq = status == CAPRECAP_OK ? *freq : 1;
    return cr_read_on(reader, status);
}

caprecap_status cr_read_count(cr_reader *reader, const cr_sheet *sheet, size_t row, size_t column, double *count)
{
    caprecap_status status = read_whole(reader, sheet, row, column, count);

    if (status == CAPRECAP_OK && *count < 0) {
        status = cr_refuse_at(reader, CR_BAD_COUNT, cr_cell_spot(sheet, row, column),
                              "'%.60s' is %s, and a count cannot be negative; correct it", sheet->columns[column].name,
                              cr_shown(*count).text);
    }
    *count = status == CAPRECAP_OK ? *count : NAN;
    return cr_read_on(reader, status);
}

bool cr_is_dash(const char *cell)
{
    return cr_is_missing(cell) || cr_is_one_of(cell, "-|--|.|\xE2\x80\x93|\xE2\x80\x94");
}

bool cr_is_void(const cr_sheet *sheet, const char *cell)
{
    double value = 0;
    return cr_is_dash(cell) || (cr_cell_number(sheet, cell, &value) && value == 0);
}

bool cr_same_but_for_case(const char *a, const char *b)
{
    while (*a != '\0' && cr_lower(*a) == cr_lower(*b)) {
        a++;
        b++;
    }
    return *a == *b;
}

bool cr_is_one_of(const char *cell, const char *words)
{
    for (;; words++) {
        const char *at = cell;
        while (*at != '\0' && *words != '|' && cr_lower(*at) == *words) {
            at++;
            words++;
        }
        if (*at == '\0' && (*words == '|' || *words == '\0')) {
            return true;
        }
        words = strchr(words, '|');
        if (words == NULL) {
            return false;
        }
    }
}

cr_answer cr_yes_or_no(const char *cell)
{
    if (cell[0] == '\0' || cell[1] == '\0') {
        const char letter = cr_lower(cell[0]);
        return letter == '1' || letter == 'y' ? CR_YES : letter == '0' || letter == 'n' ? CR_NO : CR_NEITHER;
    }
    if (cr_is_one_of(cell, "no|false|0.0|0,0|nein|falsch|non|faux|falso|nao|n\xC3\xA3o|nee|onwaar|nej|nei|ei|falskt|"
                           "falsk|usann")) {
        return CR_NO;
    }
    return cr_is_one_of(cell, "yes|true|1.0|1,0|ja|wahr|oui|vrai|si|s\xC3\xAD|s\xC3\xAC|verdadero|sim|verdadeiro|vero|"
                              "waar|kyll\xC3\xA4|sant|sand|sann")
               ? CR_YES
               : CR_NEITHER;
}

bool cr_is_error_value(const char *cell)
{
    return cell[0] == '#' && cr_is_one_of(cell, "#n/a|#ref!|#value!|#div/0!|#name?|#num!|#null!|#spill!|#calc!|#nv|"
                                                "#wert!|#bezug!|#valeur!|#n/d");
}

bool cr_is_gap_word(const char *cell)
{
    return cr_is_one_of(cell, "na|n/a|nan|null|.|-|?") || cr_is_error_value(cell);
}

caprecap_status cr_refuse_gap(cr_reader *reader, const cr_sheet *sheet, size_t row, size_t column)
{
    const char *name = sheet->columns[column].name;

    return cr_refuse_at(reader, CR_MISSING_VALUE, cr_cell_spot(sheet, row, column),
                        "'%.60s' is missing; fill it in, or leave such rows out with %s", name,
                        cr_suggest(reader, &cr_data_option_where, "%s!=", name));
}

/* A tag in hexadecimal may look like 3E12, so the sign or the point must be there. */
bool cr_is_scientific(const char *cell)
{
    if (!cr_is_digit(cell[0]) || cr_is_digit(cell[1])) {
        return false;
    }
    const bool point = cell[1] == '.' || cell[1] == ',';
    const char *at = point ? cell + 2 + strspn(cell + 2, digits) : cell + 1;
    if (cr_lower(*at) != 'e' || (at[1] != '+' && !point)) {
        return false;
    }
    at += at[1] == '+' ? 2 : 1;
    return *at != '\0' && at[strspn(at, digits)] == '\0';
}

caprecap_status cr_check_digits_kept(cr_reader *reader, const cr_sheet *sheet, size_t column, const char *what)
{
    caprecap_status status = CAPRECAP_OK;

    for (size_t r = 0; status == CAPRECAP_OK && r < sheet->row_count; r++) {
        if (cr_is_scientific(cr_cell_text(sheet, r, column))) {
            status =
                cr_refuse_at(reader, CR_DIGITS_LOST, cr_cell_spot(sheet, r, column),
                             "the %s '%.60s' is a number in scientific notation, and may have lost digits; go back "
                             "to the original, and keep the column '%.60s' as text%s",
                             what, cr_cell_text(sheet, r, column), sheet->columns[column].name,
                             cr_same(what, "id") ? ", or if there is none, give --ids text" : "");
            status = cr_read_on(reader, status);
        }
    }
    return status;
}
