#include "data/read/covariates.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/number.h"
#include "core/words.h"
#include "data/read/values.h"

typedef struct level {
    const char *text;
    size_t number;
    double value; /* Where every level is a number; otherwise 0. */
} level;

static int compare_levels(const void *first, const void *second)
{
    const level *a = first;
    const level *b = second;

    return a->value != b->value ? (a->value > b->value) - (a->value < b->value) : strcmp(a->text, b->text);
}

bool cr_sort_levels(cr_covariate *covariate, const cr_index *texts, cr_arena *arena)
{
    level *levels = cr_alloc(texts->arena, texts->count, sizeof *levels);
    double *places = cr_doubles(texts->arena, texts->count);
    bool numbers = true;

    covariate->levels = cr_alloc(arena, texts->count, sizeof *covariate->levels);
    if (levels == NULL || places == NULL || covariate->levels == NULL) {
        return false;
    }
    for (size_t i = 0; i < texts->count; i++) {
        levels[i] = (level){cr_index_key(texts, i), i, 0};
        numbers = numbers && cr_parse_number(levels[i].text, &levels[i].value);
    }
    for (size_t i = 0; !numbers && i < texts->count; i++) {
        levels[i].value = 0;
    }
    qsort(levels, texts->count, sizeof *levels, compare_levels);
    for (size_t i = 0; i < texts->count; i++) {
        covariate->levels[i] = cr_string(arena, levels[i].text);
        places[levels[i].number] = (double)i;
    }
    covariate->level_count = texts->count;
    for (size_t i = 0; i < covariate->count; i++) {
        covariate->values[i] = isnan(covariate->values[i]) ? NAN : places[(size_t)covariate->values[i]];
    }
    return !arena->failed;
}

typedef struct column_survey {
    size_t numbers;
    cr_repairs texts;
    cr_repairs gaps; /* Other ways than NA of writing one. */
    const char *first_text;
    cr_repairs grouped; /* Numbers with marks between their thousands. */
    const char *first_grouped;
    bool any_mark[2];    /* Some number has a point, or a comma, */
    bool any_decimal[2]; /* and in some it cannot part thousands. */
    bool any_hundreds;   /* Some has three or more digits, and no mark. */
} column_survey;

static void note_marks(column_survey *survey, const char *cell)
{
    size_t lead = *cell == '-';
    double whole = 0;

    while (cr_is_digit(cell[lead])) {
        lead++;
    }
    const bool comma = cell[lead] == ',';

    if (!comma && cell[lead] != '.') {
        survey->any_hundreds |= lead >= 3;
    } else if (!survey->any_decimal[comma]) {
        survey->any_mark[comma] = true;
        survey->any_decimal[comma] = !cr_read_thousands(cell, comma ? "," : ".", &whole);
    }
}

/* A last mark that is unlike the first is the decimal one. */
static void note_grouped(column_survey *survey, const char *cell, size_t line)
{
    const char first = cell[strspn(cell, "-0123456789")];

    survey->first_grouped = survey->grouped.count == 0 ? cell : survey->first_grouped;
    cr_note_repair(&survey->grouped, line);
    survey->any_decimal[0] |= first != '.' && strchr(cell, '.') != NULL;
    survey->any_decimal[1] |= first != ',' && strchr(cell, ',') != NULL;
}

/* The cell of rows[i]. A log's rows come in no order, so it asks ahead for a row, for its offsets, and for its text. */
static inline const char *cell_at(const cr_sheet *sheet, const uint32_t *rows, size_t i, size_t count, size_t column)
{
    if (i + 24 < count && rows[i + 24] != CR_NO_ROW && rows[i + 16] != CR_NO_ROW && rows[i + 8] != CR_NO_ROW) {
        CR_PREFETCH(&sheet->rows[rows[i + 24]]);
        CR_PREFETCH(&sheet->cells->offsets[sheet->rows[rows[i + 16]].first]);
        CR_PREFETCH(cr_cell_text(sheet, rows[i + 8], column));
    }
    return rows[i] == CR_NO_ROW ? "" : cr_cell_text(sheet, rows[i], column);
}

static column_survey read_numbers(const cr_sheet *sheet, size_t column, const uint32_t *rows, cr_covariate *covariate)
{
    enum { ENOUGH_TEXTS = 100 };
    column_survey survey = {0};

    for (size_t i = 0; i < covariate->count && survey.texts.count < ENOUGH_TEXTS; i++) {
        const char *cell = cell_at(sheet, rows, i, covariate->count, column);
        if (cr_cell_number(sheet, cell, &covariate->values[i])) {
            survey.numbers++;
            note_marks(&survey, cell);
            continue;
        }
        if (cr_read_grouped(cell, &covariate->values[i]) || cr_read_thousands(cell, ",", &covariate->values[i])) {
            survey.numbers++;
            note_grouped(&survey, cell, cr_line(sheet, rows[i]));
            continue;
        }
        covariate->values[i] = NAN;
        if (cr_is_missing(cell)) {
            continue;
        }
        if (cr_is_gap_word(cell)) {
            cr_note_repair(&survey.gaps, cr_line(sheet, rows[i]));
        } else {
            survey.first_text = survey.texts.count == 0 ? cell : survey.first_text;
            cr_note_repair(&survey.texts, cr_line(sheet, rows[i]));
        }
    }
    return survey;
}

/* Where commas split the sheet, a spreadsheet puts quotes around "24,3". */
static column_survey read_any_numbers(cr_reader *reader, const cr_sheet *sheet, size_t column, const uint32_t *rows,
                                      cr_covariate *covariate)
{
    const column_survey survey = read_numbers(sheet, column, rows, covariate);
    const char *comma = survey.texts.count > 0 && sheet->separator == ',' ? strchr(survey.first_text, ',') : NULL;
    cr_sheet unsplit = *sheet;

    if (comma == NULL) {
        return survey;
    }
    unsplit.separator = CR_NOT_SPLIT;
    const column_survey again = read_numbers(&unsplit, column, rows, covariate);
    if (again.texts.count == 0) {
        cr_warn_of_repairs(reader, CR_DECIMAL_COMMA, (cr_repairs){1, survey.texts.line, covariate->name},
                           "the comma in '%.60s', and any other in the column '%.60s', was read as a decimal point",
                           survey.first_text, covariate->name);
    }
    return again;
}

/* Beside 995,5, the number 1.250 is 1250; beside 995.5, so is 1,250. Beside 980 it may be. */
static void settle_thousands(cr_reader *reader, const cr_sheet *sheet, size_t column, const uint32_t *rows,
                             const column_survey *survey, cr_covariate *covariate)
{
    const bool comma = survey->any_mark[1] && !survey->any_decimal[1];
    const char *mark = comma ? "," : ".";
    const bool is_proved = survey->any_decimal[!comma];
    cr_repairs marked = {.column = sheet->columns[column].name};
    const char *first = "";

    if (!survey->any_mark[comma] || survey->any_decimal[comma] || sheet->separator == ',' ||
        (!is_proved && (!survey->any_hundreds || (!comma && sheet->separator == CR_NOT_SPLIT)))) {
        return;
    }
    for (size_t i = 0; i < covariate->count; i++) {
        const char *cell = cell_at(sheet, rows, i, covariate->count, column);
        double whole = 0;
        if (cr_read_thousands(cell, mark, &whole)) {
            covariate->values[i] = is_proved ? whole : covariate->values[i];
            first = marked.count == 0 ? cell : first;
            cr_note_repair(&marked, cr_line(sheet, rows[i]));
        }
    }
    cr_warn_of_repairs(reader, CR_AMBIGUOUS_NUMBER, marked,
                       is_proved ? "the mark in '%.60s' was read as parting thousands, since others in '%.60s' have "
                                   "another for decimals; if that is wrong, write them alike"
                                 : "the mark in '%.60s' was read as a decimal one, though others in '%.60s' are in the "
                                   "hundreds; if it parts thousands, remove it",
                       first, marked.column);
}

static bool read_texts(const cr_sheet *sheet, size_t column, const uint32_t *rows, cr_covariate *covariate,
                       cr_arena *arena)
{
    cr_arena scratch = {0};
    cr_index texts = {.arena = &scratch};

    for (size_t i = 0; i < covariate->count && !scratch.failed; i++) {
        const char *cell = cell_at(sheet, rows, i, covariate->count, column);
        covariate->values[i] = cr_is_missing(cell) ? NAN : (double)cr_index_add(&texts, cell, strlen(cell));
    }
    const bool done = !scratch.failed && cr_sort_levels(covariate, &texts, arena);
    cr_arena_free(&scratch);
    return done;
}

/* The same but for case, or a full stop at the end. */
static bool are_alike(const char *a, const char *b)
{
    while (*a != '\0' && cr_lower(*a) == cr_lower(*b)) {
        a++;
        b++;
    }
    return *a == *b || (*a == '\0' && cr_same(b, ".")) || (*b == '\0' && cr_same(a, "."));
}

/* A column with more levels than these is rather one of notes. */
static void warn_of_alike_levels(cr_reader *reader, const cr_covariate *covariate)
{
    enum { MOST_COMPARED = 100 };

    for (size_t i = 0; covariate->level_count <= MOST_COMPARED && i < covariate->level_count; i++) {
        for (size_t j = 0; j < i; j++) {
            if (are_alike(covariate->levels[i], covariate->levels[j])) {
                cr_warn_about(&reader->warnings, CR_SIMILAR_LABELS, (cr_spot){.column = covariate->name},
                              "'%.60s' and '%.60s' are different values of '%.60s'; if they are one, spell them alike",
                              covariate->levels[j], covariate->levels[i], covariate->name);
                return;
            }
        }
    }
}

caprecap_status cr_add_covariate(cr_reader *reader, const cr_sheet *sheet, size_t column, const uint32_t *rows)
{
    caprecap_dataset *data = reader->data;

    if (cr_column_is_empty(sheet, column)) {
        return CAPRECAP_OK;
    }
    if (data->covariates == NULL) {
        data->covariates = cr_alloc(&data->arena, sheet->column_count, sizeof *data->covariates);
    }
    cr_covariate covariate = {.name = cr_string(&data->arena, sheet->columns[column].name),
                              .count = data->history_count,
                              .values = cr_doubles(&data->arena, data->history_count)};
    if (data->arena.failed || data->covariates == NULL) {
        return CAPRECAP_ERROR_MEMORY;
    }
    const bool is_text = sheet->columns[column].is_text;
    const column_survey survey =
        is_text ? (column_survey){0} : read_any_numbers(reader, sheet, column, rows, &covariate);
    if (survey.texts.count == 0 && !is_text) {
        settle_thousands(reader, sheet, column, rows, &survey, &covariate);
        cr_warn_of_repairs(reader, CR_AMBIGUOUS_NUMBER,
                           (cr_repairs){survey.grouped.count, survey.grouped.line, covariate.name},
                           "'%.60s' was read as a number whose thousands are parted; if it is a label, give %s",
                           survey.grouped.count > 0 ? survey.first_grouped : "",
                           cr_suggest(reader, &cr_data_option_factors, "%s", covariate.name));
        cr_warn_of_repairs(reader, CR_NOT_A_NUMBER, (cr_repairs){survey.gaps.count, survey.gaps.line, covariate.name},
                           "a cell of '%.60s' that holds no number was read as a gap", covariate.name);
    } else if (!read_texts(sheet, column, rows, &covariate, &data->arena)) {
        return cr_reader_out_of_memory(reader);
    } else if (survey.numbers > 2 * survey.texts.count) {
        cr_warn_of_repairs(reader, CR_NOT_A_NUMBER, (cr_repairs){1, survey.texts.line, covariate.name},
                           "'%.60s' is no number, so the column '%.60s' was read as labels; correct it if the column "
                           "is a measurement",
                           survey.first_text, covariate.name);
    }
    warn_of_alike_levels(reader, &covariate);
    data->covariates[data->covariate_count++] = covariate;
    return CAPRECAP_OK;
}
