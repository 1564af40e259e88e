#include "analysis/study_replicate.h"

#include <math.h>
#include <stdio.h>

#include "core/words.h"
#include "methods/method.h"
#include "numeric/random.h"

/* Within what an exact sum can take. */
static const double LARGEST_ESTIMATE = 1e29;

/* One fit to one replicate. */
typedef struct trial {
    const cr_study_plan *plan;
    cr_ledger *ledger;
    caprecap_error **error;
    cr_arena *scratch;
    const cr_planned_scenario *scenario;
    cr_draw draw;
    cr_census census;
    size_t fit;
    size_t pair;
} trial;

static bool on_boundary(const caprecap_result *fitted, const caprecap_table *estimates)
{
    const char *const *names = caprecap_table_texts(estimates, "name");
    const char *const *statuses = caprecap_table_texts(estimates, "status");

    for (size_t row = 0; row < caprecap_table_row_count(estimates); row++) {
        if (!cr_same(statuses[row], cr_verdict_name(CR_BOUNDARY))) {
            continue;
        }
        const cr_meaning meaning = cr_meaning_of(fitted, names[row]);
        if (meaning.scale == CR_PROBABILITY && meaning.priority <= CR_MAIN) {
            return true;
        }
    }
    return false;
}

/* A standard error is finite or missing, and an interval has a lower limit or is missing. */
static cr_estimate tidied(cr_estimate estimate)
{
    estimate.se = estimate.se < LARGEST_ESTIMATE ? estimate.se : NAN;
    estimate.lower = isfinite(estimate.lower) ? estimate.lower : NAN;
    estimate.upper = isnan(estimate.lower) ? NAN : isnan(estimate.upper) ? INFINITY : estimate.upper;
    return estimate;
}

static void enter_estimate(const trial *t, const cr_ledger_key *key, cr_estimate estimate, bool converged, bool dropped)
{
    cr_ledger *ledger = t->ledger;
    const cr_view *view = &t->scenario->views[t->fit];
    const size_t known = ledger->keys.count;
    cr_ledger_row *row = cr_ledger_find(ledger, key);

    if (row == NULL) {
        return;
    }
    if (ledger->keys.count > known && view->scenario->marking != NULL) {
        const cr_row_keys keys = cr_ledger_row_keys(key);
        row->expected = cr_true_value_of_row(view, key->name, &keys);
    } else if (ledger->keys.count > known && (cr_ledger_keys(key) & CR_BY_CLASS) == 0) { /* A population has none. */
        row->expected = cr_true_value(view, &t->scenario->expected, row->quantity, cr_ledger_number(key, CR_OCCASION));
    }
    const bool varies = t->plan->against_real && cr_is_counted(row->quantity) && !isnan(row->expected);
    const double truth =
        varies ? cr_true_value(view, &t->census, row->quantity, cr_ledger_number(key, CR_OCCASION)) : row->expected;
    const bool is_usable = converged && estimate.status < CR_CONFOUNDED && fabs(estimate.value) < LARGEST_ESTIMATE &&
                           !(varies && isnan(truth));
    const cr_ledger_entry entry = {
        .row = (size_t)(row - ledger->rows),
        .replicate = (double)t->draw.replicate,
        .truth = truth,
        .estimate = tidied(estimate),
        .used = is_usable && !dropped,
        .is_left_out = is_usable && dropped,
    };
    cr_ledger_hold(ledger, entry);
}

static caprecap_status enter_fit(const trial *t, const caprecap_result *fitted)
{
    const caprecap_table *estimates = caprecap_result_table(fitted, "estimates");
    const cr_ledger_columns columns = cr_ledger_columns_of(estimates);
    const bool converged = caprecap_result_number(fitted, "converged") != 0;
    const bool boundary = converged && on_boundary(fitted, estimates);

    if (!converged || boundary) {
        cr_ledger_hold_trouble(t->ledger, t->pair, (double)t->draw.replicate,
                               boundary ? NULL : "the search for the best fit did not converge");
    }
    for (size_t row = 0; row < caprecap_table_row_count(estimates); row++) {
        const cr_ledger_key key = cr_ledger_key_at(&columns, row, t->pair);
        const char *long_word = cr_ledger_cut_word(&key);
        if (long_word != NULL) {
            return cr_fail(t->error, CR_BAD_OPTION,
                           "a study takes names and labels of up to %d bytes; shorten the one that starts '%.20s'",
                           CR_LEDGER_WORD - 2, long_word);
        }
        enter_estimate(t, &key, cr_get_estimate(estimates, row), converged, boundary && !t->plan->keeps_boundary);
    }
    return CAPRECAP_OK;
}

/* A method that draws random numbers gets a seed from a stream that no dataset uses. */
static caprecap_status fit_data(const trial *t, const caprecap_dataset *data, caprecap_result **fitted,
                                caprecap_error **error)
{
    const cr_planned_fit *fit = &t->plan->fits[t->fit];
    cr_random random = cr_random_stream(t->draw.seed, ~t->draw.replicate);
    caprecap_options options = {.count = fit->options.count,
                                .progress = t->draw.progress->progress,
                                .progress_context = t->draw.progress->progress_context};
    caprecap_dataset *derived = NULL;
    char seed[24];

    options.settings = cr_copy(t->scratch, fit->options.settings, options.count, sizeof *options.settings);
    if (options.settings == NULL) {
        return cr_fail_memory(error);
    }
    snprintf(seed, sizeof seed, "%lu", (unsigned long)((cr_random_bits(&random) + fit->seed) & 0xFFFFFFFFU));
    options.settings[options.count - 1].value = seed;
    caprecap_status status = cr_derive_for_fit(fit, data, &derived, error);
    if (status == CAPRECAP_OK) {
        status = cr_fit(fit->method, derived != NULL ? derived : data, &options, CR_FOR_STUDY, fitted, error);
    }
    caprecap_dataset_free(derived);
    return status;
}

/* Only a method can tell that its formula is faulty. It does so at the first replicate, which then ends the study. */
static caprecap_status run_trial(const trial *t, const caprecap_dataset *data)
{
    caprecap_error **error = t->error;
    caprecap_result *fitted = NULL;
    caprecap_status status = fit_data(t, data, &fitted, error);

    if (status == CAPRECAP_OK || status == CAPRECAP_ERROR_CANCELLED) {
        status = status == CAPRECAP_OK ? enter_fit(t, fitted) : status;
        caprecap_result_free(fitted);
        return status;
    }
    if (status == CAPRECAP_ERROR_MEMORY || caprecap_error_status(*error) == CAPRECAP_ERROR_MEMORY) {
        return CAPRECAP_ERROR_MEMORY;
    }
    if (status == CAPRECAP_ERROR_USAGE && t->draw.replicate == t->plan->first_replicate) {
        return cr_fail_within(error, status, "--fit '%.100s' in scenario %zu", t->plan->lines[t->fit],
                              t->pair / t->plan->fit_count + 1);
    }
    cr_ledger_hold_trouble(t->ledger, t->pair, (double)t->draw.replicate, caprecap_error_message(*error));
    caprecap_error_free(*error);
    *error = NULL;
    return CAPRECAP_OK;
}

caprecap_status cr_run_replicate(const cr_replicate *replicate, cr_ledger *ledger, caprecap_error **error)
{
    const cr_study_plan *plan = replicate->plan;
    cr_arena scratch = {0};
    trial t = {plan, ledger, error, &scratch, .scenario = plan->scenarios[replicate->scenario]};
    caprecap_dataset *data = NULL;

    t.draw = t.scenario->draw;
    t.draw.seed = plan->seed;
    t.draw.replicate = replicate->number;
    t.draw.progress = replicate->progress;
    caprecap_status status =
        cr_census_init(&t.census, t.scenario->scenario.occasions, &scratch) ? CAPRECAP_OK : CAPRECAP_ERROR_MEMORY;
    for (t.fit = 0; t.fit < plan->fit_count && status == CAPRECAP_OK; t.fit++) {
        const cr_kind kind = cr_kind_to_draw(t.scenario, &plan->fits[t.fit]);
        t.pair = replicate->scenario * plan->fit_count + t.fit;
        if (data == NULL || data->kind != kind) {
            caprecap_dataset_free(data);
            status = cr_draw_dataset(&t.draw, kind, &t.census, &data, error);
        }
        if (status == CAPRECAP_OK) {
            status = run_trial(&t, data);
        }
    }
    caprecap_dataset_free(data);
    cr_arena_free(&scratch);
    return ledger->arena.failed ? CAPRECAP_ERROR_MEMORY : status;
}
