#include "data/read/roles.h"

#include <string.h>

#include "core/number.h"
#include "core/words.h"

/* A role's headers, with its own name first. An empty one ends a rank: those before it beat those after. */
typedef struct role_headers {
    const cr_option *option; /* The one that names the column outright; may be NULL. */
    const char *names[20];
} role_headers;

static const role_headers roles[] = {
    [CR_ROLE_CH] = {NULL, {"ch", "", "history", "capture history", "encounter history", "eh"}},
    [CR_ROLE_FREQ] = {NULL, {"freq", "", "frequency"}},
    [CR_ROLE_ID] = {&cr_data_option_id,
                    {"id", "", "tag", "tag id", "tag code", "tag number", "pit", "pit tag", "band", "band number",
                     "ring", "ring number", "individual", "individual id", "animal", "animal id", "bird id", "fish id",
                     "organism id"}},
    [CR_ROLE_WHEN] = {&cr_data_option_when,
                      {"when", "", "date", "event date", "capture date", "occasion", "session", "sample", "event",
                       "period", "visit", "year"}},
    [CR_ROLE_DEAD] = {NULL, {"dead"}},
    [CR_ROLE_DETECTED] = {NULL, {"detect", "detected", "seen"}},
    [CR_ROLE_CAUGHT] = {NULL, {"caught", "", "catch", "captured", "captures"}},
    [CR_ROLE_RECAPTURED] = {NULL, {"recaptured", "", "recaps", "recaptures"}},
    [CR_ROLE_RELEASED] = {NULL, {"released", "", "returned", "retmarks", "releases"}},
    [CR_ROLE_NEWLY_MARKED] = {NULL, {"newly marked", "new marks"}},
    [CR_ROLE_AT_LARGE] = {NULL, {"at large", "marked at large"}},
    [CR_ROLE_OCCASION] = {NULL, {"occasion"}},
    [CR_ROLE_TIME] = {&cr_data_option_when, {"time", "", "date", "", "day", "", "year"}},
    [CR_ROLE_GROUP] = {&cr_data_option_group_by, {"group"}},
    [CR_ROLE_CLOCK] = {NULL, {"time", "", "hour", "time of day", "capture time", "event time"}},
};

/* Where animals have no ids, these too are frequencies. */
static const role_headers unnamed_freq = {NULL, {"freq", "", "frequency", "count", "n"}};

/* With --by, dates win. */
static const role_headers dated_when = {
    &cr_data_option_when,
    {"when", "", "date", "event date", "capture date", "", "occasion", "session", "sample", "event", "period", "visit",
     "year"},
};

bool cr_names_role(const char *header, cr_role role)
{
    for (const char *const *name = roles[role].names; *name != NULL; name++) {
        if (**name != '\0' && cr_same_header(header, *name)) {
            return true;
        }
    }
    return false;
}

static bool has_any_word(const char *header, const char *const *words, size_t count)
{
    for (const char *at = header; at != NULL && *at != '\0'; at++) {
        for (size_t i = 0; i < count; i++) {
            size_t same = 0;
            while (words[i][same] != '\0' && cr_lower(at[same]) == words[i][same]) {
                same++;
            }
            if (words[i][same] == '\0') {
                return true;
            }
        }
    }
    return false;
}

bool cr_names_dates(const char *header)
{
    static const char *const words[] = {"date", "datum", "dato", "fecha"};

    return has_any_word(header, words, CR_COUNT(words)) || (header != NULL && cr_same_header(header, "data"));
}

bool cr_names_recaptures(const char *header)
{
    static const char *const words[] = {"recap", "re-cap", "retrap", "resight", "re-sight", "recover", "wiederf"};

    return has_any_word(header, words, CR_COUNT(words));
}

bool cr_names_sessions(const char *header)
{
    static const char *const words[] = {"pass",  "run",   "haul",   "night",  "sample", "session",
                                        "visit", "event", "period", "survey", "trip",   "occasion"};

    for (size_t i = 0; i < CR_COUNT(words); i++) {
        if (cr_same_header(header, words[i])) {
            return true;
        }
    }
    return false;
}

/* The first two unused columns of the best rank that has any. A synonym needs a filled cell. */
static void find_claims(const cr_sheet *sheet, const role_headers *headers, size_t claims[2])
{
    claims[0] = claims[1] = CR_NONE;
    for (size_t i = 0; headers->names[i] != NULL && (*headers->names[i] != '\0' || claims[0] == CR_NONE); i++) {
        for (size_t c = 0; *headers->names[i] != '\0' && c < sheet->column_count && claims[1] == CR_NONE; c++) {
            if (!sheet->columns[c].used && cr_same_header(sheet->columns[c].name, headers->names[i]) &&
                (i == 0 || sheet->row_count == 0 || !cr_column_is_empty(sheet, c))) {
                claims[claims[0] != CR_NONE] = c;
            }
        }
    }
}

static bool has_ids(const cr_reader *reader, const cr_sheet *sheet)
{
    size_t claims[2];

    find_claims(sheet, &roles[CR_ROLE_ID], claims);
    return claims[0] != CR_NONE || cr_option_given(reader->options, &cr_data_option_id);
}

static const role_headers *headers_of(const cr_reader *reader, const cr_sheet *sheet, cr_role role)
{
    if (role == CR_ROLE_FREQ && !has_ids(reader, sheet)) {
        return &unnamed_freq;
    }
    return role == CR_ROLE_WHEN && cr_option_given(reader->options, &cr_data_option_by) ? &dated_when : &roles[role];
}

static const char *name_given(const cr_reader *reader, cr_role role)
{
    return roles[role].option == NULL ? NULL : cr_option_text(reader->options, roles[role].option);
}

size_t cr_find_column(const cr_sheet *sheet, const char *name)
{
    for (size_t c = 0; c < sheet->column_count; c++) {
        if (!sheet->columns[c].used && cr_same_header(sheet->columns[c].name, name)) {
            return c;
        }
    }
    return CR_NONE;
}

static size_t numbered_column(const cr_sheet *sheet, const cr_option *option, const char *name)
{
    double number = 0;

    if ((option != &cr_data_option_id && option != &cr_data_option_when) || name[strspn(name, "0123456789")] != '\0' ||
        !cr_parse_number(name, &number)) {
        return CR_NONE;
    }
    for (size_t c = 0; c < sheet->column_count; c++) {
        if ((double)sheet->columns[c].place + 1 == number) {
            return c;
        }
    }
    return CR_NONE;
}

/* That of the whole value, or else of the first name in a list. */
static size_t find_given(const cr_sheet *sheet, const char *given)
{
    char first[64] = "";
    const size_t length = strcspn(given, ",");

    if (cr_find_column(sheet, given) != CR_NONE || length >= sizeof first) {
        return cr_find_column(sheet, given);
    }
    return cr_find_column(sheet, memcpy(first, given, length));
}

size_t cr_find_role(const cr_reader *reader, const cr_sheet *sheet, cr_role role)
{
    size_t claims[2];

    if (name_given(reader, role) != NULL) {
        return find_given(sheet, name_given(reader, role));
    }
    find_claims(sheet, headers_of(reader, sheet, role), claims);
    return claims[0];
}

caprecap_status cr_refuse_twins(cr_reader *reader, const cr_sheet *sheet, const char *name)
{
    return cr_refuse_at(reader, CR_REPEATED_NAME, (cr_spot){.line = sheet->header_line, .column = name},
                        "two columns are named '%.60s'; change the header of one", name);
}

caprecap_status cr_named_column(cr_reader *reader, const cr_sheet *sheet, const cr_option *option, const char *name,
                                size_t *column)
{
    cr_nearest nearest = {.word = name};

    *column = CR_NONE;
    for (int loose = 0; loose < 2 && *column == CR_NONE; loose++) {
        for (size_t c = 0; c < sheet->column_count; c++) {
            if (loose ? cr_same_header(sheet->columns[c].name, name) : cr_same(sheet->columns[c].name, name)) {
                if (*column != CR_NONE) {
                    return cr_refuse_twins(reader, sheet, name);
                }
                *column = c;
            }
        }
    }
    *column = *column != CR_NONE ? *column : numbered_column(sheet, option, name);
    if (*column != CR_NONE) {
        return CAPRECAP_OK;
    }
    for (size_t c = 0; c < sheet->column_count; c++) {
        cr_nearest_offer(&nearest, sheet->columns[c].name);
    }
    return cr_refuse(reader, CR_MISSING_COLUMN, 0,
                     "--%s names the column '%.60s', which is not there; %sthe columns are %s", option->name, name,
                     cr_nearest_hint(&nearest).text, cr_list_headers(reader, sheet));
}

static caprecap_status refuse_rivals(cr_reader *reader, const cr_sheet *sheet, cr_role role, const size_t claims[2])
{
    const cr_option *option = roles[role].option;
    const char *names[2] = {sheet->columns[claims[0]].name, sheet->columns[claims[1]].name};
    const char *advice[2];

    if (cr_same_header(names[0], names[1])) {
        return cr_refuse_twins(reader, sheet, names[0]);
    }
    for (size_t i = 0; i < 2; i++) {
        advice[i] = option != NULL ? cr_suggest(reader, option, "%s", names[i])
                                   : cr_suggest(reader, &cr_data_option_rename, "%s=other", names[1 - i]);
    }
    const bool are_nested = cr_names_sessions(names[0]) && cr_same_header(names[1], "year");
    return cr_refuse_at(
        reader, CR_AMBIGUOUS_COLUMN, (cr_spot){.line = sheet->header_line, .column = names[0]},
        "both '%.60s' and '%.60s' could be the column '%s'; give %s for the first, or %s for the second%s%s", names[0],
        names[1], roles[role].names[0], advice[0], advice[1],
        are_nested ? ", or if the first starts again each year, " : "",
        are_nested ? cr_suggest(reader, option, "%s,%s", names[1], names[0]) : "");
}

caprecap_status cr_take_role(cr_reader *reader, cr_sheet *sheet, cr_role role, size_t *column)
{
    caprecap_status status = CAPRECAP_OK;
    size_t claims[2];

    if (name_given(reader, role) != NULL) {
        status = cr_named_column(reader, sheet, roles[role].option, name_given(reader, role), column);
    } else {
        find_claims(sheet, headers_of(reader, sheet, role), claims);
        *column = claims[0];
        status = claims[1] == CR_NONE ? CAPRECAP_OK : refuse_rivals(reader, sheet, role, claims);
    }
    if (*column != CR_NONE) {
        sheet->columns[*column].used = true;
    }
    return status;
}

caprecap_status cr_require_role(cr_reader *reader, cr_sheet *sheet, cr_role role, size_t *column)
{
    const caprecap_status status = cr_take_role(reader, sheet, role, column);

    if (status != CAPRECAP_OK || *column != CR_NONE) {
        return status;
    }
    return cr_refuse(reader, CR_MISSING_COLUMN, sheet->header_line,
                     "there is no column '%s' among %s; say which it is with --%s", roles[role].names[0],
                     cr_list_headers(reader, sheet),
                     (roles[role].option != NULL ? roles[role].option : &cr_data_option_rename)->name);
}

size_t cr_numbered_header(const char *header, char letter)
{
    size_t occasion = 0;
    bool lettered = false;

    for (; *header != '\0'; header++) {
        if (cr_is_digit(*header) && lettered && occasion <= CR_MOST_COLUMNS) {
            occasion = 10 * occasion + (size_t)(*header - '0');
        } else if (cr_lower(*header) == letter && !lettered) {
            lettered = true;
        } else if (cr_is_letter(*header) || cr_is_digit(*header) || (unsigned char)*header >= 0x80) {
            return 0;
        }
    }
    return occasion;
}
