/* Writing a dataset in another form: what can be written, and what the user must be told. */
#include "core/error.h"
#include "core/result.h"
#include "core/words.h"
#include "data/coding.h"
#include "data/options.h"
#include "data/read/cells.h"
#include "data/reduce.h"
#include "data/summary.h"
#include "data/write/writer.h"

enum { LIVE = 1 << CR_CAPTURES | 1 << CR_TAGS };

/* In the order of the words of --to. */
static const struct {
    const char *name;
    cr_kind kind;
    unsigned codings; /* Those that it can hold. */
    void (*write_histories)(cr_writer *writer);
} targets[] = {
    {"ch", CR_DATA_HISTORIES, LIVE | 1U << CR_PAIRS, cr_write_ch},
    {"inp", CR_DATA_HISTORIES, ~0U, cr_write_inp},
    {"m-array", CR_DATA_M_ARRAY, LIVE, NULL},
    {"batch", CR_DATA_BATCH, LIVE, NULL},
    {"tally", CR_DATA_TALLY, LIVE, NULL},
    {"animals", CR_DATA_HISTORIES, ~(1U << CR_FATE_COUNTS), NULL},
    {"recoveries", CR_DATA_HISTORIES, 1U << CR_PAIRS, cr_write_recoveries},
    {"nests", CR_DATA_HISTORIES, 1U << CR_NESTS, cr_write_ch},
};

static bool holds(size_t target, const caprecap_dataset *data)
{
    return (targets[target].codings >> data->coding & 1) != 0;
}

static caprecap_status refuse_coding(const caprecap_dataset *data, size_t target, caprecap_error **error)
{
    cr_text forms = {0};

    for (size_t other = 0; other < CR_COUNT(targets); other++) {
        if (holds(other, data) && cr_kind_reduces(data->kind, targets[other].kind)) {
            cr_text_add_item(&forms, targets[other].name);
        }
    }
    const caprecap_status status =
        forms.failed
            ? cr_fail_memory(error)
            : cr_fail(error, CR_UNSUITABLE_DATA, "these data are %s, which --to %s cannot hold; give one of: %s",
                      cr_coding_words(data->coding), targets[target].name, cr_text_string(&forms));
    cr_text_free(&forms);
    return status;
}

static size_t target_of(const caprecap_dataset *data, const caprecap_options *options)
{
    size_t target = 0;

    if (cr_option_given(options, &cr_data_option_to)) {
        return (size_t)cr_option_choice(options, &cr_data_option_to);
    }
    if (data->coding == CR_NESTS) {
        return CR_COUNT(targets) - 1;
    }
    while (targets[target].kind != data->kind || !holds(target, data)) {
        target++;
    }
    return target;
}

/* About the memory that writing takes. */
static double size_of(const caprecap_dataset *data, size_t target)
{
    const double K = (double)data->occasions;
    const double groups = (double)data->groups;

    if (targets[target].kind == CR_DATA_HISTORIES && targets[target].write_histories != cr_write_recoveries) {
        return (double)data->history_count *
               ((cr_has_pairs(data) ? 2 * K : K) + (targets[target].write_histories == cr_write_inp ? 2 * groups : 0));
    }
    return targets[target].kind == CR_DATA_TALLY ? 0 : groups * K * K * sizeof(double);
}

static caprecap_status check_target(const caprecap_dataset *data, size_t target, caprecap_error **error)
{
    if (!holds(target, data)) {
        return refuse_coding(data, target, error);
    }
    if (!cr_kind_reduces(data->kind, targets[target].kind)) {
        return cr_fail(error, CR_UNSUITABLE_DATA,
                       "these data are %s, which holds too little to make %s; give --to tally, "
                       "or start from capture histories",
                       cr_kind_words(data->kind), cr_kind_words(targets[target].kind));
    }
    if (targets[target].kind == CR_DATA_HISTORIES && data->event_count >= sizeof CR_STATE_SYMBOLS) {
        return cr_fail(error, CR_TOO_LARGE, "there are %zu states, and a history has symbols for %zu; pool some",
                       data->event_count, sizeof CR_STATE_SYMBOLS - 1);
    }
    if (size_of(data, target) > (double)CR_MOST_BYTES) {
        return cr_fail(
            error, CR_TOO_LARGE,
            "as '%s' these data would pass the limit of %zu MB; use fewer groups or occasions, or another form",
            targets[target].name, CR_MOST_BYTES / 1000000);
    }
    return CAPRECAP_OK;
}

static void require_occasion_covariates(cr_writer *writer)
{
    for (size_t c = 0; c < writer->data->occasion_covariate_count; c++) {
        const cr_covariate *covariate = &writer->data->occasion_covariates[c];
        cr_text value = {0};
        cr_text_add(&value, covariate->name);
        for (size_t j = 0; j < covariate->count; j++) {
            cr_digits digits;
            const char *text = cr_covariate_text(covariate, j, &digits);
            cr_text_printf(&value, "%c%s", j == 0 ? '=' : ',', text == NULL ? "NA" : text);
        }
        cr_require_option(writer, &cr_data_option_occasion_covariate, &value);
    }
}

static void require_list(cr_writer *writer, const cr_option *option, const char *name, const char *const *items,
                         size_t count)
{
    cr_text value = {0};

    cr_text_printf(&value, "%s%s", name == NULL ? "" : name, name == NULL ? "" : "=");
    for (size_t i = 0; i < count; i++) {
        cr_text_printf(&value, "%s%s", i == 0 ? "" : ",", items[i]);
    }
    cr_require_option(writer, option, &value);
}

static void require_levels(cr_writer *writer, const cr_covariate *covariates, size_t count, const char *except)
{
    for (size_t c = 0; c < count; c++) {
        if (covariates[c].is_ordered && covariates[c].levels != NULL && !cr_same(covariates[c].name, except)) {
            require_list(writer, &cr_data_option_levels, covariates[c].name, covariates[c].levels,
                         covariates[c].level_count);
        }
    }
}

/* Every form but ch keeps the groups in their order. */
static void require_orders(cr_writer *writer, size_t target)
{
    const caprecap_dataset *data = writer->data;

    if (targets[target].kind == CR_DATA_HISTORIES && targets[target].write_histories != cr_write_recoveries) {
        require_levels(writer, data->covariates, data->covariate_count, data->group_column);
    }
    require_levels(writer, data->occasion_covariates, data->occasion_covariate_count, NULL);
    if (data->groups_ordered && targets[target].write_histories == cr_write_ch) {
        require_list(writer, &cr_data_option_levels, data->group_column != NULL ? data->group_column : "group",
                     data->group_names, data->groups);
    }
    if (data->labels_given) {
        require_list(writer, &cr_data_option_occasion_labels, NULL, data->labels, cr_sampled_occasions(data));
    }
}

/* A form that is meant to be read again. */
static void write_form(cr_writer *writer, size_t target)
{
    if (targets[target].write_histories != NULL) {
        targets[target].write_histories(writer);
    } else {
        cr_write_table(writer, targets[target].kind);
    }
    require_occasion_covariates(writer);
    require_orders(writer, target);
}

static void convert(const caprecap_dataset *data, size_t target, caprecap_result *result)
{
    cr_writer writer = {.data = data, .warnings = &result->warnings};

    cr_set_text(result->info, "to", targets[target].name);
    cr_summarise_data(data, result);
    if (cr_same(targets[target].name, "animals")) {
        cr_write_animals(&writer, cr_result_table(result, "animals"));
    } else {
        write_form(&writer, target);
    }
    if (writer.options.length > 0) {
        cr_warn(&result->warnings, CR_LOST_IN_CONVERSION,
                "this form cannot say everything about the data; read the new file with %s",
                cr_text_string(&writer.options));
    }
    cr_set_text(result->info, "options", writer.options.length > 0 ? cr_text_string(&writer.options) : NULL);
    cr_set_text(result->info, "text", cr_text_string(&writer.text));
    result->arena.failed |= writer.arena.failed || writer.text.failed || writer.options.failed;
    cr_text_free(&writer.text);
    cr_text_free(&writer.options);
    cr_arena_free(&writer.arena);
}

caprecap_status caprecap_convert(const caprecap_dataset *data, const caprecap_options *options,
                                 caprecap_result **result, caprecap_error **error)
{
    if (result == NULL) {
        return cr_fail_null(error, __func__, "result");
    }
    *result = NULL;
    if (data == NULL) {
        return cr_fail_null(error, __func__, "data");
    }
    caprecap_status status = cr_options_check(options, cr_convert_options, cr_data_options, "convert", error);
    if (status == CAPRECAP_OK) {
        status = check_target(data, target_of(data, options), error);
    }
    caprecap_result *made = status == CAPRECAP_OK ? cr_result_new("conversion") : NULL;
    if (made != NULL) {
        convert(data, target_of(data, options), made);
    }
    cr_result_take_title(made, options);
    return cr_result_finish(made, status, result, error);
}
