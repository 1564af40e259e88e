#include "data/read/months.h"

#include <string.h>

#include "core/words.h"

enum { LONGEST_NAME = 15 };

/* The plain letter for the character at `at`, whose bytes go into `length`. A combining accent is a blank, and anything
 * but a Latin letter is a zero. */
static char plain_letter(const char *at, size_t *length)
{
    static const char latin_1[] = "aaaaaaaceeeeiiiidnooooo\0ouuuuyts"; /* From U+00C0, and again from U+00E0. */
    const unsigned char *bytes = (const unsigned char *)at;

    *length = bytes[0] < 0x80 ? 1 : 2;
    if (bytes[0] < 0x80) {
        return (char)(cr_is_letter(*at) ? cr_lower(*at) : '\0');
    }
    if ((bytes[1] & 0xC0) != 0x80) {
        return '\0';
    }
    return (char)(bytes[0] == 0xC3 ? latin_1[bytes[1] & 0x1F] : bytes[0] == 0xCC ? ' ' : '\0');
}

size_t cr_letter_span(const char *text)
{
    size_t span = 0;
    size_t length = 0;

    while (plain_letter(text + span, &length) != '\0') {
        span += length;
    }
    return span;
}

/* Writes a bar and the word's plain letters, so that a search finds it at the start of a name. Gives their number, or 0
 * if the word can be no name. */
static size_t fold(const char *word, size_t length, char folded[LONGEST_NAME + 3])
{
    size_t count = 0;

    folded[0] = '|';
    for (size_t at = 0, step = 0; at < length; at += step) {
        const char letter = plain_letter(word + at, &step);
        if (letter == '\0' || count == LONGEST_NAME) {
            return 0;
        }
        if (letter != ' ') {
            folded[++count] = letter;
        }
    }
    folded[count + 1] = '\0';
    return count;
}

int cr_month_named(const char *word, size_t length)
{
    static const char *const months[] = {
        "|january|januari|janner|janvier|enero|janeiro|gennaio|tammikuuta",
        "|february|februari|fevrier|febrero|fevereiro|febbraio|helmikuuta",
        "|march|marz|maerz|mrz|mars|marzo|marco|maart|mrt|marts|maaliskuuta",
        "|april|avril|abril|aprile|huhtikuuta",
        "|may|mai|mayo|maio|maggio|mei|maj|toukokuuta",
        "|june|juni|juin|junio|junho|giugno|kesakuuta",
        "|july|juli|juillet|julio|julho|luglio|heinakuuta",
        "|augustus|augusti|aout|agosto|agust|elokuuta",
        "|september|septembre|septiembre|setiembre|setembro|settembre|syyskuuta",
        "|october|oktober|octobre|octubre|outubro|ottobre|lokakuuta",
        "|november|novembre|noviembre|novembro|marraskuuta",
        "|december|dezember|decembre|diciembre|dezembro|dicembre|desember|joulukuuta",
    };
    char folded[LONGEST_NAME + 3];

    if (fold(word, length, folded) < 3 || cr_same(folded, "|jui")) { /* Juin, or juillet. */
        return 0;
    }
    for (size_t i = 0; i < CR_COUNT(months); i++) {
        if (strstr(months[i], folded) != NULL) {
            return (int)i + 1;
        }
    }
    return 0;
}

int cr_month_in_roman(const char *word, size_t length)
{
    static const char *const numerals[] = {"|i",   "|ii",   "|iii", "|iv", "|v",  "|vi",
                                           "|vii", "|viii", "|ix",  "|x",  "|xi", "|xii"};
    char folded[LONGEST_NAME + 3];
    const bool is_word = fold(word, length, folded) > 0;

    for (size_t i = 0; is_word && i < CR_COUNT(numerals); i++) {
        if (cr_same(numerals[i], folded)) {
            return (int)i + 1;
        }
    }
    return 0;
}

bool cr_is_weekday(const char *word, size_t length)
{
    static const char days[] = "|monday|tuesday|wednesday|thursday|friday|saturday|sunday"
                               "|montag|dienstag|mittwoch|donnerstag|freitag|samstag|sonnabend|sonntag"
                               "|lundi|mardi|mercredi|jeudi|vendredi|samedi|dimanche"
                               "|lunes|martes|miercoles|jueves|viernes|sabado|domingo"
                               "|segunda|terca|quarta|quinta|sexta"
                               "|lunedi|martedi|mercoledi|giovedi|venerdi|sabato|domenica"
                               "|maandag|dinsdag|woensdag|donderdag|vrijdag|zaterdag|zondag"
                               "|mandag|tirsdag|tisdag|onsdag|torsdag|fredag|lordag|sondag"
                               "|maanantai|tiistai|keskiviikko|torstai|perjantai|lauantai|sunnuntai";
    char folded[LONGEST_NAME + 3];

    return fold(word, length, folded) >= 2 && strstr(days, folded) != NULL;
}
