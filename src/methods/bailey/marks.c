#include "methods/bailey/marks.h"

#include "numeric/root.h"
#include "numeric/special.h"

typedef struct ages {
    const cr_trellis *trellis;
    size_t first;       /* The first occasion whose recaptures count. */
    double observed;    /* The sum of their ages. */
    double information; /* At the last theta tried. */
} ages;

/* Pooling the survivors with the latest release, whose age is 0, takes one step for each occasion in place of a sum
 * over all releases. The count is kept as a logarithm, so no theta overflows it. */
cr_marks cr_marks_advance(const cr_trellis *trellis, cr_marks before, size_t j, double theta)
{
    const double interval = trellis->t[j] - trellis->t[j - 1];
    const double log_released = log(trellis->s[j - 1]);
    const double log_count = cr_log_add(before.log_count, log_released);

    if (log_count == -INFINITY) {
        return CR_NO_MARKS;
    }
    const double old = exp(before.log_count - log_count);
    const double fresh = exp(log_released - log_count);
    return (cr_marks){
        .log_count = log_count + theta * interval,
        .mean_age = old * before.mean_age + interval,
        .age_variance = old * (before.age_variance + fresh * before.mean_age * before.mean_age),
    };
}

/* The expected sum of the ages less the observed one, which rises with theta (Bailey's eq. 11). */
static double excess_age(void *context, double theta)
{
    ages *sum = context;
    const cr_trellis *trellis = sum->trellis;
    cr_marks marks = CR_NO_MARKS;
    double expected = 0;

    sum->information = 0;
    for (size_t j = 1; j < trellis->occasions; j++) {
        marks = cr_marks_advance(trellis, marks, j, theta);
        if (j >= sum->first) {
            expected += trellis->m[j] * marks.mean_age;
            sum->information += trellis->m[j] * marks.age_variance;
        }
    }
    return expected - sum->observed;
}

/* Sums the observed ages, and returns why they leave theta without a solution; NULL if they do not. */
static const char *observe_ages(ages *sum)
{
    const cr_trellis *trellis = sum->trellis;
    size_t earliest = CR_NONE;
    size_t latest = 0;
    bool some_older = false;
    bool some_newer = false;

    for (size_t j = 1; j < trellis->occasions; j++) {
        latest = trellis->s[j - 1] > 0 ? j - 1 : latest;
        earliest = trellis->s[j - 1] > 0 && earliest == CR_NONE ? j - 1 : earliest;
        for (size_t i = 0; i < j && j >= sum->first; i++) {
            const double r = cr_recaptures(trellis, i, j);
            sum->observed += r * (trellis->t[j] - trellis->t[i]);
            some_older |= r > 0 && i != latest;
            some_newer |= r > 0 && i != earliest;
        }
    }
    if (sum->observed == 0) {
        return sum->first == 1 ? "no marked animal was recaptured, so neither survival nor N can be estimated"
                               : "the last catch has no marked animal, so neither survival nor N can be estimated";
    }
    if (!some_older) {
        return "every recapture is from the latest release before it, so neither survival nor N can be estimated; "
               "some older marks are needed";
    }
    return some_newer ? NULL
                      : "every recapture is from the earliest release, so neither survival nor N can be estimated; "
                        "some later marks are needed";
}

cr_log_estimate cr_estimate_survival(const cr_trellis *trellis, size_t first)
{
    const double unit = 1 / (trellis->t[trellis->occasions - 1] - trellis->t[0]);
    ages sum = {.trellis = trellis, .first = first};
    const char *obstacle = observe_ages(&sum);
    double theta = NAN;

    if (obstacle != NULL) {
        return (cr_log_estimate){NAN, NAN, obstacle, false};
    }
    for (int doubling = 0; doubling < 80 && isnan(theta); doubling += 2) {
        theta = cr_find_root(excess_age, &sum, -ldexp(unit, doubling), ldexp(unit, doubling), 1e-15 * unit);
    }
    excess_age(&sum, theta);
    return (cr_log_estimate){theta, 1 / sum.information, /* eq. 15 */
                             "the recaptured marks are too nearly of one age to estimate survival or N", false};
}

cr_size_estimate cr_size_from_marks(const cr_trellis *trellis, size_t j, cr_marks marks, cr_log_estimate theta)
{
    const double n = trellis->n[j];
    const double m = trellis->m[j];

    return (cr_size_estimate){
        .value = n / m * exp(marks.log_count),                                                     /* eq. 13 */
        .relative_variance = (n - m) / (n * m) + marks.mean_age * marks.mean_age * theta.variance, /* eq. 14 */
        .reason = isnan(theta.logarithm) ? theta.reason
                  : m == 0               ? "N cannot be estimated on an occasion without recaptures"
                                         : "the estimate of survival is too extreme to give N",
    };
}
