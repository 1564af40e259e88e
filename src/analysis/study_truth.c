#include "analysis/study_truth.h"

#include <math.h>
#include <string.h>

#include "core/words.h"
#include "simulate/marking.h"

cr_estimand cr_estimand_named(const char *name)
{
    static const char *const names[CR_NO_TRUTH] = {"N", "N_adjusted", "N_median", "reciprocal_N", "N_super",
                                                   "M", "B",          "phi",      "death_rate",   "q",
                                                   "p", "c",          "pent",     "dilution",     "birth_rate"};
    cr_estimand quantity = CR_TRUE_N;

    while (quantity < CR_NO_TRUTH && strcmp(name, names[quantity]) != 0) {
        quantity++;
    }
    return quantity;
}

/* Whether the fit has all of the scenario's occasions between two of its own. A census does not tell what became of the
 * animals that entered, or were marked, at one that is left out. */
static bool unbroken(const cr_view *view, size_t first, size_t last)
{
    return view->at[last] - view->at[first] == last - first;
}

static double entered(const cr_view *view, const cr_census *census, size_t j)
{
    return j == 0 ? census->N[view->at[0]] : unbroken(view, j - 1, j) ? census->entered[view->at[j]] : NAN;
}

static double superpopulation(const cr_view *view, const cr_census *census)
{
    double total = 0;

    for (size_t j = 0; j < view->occasions; j++) {
        total += entered(view, census, j);
    }
    return total;
}

static double survival(const cr_view *view, size_t j)
{
    double share = 1;

    for (size_t i = view->at[j]; i < view->at[j + 1]; i++) {
        share *= view->scenario->survival[i];
    }
    return share;
}

static double interval_value(const cr_view *view, const cr_census *census, cr_estimand quantity, size_t j)
{
    const double length = view->time[j + 1] - view->time[j];
    const bool as_given = unbroken(view, j, j + 1) && fabs(length / view->scenario->intervals[view->at[j]] - 1) < 1e-9;
    const double phi = as_given ? view->scenario->phi[view->at[j]] : pow(survival(view, j), 1 / length);
    const double B = entered(view, census, j + 1);
    const double N = census->N[view->at[j + 1]];

    switch (quantity) {
    case CR_TRUE_B:
        return B;
    case CR_TRUE_PHI:
        return phi;
    case CR_TRUE_DEATH_RATE:
        return 0 - log(phi);
    case CR_TRUE_Q:
        return 1 - survival(view, j);
    case CR_TRUE_DILUTION:
        return pow(N / (N - B), 1 / length);
    case CR_TRUE_BIRTH_RATE:
        return log(N / (N - B)) / length;
    default:
        return NAN;
    }
}

static double value_at(const cr_view *view, const cr_census *census, cr_estimand quantity, size_t j)
{
    const size_t at = view->at[j];

    switch (quantity) {
    case CR_TRUE_N:
    case CR_TRUE_N_ADJUSTED:
    case CR_TRUE_N_MEDIAN:
        return census->N[at];
    case CR_TRUE_RECIPROCAL_N:
        return 1 / census->N[at];
    case CR_TRUE_N_SUPER:
        return superpopulation(view, census);
    case CR_TRUE_M:
        return at == j ? census->M[at] : NAN;
    case CR_TRUE_P:
        return cr_mean_probability(view->scenario, view->scenario->p[at]);
    case CR_TRUE_C:
        return cr_mean_probability(view->scenario, view->scenario->c[at]);
    case CR_TRUE_PENT:
        return entered(view, census, j) / superpopulation(view, census);
    default:
        return j + 1 < view->occasions ? interval_value(view, census, quantity, j) : NAN;
    }
}

double cr_true_value(const cr_view *view, const cr_census *census, cr_estimand quantity, size_t occasion)
{
    const double value =
        occasion > view->occasions ? NAN : value_at(view, census, quantity, occasion == 0 ? 0 : occasion - 1);
    return isfinite(value) ? value : NAN;
}

/* Whether the fit has the scenario's own interval after one of its occasions, at its length. */
static bool keeps_interval(const cr_view *view, size_t j)
{
    if (j + 1 == view->occasions) {
        return view->at[j] + 1 == view->scenario->occasions;
    }
    return view->at[j] != CR_NONE && view->at[j + 1] == view->at[j] + 1 &&
           fabs((view->time[j + 1] - view->time[j]) / view->scenario->intervals[view->at[j]] - 1) < 1e-9;
}

/* A derived value may build on every interval from the cohort's first. */
static bool holds_in_view(const cr_view *view, const cr_true_row *truth, const cr_row_keys *keys)
{
    const size_t j = cr_has_key(keys, CR_OCCASION) ? (size_t)keys->number[CR_OCCASION] - 1 : 0;
    const bool is_of_interval = truth->meaning.timing == CR_OVER_INTERVAL || truth->meaning.timing == CR_PER_TIME;

    if (j >= view->occasions || (is_of_interval && !keeps_interval(view, j))) {
        return false;
    }
    if (truth->is_derived && (view->at[j] != j || keys->number[CR_COHORT] > 1)) {
        return false;
    }
    return !cr_has_key(keys, CR_OCCASION) || !cr_has_key(&truth->keys, CR_OCCASION) ||
           (view->at[j] != CR_NONE && truth->keys.number[CR_OCCASION] == (double)view->at[j] + 1);
}

static bool has_labels_of(const cr_true_row *truth, const cr_row_keys *keys)
{
    for (cr_key key = 0; key < CR_TEXT_KEYS; key++) {
        if (cr_has_key(keys, key) && cr_has_key(&truth->keys, key) &&
            !cr_same(keys->text[key], truth->keys.text[key])) {
            return false;
        }
    }
    return true;
}

double cr_true_value_of_row(const cr_view *view, const char *name, const cr_row_keys *keys)
{
    const cr_marking *marking = view->scenario->marking;
    double value = NAN;

    for (const cr_true_row *truth = marking->truths; truth < marking->truths + marking->truth_count; truth++) {
        if (cr_same(truth->meaning.name, name) && has_labels_of(truth, keys) && holds_in_view(view, truth, keys)) {
            if (!isnan(value) && truth->value != value) {
                return NAN;
            }
            value = truth->value;
        }
    }
    return value;
}
