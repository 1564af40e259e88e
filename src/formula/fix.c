#include "formula/fix.h"

#include <math.h>
#include <string.h>

#include "core/number.h"
#include "core/words.h"

const cr_option cr_option_fix = {
    .name = "fix",
    .value = "NAME[OCCASION]=P;...",
    .repeatable = true,
    .help = "hold a probability at a value, as in phi=0.5, p[3]=0 or p[3:5]=0; join several with ';'",
};

/* Moves past a number and the blanks after it; NULL if there is none. */
static const char *read_number(const char *at, double *value)
{
    at = cr_skip_blanks(at);
    const size_t length = cr_scan_number(at, strlen(at), value);
    return length == 0 ? NULL : cr_skip_blanks(at + length);
}

/* Reads "[3]" or "[3:5]", if it is there, and moves past it; NULL if it is malformed. */
static const char *read_occasions(const char *at, double *first, double *last)
{
    if (*at != '[') {
        return at;
    }
    at = read_number(at + 1, first);
    *last = *first;
    if (at != NULL && *at == ':') {
        at = read_number(at + 1, last);
    }
    return at != NULL && *at == ']' ? cr_skip_blanks(at + 1) : NULL;
}

static caprecap_status refuse_name(cr_job *job, const char *item, size_t count, const cr_fixable *parameters)
{
    cr_text names = {0};

    for (size_t i = 0; i < count; i++) {
        cr_text_add_item(&names, parameters[i].name);
    }
    const char *known = cr_keep_text(job->arena, &names);
    return known == NULL ? cr_fail_memory(job->error)
                         : cr_fail(job->error, CR_BAD_OPTION,
                                   "--fix %.60s: this model has no such parameter; name one of: %s", item, known);
}

static caprecap_status read_fix(cr_job *job, const char *item, size_t count, cr_fixable *parameters)
{
    const size_t length = strcspn(item, "[= \t");
    size_t which = 0;
    double value = 0;

    while (which < count &&
           (strlen(parameters[which].name) != length || strncmp(parameters[which].name, item, length) != 0)) {
        which++;
    }
    if (which == count) {
        return refuse_name(job, item, count, parameters);
    }
    const cr_fixable *parameter = &parameters[which];
    double first = (double)parameter->first + 1;
    double last = (double)parameter->end;
    const char *at = read_occasions(cr_skip_blanks(item + length), &first, &last);
    if (at == NULL || *at != '=' || !cr_parse_number(at + 1, &value) || value < 0 || value > 1) {
        return cr_fail(job->error, CR_BAD_OPTION,
                       "--fix %.60s cannot be read; write it as %s=0.5 or %s[3]=0, with a probability from 0 to 1",
                       item, parameter->name, parameter->name);
    }
    if (first != floor(first) || last != floor(last) || first > last || first <= (double)parameter->first ||
        last > (double)parameter->end) {
        return cr_fail(job->error, CR_BAD_OPTION,
                       "--fix %.60s: %s exists only at occasions %zu to %zu; name one of those", item, parameter->name,
                       parameter->first + 1, parameter->end);
    }
    for (size_t j = (size_t)first - 1; j < (size_t)last; j++) {
        parameter->values[j] = value;
    }
    return CAPRECAP_OK;
}

caprecap_status cr_read_fixes(cr_job *job, size_t count, cr_fixable *parameters)
{
    const char *text = NULL;

    for (size_t i = 0; i < count; i++) {
        parameters[i].values = cr_doubles(job->arena, job->data->occasions);
        if (parameters[i].values == NULL) {
            return cr_fail_memory(job->error);
        }
        for (size_t j = 0; j < job->data->occasions; j++) {
            parameters[i].values[j] = NAN;
        }
    }
    for (size_t nth = 0; (text = cr_option_nth(job->options, &cr_option_fix, nth)) != NULL; nth++) {
        const cr_list items = cr_split(job->arena, text, ";,");
        if (items.count == 0) {
            return cr_fail_memory(job->error);
        }
        for (size_t i = 0; i < items.count; i++) {
            const caprecap_status status =
                *items.items[i] == '\0' ? CAPRECAP_OK : read_fix(job, items.items[i], count, parameters);
            if (status != CAPRECAP_OK) {
                return status;
            }
        }
    }
    return CAPRECAP_OK;
}
