#include "support/sense.h"

#include "core/options.h"
#include "data/dataset.h"

caprecap_dataset *random_histories(cr_random *random, size_t occasions, double largest_freq)
{
    static const char *names[] = {"a", "b"};
    const size_t groups = 1 + (cr_random_uniform(random) < 0.2);
    const int rows = (int)pow(60, cr_random_uniform(random));
    const double p = cr_random_uniform(random);
    caprecap_dataset *data = cr_dataset_new(CR_DATA_HISTORIES, occasions, groups);
    uint16_t marks[64];

    assert_true(data != NULL && occasions <= CR_COUNT(marks));
    data->form = "random histories";
    data->group_names = groups > 1 ? names : NULL;
    for (int row = 0; row < rows; row++) {
        cr_history history = {.freq = floor(pow(largest_freq, cr_random_uniform(random)))};
        history.group = (uint16_t)(cr_random_bits(random) % groups);
        history.lost = cr_random_uniform(random) < 0.1;
        for (size_t j = 0; j < occasions; j++) {
            if (cr_random_uniform(random) < p) {
                marks[history.captures++] = (uint16_t)j;
            }
        }
        if (history.captures == 0) {
            marks[history.captures++] = (uint16_t)(cr_random_uniform(random) * (double)occasions);
        }
        assert_true(cr_dataset_add_history(data, history, marks));
    }
    return data;
}

static bool makes_sense(cr_estimate x)
{
    if (x.status != CR_OK && x.status != CR_FIXED) {
        return x.reason != NULL && isnan(x.se) && isfinite(x.value) == (x.status == CR_BOUNDARY);
    }
    return isfinite(x.value) && !isinf(x.se) && !(x.se < 0) && isnan(x.lower) == isnan(x.upper) &&
           !(x.lower > x.upper) && !isinf(x.lower);
}

static caprecap_status fit_line(const caprecap_dataset *data, const char *line, caprecap_options *options,
                                caprecap_result **result)
{
    const char *method = NULL;

    assert_int_equal(cr_options_parse_fit(options, line, &method, NULL), CAPRECAP_OK);
    const caprecap_status status = caprecap_fit(data, method, options, result, NULL);
    cr_arena_free(&options->arena);
    return status;
}

caprecap_result *sensible_fit_of(const caprecap_dataset *data, const char *line)
{
    caprecap_options options = {0};
    caprecap_result *result = NULL;
    const caprecap_status status = fit_line(data, line, &options, &result);
    const caprecap_table *table = caprecap_result_table(result, "estimates");

    assert_true(status == CAPRECAP_OK || status == CAPRECAP_ERROR_DATA);
    for (size_t row = 0; row < caprecap_table_row_count(table); row++) {
        const cr_estimate x = cr_get_estimate(table, row);
        if (!makes_sense(x)) {
            fail_msg("%s: %s is %g, se %g, from %g to %g, %s", line, cr_get_text(table, "name", row), x.value, x.se,
                     x.lower, x.upper, cr_verdict_name(x.status));
        }
    }
    return result;
}

typedef struct watcher {
    int left;
    double done;
} watcher;

static int cancel_in_time(void *context, double done)
{
    watcher *watch = context;

    assert_true(watch->left > 0 && done >= watch->done && done <= 1);
    watch->done = done;
    return --watch->left == 0;
}

void assert_fit_can_be_cancelled(const caprecap_dataset *data, const char *line, int reports)
{
    watcher watch = {reports, 0};
    caprecap_options options = {.progress = cancel_in_time, .progress_context = &watch};
    caprecap_result *result = NULL;

    assert_int_equal(fit_line(data, line, &options, &result), CAPRECAP_ERROR_CANCELLED);
    assert_null(result);
}
