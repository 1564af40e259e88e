#include "core/options.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/error.h"
#include "core/number.h"
#include "core/quote.h"
#include "core/words.h"

static const char *without_dashes(const char *name)
{
    return strncmp(name, "--", 2) == 0 ? name + 2 : name;
}

static char hyphenated(char c)
{
    return (char)(c == '_' || c == '.' ? '-' : c);
}

bool cr_is_option_name(const char *given, const char *name)
{
    given = without_dashes(given);
    while (*name != '\0' && hyphenated(*given) == *name) {
        given++;
        name++;
    }
    return *given == '\0' && *name == '\0';
}

caprecap_status caprecap_options_new(caprecap_options **options, caprecap_error **error)
{
    if (options == NULL) {
        return cr_fail_null(error, __func__, "options");
    }
    *options = calloc(1, sizeof **options);
    return *options == NULL ? cr_fail_memory(error) : CAPRECAP_OK;
}

void caprecap_options_free(caprecap_options *options)
{
    if (options != NULL) {
        cr_arena_free(&options->arena);
        free(options);
    }
}

static caprecap_status add_setting(caprecap_options *options, const char *name, size_t name_length, const char *value,
                                   caprecap_error **error)
{
    char *kept_name = cr_substring(&options->arena, name, name_length);
    const char *kept_value = cr_string(&options->arena, value);

    if (kept_name == NULL || kept_value == NULL ||
        !cr_grow(&options->arena, &options->settings, &options->capacity, options->count + 1, sizeof(cr_setting))) {
        return cr_fail_memory(error);
    }
    for (char *at = kept_name; *at != '\0'; at++) {
        *at = hyphenated(*at);
    }
    options->settings[options->count++] = (cr_setting){kept_name, kept_value};
    return CAPRECAP_OK;
}

caprecap_status caprecap_options_set(caprecap_options *options, const char *name, const char *value,
                                     caprecap_error **error)
{
    if (options == NULL || name == NULL) {
        return cr_fail_null(error, __func__, options == NULL ? "options" : "name");
    }
    if (value != NULL) {
        name = without_dashes(name);
        return add_setting(options, name, strlen(name), value, error);
    }
    size_t kept = 0;
    for (size_t i = 0; i < options->count; i++) {
        if (!cr_is_option_name(name, options->settings[i].name)) {
            options->settings[kept++] = options->settings[i];
        }
    }
    options->count = kept;
    return CAPRECAP_OK;
}

caprecap_status caprecap_options_set_number(caprecap_options *options, const char *name, double value,
                                            caprecap_error **error)
{
    if (name != NULL && !isfinite(value)) {
        return cr_fail(error, CR_BAD_OPTION, "--%s is %s; give a finite number", without_dashes(name),
                       cr_shown(value).text);
    }
    return caprecap_options_set(options, name, cr_exact(value).text, error);
}

/* Reads words up to the next "--name", joined by one blank and without their quotes. NULL if a quote is left open. */
static const char *read_value(const char *at, cr_text *value)
{
    while (*at != '\0') {
        if (*at == '"' || *at == '\'') {
            const char *end = strchr(at + 1, *at);
            if (end == NULL) {
                return NULL;
            }
            cr_text_add_bytes(value, at + 1, (size_t)(end - at - 1));
            at = end + 1;
        } else if (cr_is_blank(*at)) {
            at = cr_skip_blanks(at);
            if (*at == '\0' || strncmp(at, "--", 2) == 0) {
                break;
            }
            cr_text_add(value, value->bytes != NULL ? " " : "");
        } else {
            cr_text_add_char(value, *at++);
        }
    }
    return at;
}

/* Reads "--name value" or "--name=value", and moves past it. */
static caprecap_status read_setting(caprecap_options *options, const char **line, caprecap_error **error)
{
    caprecap_status status = CAPRECAP_OK;
    cr_text value = {0};
    const char *name = without_dashes(*line);
    const size_t length = strcspn(name, "= \t\r\n");
    const int shown = length < 60 ? (int)length : 60;

    if (name == *line || length == 0) {
        return cr_fail(error, CR_BAD_OPTION, "'%.60s' is no option; write options as --name value", *line);
    }
    const char *start = name[length] == '=' ? name + length + 1 : name + length;
    *line = read_value(start, &value);
    if (*line == NULL) {
        status = cr_fail(error, CR_BAD_OPTION, "a quote in the value of --%.*s is never closed; close it", shown, name);
    } else if (value.failed) {
        status = cr_fail_memory(error);
    } else if (value.bytes == NULL) {
        status = cr_fail(error, CR_BAD_OPTION, "--%.*s has no value; write one after it", shown, name);
    } else {
        status = add_setting(options, name, length, value.bytes, error);
    }
    cr_text_free(&value);
    return status;
}

caprecap_status caprecap_options_parse(caprecap_options *options, const char *line, caprecap_error **error)
{
    if (options == NULL || line == NULL) {
        return cr_fail_null(error, __func__, options == NULL ? "options" : "line");
    }
    const size_t before = options->count;
    for (line = cr_skip_blanks(line); line != NULL && *line != '\0';) {
        const caprecap_status status = read_setting(options, &line, error);
        if (status != CAPRECAP_OK) {
            options->count = before;
            return status;
        }
    }
    return CAPRECAP_OK;
}

caprecap_status cr_options_parse_fit(caprecap_options *options, const char *line, const char **method,
                                     caprecap_error **error)
{
    line = cr_skip_blanks(line);
    const size_t length = strcspn(line, " \t\r\n");
    *method = cr_substring(&options->arena, line, length);
    return *method == NULL ? cr_fail_memory(error) : caprecap_options_parse(options, line + length, error);
}

void cr_setting_write(const cr_setting *setting, cr_text *line)
{
    const char joint = strncmp(setting->value, "--", 2) == 0 ? '=' : ' '; /* Or it would pass for the next option. */

    cr_text_printf(line, "%s--%s%c", line->length > 0 ? " " : "", setting->name, joint);
    cr_add_word_of_command(line, setting->value);
}

void caprecap_options_set_progress(caprecap_options *options, caprecap_progress progress, void *context)
{
    if (options != NULL) {
        options->progress = progress;
        options->progress_context = context;
    }
}

bool cr_progress(const caprecap_options *options, double done)
{
    return options == NULL || options->progress == NULL || options->progress(options->progress_context, done) == 0;
}
