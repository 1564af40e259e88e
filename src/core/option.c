#include "core/option.h"

#include <math.h>
#include <string.h>

#include "core/error.h"
#include "core/number.h"
#include "core/quote.h"
#include "core/words.h"

const cr_option cr_option_seed = {
    .name = "seed",
    .type = CR_OPTION_INTEGER,
    .value = "N",
    .fallback = "1",
    .least = 0,
    .most = 9007199254740991.0,
    .help = "start of the random numbers; the same seed gives the same result",
};

const cr_option cr_option_threads = {
    .name = "threads",
    .type = CR_OPTION_INTEGER,
    .value = "N",
    .fallback = "0",
    .least = 0,
    .most = 256,
    .help = "the most threads to use, or 0 for one on each core; it never changes the result",
};

const cr_option cr_option_title = {
    .name = "title",
    .type = CR_OPTION_TEXT,
    .value = "TEXT",
    .help = "a heading for the text and the report",
};

const cr_option *cr_option_find(cr_option_list known, const char *name)
{
    for (; known != NULL && *known != NULL; known++) {
        if (cr_is_option_name(name, (*known)->name)) {
            return *known;
        }
    }
    return NULL;
}

/* The place of a word among "a|b|c", whatever its case; -1 if it is not there. */
static int place_among(const char *choices, const char *word)
{
    for (int place = 0;; place++) {
        const size_t length = strcspn(choices, "|");
        size_t same = 0;
        while (same < length && cr_lower(choices[same]) == cr_lower(word[same])) {
            same++;
        }
        if (same == length && word[same] == '\0') {
            return place;
        }
        if (choices[length] == '\0') {
            return -1;
        }
        choices += length + 1;
    }
}

static caprecap_status refuse_choice(const cr_option *option, const char *value, caprecap_error **error)
{
    cr_arena arena = {0};
    cr_text all = {0};
    cr_nearest nearest = {.word = value};
    const cr_list choices = cr_split(&arena, option->value, "|");

    for (size_t i = 0; i < choices.count; i++) {
        cr_nearest_offer(&nearest, choices.items[i]);
        cr_text_add_item(&all, choices.items[i]);
    }
    const caprecap_status status =
        arena.failed || all.failed ? cr_fail_memory(error)
                                   : cr_fail(error, CR_BAD_OPTION, "--%s cannot be '%.60s'; %sit takes one of: %s",
                                             option->name, value, cr_nearest_hint(&nearest).text, cr_text_string(&all));
    cr_text_free(&all);
    cr_arena_free(&arena);
    return status;
}

static caprecap_status check_value(const cr_option *option, const char *value, caprecap_error **error)
{
    double number = 0;

    if (option->type == CR_OPTION_TEXT) {
        return CAPRECAP_OK;
    }
    if (option->type == CR_OPTION_CHOICE) {
        return place_among(option->value, value) >= 0 ? CAPRECAP_OK : refuse_choice(option, value, error);
    }
    const bool whole = option->type == CR_OPTION_INTEGER;
    if (cr_parse_number(value, &number) && number >= option->least && number <= option->most &&
        (!whole || number == floor(number))) {
        return CAPRECAP_OK;
    }
    return cr_fail(error, CR_BAD_OPTION, "--%s cannot be '%.60s'; give a %snumber from %s to %s", option->name, value,
                   whole ? "whole " : "", cr_exact(option->least).text, cr_exact(option->most).text);
}

static caprecap_status refuse_name(const char *name, cr_option_list known, cr_option_list elsewhere,
                                   const char *subject, caprecap_error **error)
{
    const cr_option_list lists[] = {known, elsewhere};
    cr_nearest nearest = {.word = name};

    if (cr_option_find(elsewhere, name) != NULL) {
        return cr_fail(error, CR_UNKNOWN_OPTION,
                       "--%s says how to read the data, and is no option of '%s'; give it where the dataset is made",
                       name, subject);
    }
    for (size_t i = 0; i < CR_COUNT(lists); i++) {
        for (cr_option_list at = lists[i]; at != NULL && *at != NULL; at++) {
            cr_nearest_offer(&nearest, (*at)->name);
        }
    }
    const bool near = nearest.best != NULL;
    return cr_fail(error, CR_UNKNOWN_OPTION, "'%s' has no option --%.60s; %s%s%s'caprecap methods %s' lists them",
                   subject, name, near ? "did you mean --" : "", near ? nearest.best : "", near ? "? " : "", subject);
}

caprecap_status cr_options_check(const caprecap_options *options, cr_option_list known, cr_option_list elsewhere,
                                 const char *subject, caprecap_error **error)
{
    for (size_t i = 0; options != NULL && i < options->count; i++) {
        const cr_setting *setting = &options->settings[i];
        const cr_option *option =
            cr_same(setting->name, cr_option_title.name) ? &cr_option_title : cr_option_find(known, setting->name);
        const caprecap_status status = option == NULL ? refuse_name(setting->name, known, elsewhere, subject, error)
                                                      : check_value(option, setting->value, error);
        if (status != CAPRECAP_OK) {
            return status;
        }
    }
    return CAPRECAP_OK;
}

caprecap_status cr_options_select(caprecap_options *options, const caprecap_options *source, cr_option_list list,
                                  bool listed, caprecap_error **error)
{
    caprecap_status status = CAPRECAP_OK;

    for (size_t i = 0; source != NULL && i < source->count && status == CAPRECAP_OK; i++) {
        if ((cr_option_find(list, source->settings[i].name) != NULL) == listed) {
            status = caprecap_options_set(options, source->settings[i].name, source->settings[i].value, error);
        }
    }
    return status;
}

const char *cr_option_nth(const caprecap_options *options, const cr_option *option, size_t index)
{
    for (size_t i = 0; options != NULL && i < options->count; i++) {
        if (strcmp(options->settings[i].name, option->name) == 0 && index-- == 0) {
            return options->settings[i].value;
        }
    }
    return NULL;
}

bool cr_option_given(const caprecap_options *options, const cr_option *option)
{
    return cr_option_nth(options, option, 0) != NULL;
}

const char *cr_option_text(const caprecap_options *options, const cr_option *option)
{
    for (size_t i = options == NULL ? 0 : options->count; i-- > 0;) {
        if (strcmp(options->settings[i].name, option->name) == 0) {
            return options->settings[i].value;
        }
    }
    return option->fallback;
}

double cr_option_number(const caprecap_options *options, const cr_option *option)
{
    const char *text = cr_option_text(options, option);
    double number = NAN;

    return text != NULL && cr_parse_number(text, &number) ? number : NAN;
}

int cr_option_choice(const caprecap_options *options, const cr_option *option)
{
    const char *text = cr_option_text(options, option);
    return text == NULL ? -1 : place_among(option->value, text);
}

bool cr_option_is(const caprecap_options *options, const cr_option *option, const char *word)
{
    const char *text = cr_option_text(options, option);
    return text != NULL && place_among(word, text) == 0;
}

caprecap_status cr_parse_numbers(cr_arena *arena, const char *name, const char *text, double **numbers, size_t *count,
                                 caprecap_error **error)
{
    const cr_list list = cr_split(arena, text, ", \t");

    *count = list.count;
    *numbers = cr_doubles(arena, list.count);
    if (list.count == 0 || *numbers == NULL) {
        return cr_fail_memory(error);
    }
    for (size_t i = 0; i < list.count; i++) {
        if (!cr_parse_number(list.items[i], &(*numbers)[i])) {
            return cr_fail(error, CR_BAD_OPTION,
                           "--%s: value %zu, '%.60s', is not a number; give numbers with commas between them", name,
                           i + 1, list.items[i]);
        }
    }
    return CAPRECAP_OK;
}

void cr_options_describe(cr_option_list list, caprecap_table *table)
{
    static const char *const types[] = {"text", "choice", "number", "integer"};

    for (; list != NULL && *list != NULL; list++) {
        cr_table_add_row(table);
        cr_set_text(table, "name", (*list)->name);
        cr_set_text(table, "type", types[(*list)->type]);
        cr_set_text(table, "value", (*list)->value);
        cr_set_text(table, "default", (*list)->fallback);
        cr_set_boolean(table, "repeatable", (*list)->repeatable);
        cr_set_text(table, "help", (*list)->help);
    }
}

void cr_options_write(const caprecap_options *options, cr_text *line)
{
    for (size_t i = 0; options != NULL && i < options->count; i++) {
        const cr_setting *setting = &options->settings[i];
        if (!cr_same(setting->name, cr_option_threads.name) && !cr_same(setting->name, cr_option_title.name)) {
            cr_text_printf(line, "%s--%s ", line->length > 0 ? " " : "", setting->name);
            cr_add_word_of_fit(line, setting->value);
        }
    }
}
