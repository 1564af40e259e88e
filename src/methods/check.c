/* What a method takes: its options, and its kind of data. */
#include "core/quote.h"
#include "core/words.h"
#include "data/coding.h"
#include "data/events.h"
#include "data/options.h"
#include "data/reduce.h"
#include "formula/parameter.h"
#include "methods/counts.h"
#include "methods/method.h"

cr_method_options cr_options_of(const cr_method *method)
{
    static const cr_option *const common[] = {&cr_option_level, &cr_option_seed, &cr_option_threads, NULL};
    const cr_option_list lists[] = {method->takes_counts ? cr_count_options : NULL, method->options, common};
    cr_method_options all = {{NULL}};
    size_t count = 0;

    for (const cr_parameter_spec *spec = method->parameters; spec != NULL && spec->name != NULL; spec++) {
        all.list[count] = spec->formula;
        count += spec->formula != NULL;
    }
    for (size_t i = 0; i < CR_COUNT(lists); i++) {
        for (cr_option_list at = lists[i]; at != NULL && *at != NULL && count + 1 < CR_COUNT(all.list); at++) {
            all.list[count++] = *at;
        }
    }
    return all;
}

caprecap_status cr_method_check_options(const cr_method *method, const caprecap_options *options,
                                        caprecap_error **error)
{
    const cr_method_options known = cr_options_of(method);
    const bool takes_formula = cr_option_find(known.list, "formula") != NULL;

    for (size_t i = 0; takes_formula && options != NULL && i < options->count; i++) {
        const cr_setting *setting = &options->settings[i];
        if (*cr_skip_blanks(setting->value) == '~' && cr_option_find(known.list, setting->name) == NULL &&
            !cr_same(setting->name, cr_option_title.name)) {
            return cr_fail(
                error, CR_UNKNOWN_OPTION,
                "'%s' has no option --%.60s, since the description names its parameters; write --formula %s",
                method->name, setting->name,
                cr_quoted("%s ~ %s", setting->name, cr_skip_blanks(cr_skip_blanks(setting->value) + 1)).text);
        }
    }
    return cr_options_check(options, known.list, cr_data_options, method->name, error);
}

/* The methods that suit data of this coding best. */
static const char *fitting_methods(const caprecap_dataset *data)
{
    switch (data->coding) {
    case CR_CAPTURES:
        return data->events != NULL              ? "'multistate'"
               : data->kind == CR_DATA_HISTORIES ? "a method such as 'cjs'"
                                                 : "one that 'caprecap describe' lists";
    case CR_PAIRS:
        if (cr_first_recaptured(data) == NULL) {
            return cr_first_unwatched_death(data) != NULL ? "'recovery'" : "'recovery' or 'known-fate'";
        }
        return cr_first_unwatched_death(data) != NULL ? "'live-dead'" : "'known-fate' or 'live-dead'";
    case CR_FATE_COUNTS:
        return "'known-fate'";
    case CR_NESTS:
        return "'nest'";
    case CR_TAGS:
        break;
    }
    return "'double-tag'";
}

static caprecap_status refuse_coding(const cr_method *method, const caprecap_dataset *data, caprecap_error **error)
{
    const bool are_captures = data->coding == CR_CAPTURES && data->kind == CR_DATA_HISTORIES;
    const char *coding = are_captures ? cr_coding_name(method->coding) : NULL;

    return cr_fail(error, CR_UNSUITABLE_DATA, "'%s' needs %s, and these data %s %s; use %s%s%s", method->name,
                   cr_coding_words(method->coding), coding != NULL ? "were read as" : "are",
                   data->kind == CR_DATA_HISTORIES ? cr_coding_words(data->coding) : cr_kind_words(data->kind),
                   fitting_methods(data), coding != NULL ? ", or read them with --coding " : "",
                   coding != NULL ? coding : "");
}

caprecap_status cr_method_check_data(const cr_method *method, const caprecap_dataset *data, caprecap_error **error)
{
    if (data->coding != method->coding && !(data->coding == CR_FATE_COUNTS && method->takes_fate_counts)) {
        return refuse_coding(method, data, error);
    }
    if (!cr_kind_reduces(data->kind, method->needs)) {
        return cr_fail(error, CR_UNSUITABLE_DATA,
                       "'%s' needs %s%s, and these data are %s; 'caprecap describe' lists the methods that they allow",
                       method->name, cr_kind_words(method->needs),
                       method->needs == CR_DATA_HISTORIES ? "" : " or capture histories", cr_kind_words(data->kind));
    }
    if (data->catches_only && !method->takes_catches) {
        return cr_fail(error, CR_UNSUITABLE_DATA,
                       "'%s' needs recaptures, and this tally has no counts under 'recaptured'; add that column or "
                       "--rename one, or if the animals were taken out, use 'removal'",
                       method->name);
    }
    if (cr_sampled_occasions(data) < method->least_occasions) {
        return cr_fail(error, CR_TOO_FEW_OCCASIONS,
                       "'%s' needs at least %zu occasions, and these data have %zu; 'caprecap describe' lists the "
                       "methods that they allow",
                       method->name, method->least_occasions, cr_sampled_occasions(data));
    }
    if (method->most_occasions > 0 && data->occasions > method->most_occasions) {
        return cr_fail(error, CR_UNSUITABLE_DATA,
                       "'%s' takes %zu occasions, and these data have %zu; choose some, as with --occasions %s",
                       method->name, method->most_occasions, data->occasions,
                       method->most_occasions == 2 ? "1,2" : "1,2,3");
    }
    if (data->events != NULL && data->coding == CR_CAPTURES && !method->takes_events) {
        const cr_history *first = cr_first_with_state(data);
        return cr_fail_at(error, CR_UNSUITABLE_DATA, cr_history_spot(data, first, NULL),
                          "%s: these data have states, which '%s' cannot allow for; use 'multistate', or read them "
                          "with --states pool to make every state a plain capture",
                          cr_history_place(data, first).text, method->name);
    }
    const cr_history *dotted = method->takes_dots ? NULL : cr_first_dotted(data);
    if (dotted != NULL) {
        return cr_fail_at(
            error, CR_UNSUITABLE_DATA, cr_history_spot(data, dotted, NULL),
            "%s: a dot says that this animal could not have been caught, which '%s' cannot allow for; use "
            "'cjs' or 'huggins', or leave out that occasion with --occasions",
            cr_history_place(data, dotted).text, method->name);
    }
    return method->check == NULL ? CAPRECAP_OK : method->check(data, error);
}
