#include "support/catches.h"

#include <string.h>

#include "core/words.h"
#include "numeric/special.h"

caprecap_dataset *tally_of(size_t occasions, const double *caught, const double *recaptured, const double *released)
{
    caprecap_dataset *data = cr_dataset_new(CR_DATA_TALLY, occasions, 1);

    for (size_t j = 0; j < occasions; j++) {
        data->counts->caught[j] = caught[j];
        data->counts->recaptured[j] = recaptured == NULL ? 0 : recaptured[j];
        data->counts->released[j] = released == NULL ? caught[j] : released[j];
    }
    return data;
}

caprecap_dataset *trellis_of(size_t occasions, const double *time, const double *caught, const double *released,
                             const double *cells)
{
    caprecap_dataset *data = cr_dataset_new(CR_DATA_BATCH, occasions, 1);

    for (size_t i = 0; i < occasions; i++) {
        data->time[i] = time == NULL ? data->time[i] : time[i];
        data->counts->caught[i] = caught[i];
        data->counts->released[i] = released[i];
        for (size_t j = i + 1; j < occasions; j++) {
            data->counts->cells[i * occasions + j] = *cells;
            data->counts->recaptured[j] += *cells++;
        }
    }
    return data;
}

double pick(cr_random *random, size_t count, const double *choices)
{
    return choices[cr_random_bits(random) % count];
}

caprecap_dataset *random_closed_histories(cr_random *random, closed_study study)
{
    static const char *names[] = {"F", "M"};
    caprecap_dataset *data = cr_dataset_new(CR_DATA_HISTORIES, study.occasions, study.groups == 0 ? 1 : 2);
    const double mean = pick(random, 4, COUNTS(-3, -2, -1, 0.5));
    const double spread = pick(random, 3, COUNTS(0, 0.5, 1.5));
    const double b = pick(random, 4, COUNTS(0, 0, 1, -1));
    const double h = pick(random, 4, COUNTS(0, 1, 2, 4));
    const double high = pick(random, 3, COUNTS(0.05, 0.3, 0.7));
    double logits[32];
    uint16_t marks[32];

    assert_true(study.occasions <= CR_COUNT(logits));
    data->group_names = study.groups == 0 ? NULL : names;
    for (size_t j = 0; j < study.occasions; j++) {
        logits[j] = mean + spread * cr_random_normal(random);
    }
    for (size_t i = 0; i < study.size; i++) {
        const double own = cr_random_uniform(random) < high ? h : 0;
        cr_history history = {.freq = study.freq, .group = (uint16_t)(i % data->groups)};
        for (uint16_t j = 0; j < study.occasions && !history.lost; j++) {
            if (cr_random_uniform(random) < cr_logistic(logits[j] + own + (history.captures > 0 ? b : 0))) {
                marks[history.captures++] = j;
                history.lost = cr_random_uniform(random) < study.loss;
            }
        }
        assert_true(history.captures == 0 || cr_dataset_add_history(data, history, marks));
    }
    return data;
}

static const char *fault_of(const char *name, cr_estimate x, bool warned)
{
    const bool rate = strstr(name, "_rate") != NULL;
    const bool probability = cr_same(name, "p") || cr_same(name, "c") || cr_same(name, "pi");
    const double slack = 1e-9 * fabs(x.value);

    if ((!rate && (x.value < 0 || x.lower < 0)) || (probability && x.value > 1)) {
        return "a value out of range";
    }
    const bool whole = x.upper == floor(x.upper) && x.upper >= 1 && !probability; /* Exact limits of N are. */
    if (!cr_same(name, "reciprocal_N") &&
        (x.lower > x.value + slack || x.upper < (whole ? floor(x.value) : x.value) - slack)) {
        return "limits that leave out the estimate";
    }
    if (x.status == CR_OK && !(x.se > 0 && isfinite(x.se)) && !(isnan(x.se) && warned)) {
        return "no standard error, and no word of why";
    }
    return NULL;
}

caprecap_result *sound_fit_of(const caprecap_dataset *data, const char *line)
{
    caprecap_result *result = sensible_fit_of(data, line);
    const caprecap_table *table = caprecap_result_table(result, "estimates");

    for (size_t row = 0; row < caprecap_table_row_count(table); row++) {
        const char *name = cr_get_text(table, "name", row);
        const cr_estimate x = cr_get_estimate(table, row);
        const char *fault = fault_of(name, x, caprecap_result_warning(result, 0) != NULL);
        if (fault != NULL) {
            fail_msg("%s: %s in row %zu has %s: %g (%g) from %g to %g, %s", line, name, row, fault, x.value, x.se,
                     x.lower, x.upper, cr_verdict_name(x.status));
        }
    }
    if (caprecap_result_number(result, "converged") == 0) {
        fail_msg("%s did not converge", line);
    }
    return result;
}

cr_estimate size_of(const caprecap_dataset *data, const char *line)
{
    caprecap_result *fit = sound_fit_of(data, line);
    cr_estimate N = estimate_of(fit, "N", 0);

    caprecap_result_free(fit);
    N.reason = NULL;
    return N;
}
