/* Takes a command line apart: words, the command's own options, and settings for the library. */
#include <stdlib.h>
#include <string.h>

#include "command.h"

enum { JSON, CSV, OUTPUT, PLOT, REPORT, TITLE, TRUTH, HELP, VERSION };

static const own_option own_options[] = {
    [JSON] = {"json", NULL, "write the whole result as JSON, the form in which to keep it"},
    [CSV] = {"csv", "TABLE", "write one table of the result as CSV, such as 'estimates'"},
    [OUTPUT] = {"output", "FILE", "write to this file and not to standard output"},
    [PLOT] = {"plot", "[NAME=]FILE.svg", "also draw a plot; may be repeated"},
    [REPORT] = {"report", "FILE.html", "also write a page with the data, method, tables and plots"},
    [TITLE] = {"title", "TEXT", "head the text and the report with this"},
    [TRUTH] = {"truth", "FILE", "with 'simulate': also write the real numbers, or true values"},
    [HELP] = {"help", NULL, "explain the command or method before it"},
    [VERSION] = {"version", NULL, "print the version"},
};

const own_option *own_option_at(size_t index)
{
    return index < COUNT(own_options) ? &own_options[index] : NULL;
}

static const own_option *find_own(const char *name)
{
    for (size_t i = 0; i < COUNT(own_options); i++) {
        if (strcmp(own_options[i].name, name) == 0) {
            return &own_options[i];
        }
    }
    return NULL;
}

static outcome set_own(cli_request *request, const own_option *option, const char *value)
{
    bool *const flags[COUNT(own_options)] = {
        [JSON] = &request->json, [HELP] = &request->help, [VERSION] = &request->version};
    const char **const texts[COUNT(own_options)] = {
        [CSV] = &request->csv,       [OUTPUT] = &request->output, [PLOT] = &request->plots[request->plot_count],
        [REPORT] = &request->report, [TITLE] = &request->title,   [TRUTH] = &request->truth};
    const size_t index = (size_t)(option - own_options);

    if (flags[index] != NULL) {
        *flags[index] = true;
        return value == NULL ? DONE : fail(MISUSED, "--%s takes no value; write it alone", option->name);
    }
    if (value == NULL || *value == '\0') {
        return fail(MISUSED, "--%s has no value; write --%s %s", option->name, option->name, option->value);
    }
    if (*texts[index] != NULL) {
        return fail(MISUSED, "--%s is given twice; keep one", option->name);
    }
    *texts[index] = value;
    request->plot_count += index == PLOT;
    return DONE;
}

static bool is_long_option(const char *word)
{
    return strncmp(word, "--", 2) == 0;
}

/* Reads "--name", "--name value" or "--name=value", and leaves `at` on its last word. */
static outcome parse_option(cli_request *request, char ***at, char *name)
{
    const char *word = **at + 2;
    const size_t length = strcspn(word, "=");
    const char *value = word[length] == '=' ? word + length + 1 : NULL;

    memcpy(name, word, length);
    const own_option *own = find_own(name);
    const char *next = (*at)[1];
    if (value == NULL && (own == NULL || own->value != NULL) && next != NULL && !is_long_option(next)) {
        value = *++*at;
    }
    if (own != NULL) {
        return set_own(request, own, value);
    }
    request->settings[request->setting_count++] = (cli_setting){name, value};
    return DONE;
}

static bool make_room(cli_request *request)
{
    size_t count = 1;
    size_t bytes = 1;

    for (; request->line[count] != NULL; count++) {
        bytes += strlen(request->line[count]) + 1;
    }
    request->names = calloc(bytes, 1);
    request->words = calloc(count, sizeof *request->words);
    request->settings = calloc(count, sizeof *request->settings);
    request->plots = calloc(count, sizeof *request->plots);
    return request->names != NULL && request->words != NULL && request->settings != NULL && request->plots != NULL;
}

outcome parse_request(char **line, cli_request *request)
{
    outcome status = DONE;
    bool only_words = false;

    request->line = line;
    if (!make_room(request)) {
        return fail_memory();
    }
    char *name = request->names;
    for (char **at = line + 1; *at != NULL && status == DONE; at++) {
        const char *word = *at;
        if (only_words || word[0] != '-' || word[1] == '\0') {
            request->words[request->word_count++] = word;
        } else if (strcmp(word, "--") == 0) {
            only_words = true;
        } else if (is_long_option(word)) {
            status = parse_option(request, &at, name);
            name += strlen(name) + 1;
        } else if (strcmp(word, "-h") == 0) {
            request->help = true;
        } else {
            status =
                fail(MISUSED, "'%.60s' is no option; options have two dashes and a full name, as --output has", word);
        }
    }
    return status;
}

bool has_option(const char *subject, const char *name)
{
    caprecap_result *result = NULL;
    bool listed = false;

    if (subject != NULL) {
        caprecap_methods(subject, &result, NULL);
    }
    const caprecap_table *options = caprecap_result_table(result, "options");
    for (size_t row = 0; row < caprecap_table_row_count(options); row++) {
        listed |= strcmp(caprecap_table_texts(options, "name")[row], name) == 0;
    }
    caprecap_result_free(result);
    return listed;
}

/* The library checks the settings, but cannot know of the command's own options. */
outcome check_settings(const cli_request *request, const char *subject)
{
    for (size_t i = 0; i < request->setting_count; i++) {
        const char *name = request->settings[i].name;
        for (size_t j = 0; j < COUNT(own_options); j++) {
            if (is_slip(name, own_options[j].name) && !caprecap_is_data_option(name) && !has_option(subject, name)) {
                return fail(MISUSED, "there is no option --%s; did you mean --%s?", name, own_options[j].name);
            }
        }
        if (request->settings[i].value == NULL) {
            return fail(MISUSED, "--%.60s has no value; write one after it, or see --help for the options", name);
        }
    }
    return DONE;
}

void free_request(cli_request *request)
{
    free(request->names);
    free(request->words);
    free(request->settings);
    free(request->plots);
}
