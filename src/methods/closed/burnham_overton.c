/* The jackknife of Burnham and Overton (1978, 1979): N as a weighted sum of the capture frequencies. */
#include <math.h>

#include "methods/closed/frequencies.h"
#include "numeric/distribution.h"

enum { HIGHEST_ORDER = 5 };

static const cr_option order_option = {
    .name = "order",
    .type = CR_OPTION_CHOICE,
    .value = "auto|1|2|3|4|5",
    .fallback = "auto",
    .help = "order of the jackknife; auto takes the lowest that does not differ significantly from the next",
};

typedef struct jackknife {
    const double *frequencies;
    size_t highest;
    size_t order;                                       /* 0 to choose by the tests. */
    double extra[HIGHEST_ORDER + 1][HIGHEST_ORDER + 1]; /* At [k][i], the weight of f_i in order k, less 1. */
} jackknife;

_Static_assert(CR_MOST_OCCASIONS <= 7000, "the fifth power of the occasions must fit in 64 bits");

/* The alternating sum in a weight is a difference of order k - i of x^k at K - i. With many occasions its terms cancel
 * beyond the digits of a double, so it is taken in whole numbers. */
static double extra_weight(size_t K, size_t k, size_t i)
{
    uint64_t differences[HIGHEST_ORDER + 1] = {0};

    for (size_t l = 0; l <= k - i; l++) {
        differences[l] = 1;
        for (size_t power = 0; power < k; power++) {
            differences[l] *= K - i - l;
        }
    }
    for (size_t left = k - i; left > 0; left--) {
        for (size_t l = 0; l < left; l++) {
            differences[l] -= differences[l + 1];
        }
    }
    double weight = (double)differences[0];
    for (size_t l = 0; l < k; l++) {
        weight /= (double)(l < i ? K - l : k - l);
    }
    return i % 2 == 1 ? weight : -weight;
}

/* Chi-square for the difference between the estimates of orders k and k + 1. */
static double compare_orders(const jackknife *weights, size_t k, const double *f, double D)
{
    double difference = 0;
    double others = D; /* The animals caught too often to count in either. */

    for (size_t i = 1; i <= k + 1; i++) {
        difference += (weights->extra[k + 1][i] - weights->extra[k][i]) * f[i];
        others -= f[i];
    }
    const double mean = difference / D;
    double squares = others * mean * mean;
    for (size_t i = 1; i <= k + 1; i++) {
        squares += pow(weights->extra[k + 1][i] - weights->extra[k][i] - mean, 2) * f[i];
    }
    return squares <= 1e-28 * D * mean * mean ? 0 : difference * difference * (D - 1) / (D * squares);
}

static caprecap_status fit_group(cr_job *job, const cr_closed_tally *tally, void *context)
{
    static const char *const test_names[] = {NULL, "order1", "order2", "order3", "order4"};
    const jackknife *weights = context;
    const double *f = weights->frequencies + tally->group * (tally->occasions + 1);
    const char *group = cr_group_name(job->data, tally->group);
    size_t order = weights->order;
    double unseen = 0;
    double variance = 0;

    for (size_t k = 1; k < weights->highest && k < CR_COUNT(test_names); k++) {
        const double statistic = compare_orders(weights, k, f, tally->D);
        const double p = cr_chi_square_tail(statistic, 1);
        cr_add_test(job, test_names[k], group, statistic, 1, p);
        order = order == 0 && p > 0.05 ? k : order;
    }
    order = order == 0 ? weights->highest : order;
    for (size_t i = 1; i <= order; i++) {
        unseen += weights->extra[order][i] * f[i];
        variance += weights->extra[order][i] * (weights->extra[order][i] + 1) * f[i];
    }
    cr_add_frequency_estimate(job, tally, cr_abundance(tally->D + unseen, variance, tally->D));
    cr_add_estimate(job->result, "order", 0, group, cr_fixed((double)order));
    return CAPRECAP_OK;
}

static caprecap_status fit_jackknife(cr_job *job)
{
    const size_t K = job->data->occasions;
    jackknife weights = {
        .frequencies = cr_capture_frequencies(job),
        .highest = K - 1 < HIGHEST_ORDER ? K - 1 : HIGHEST_ORDER,
        .order = (size_t)cr_option_choice(job->options, &order_option),
    };

    if (weights.frequencies == NULL) {
        return cr_fail_memory(job->error);
    }
    if (weights.order > weights.highest) {
        return cr_fail(job->error, CR_TOO_FEW_OCCASIONS,
                       "--order %zu needs at least %zu occasions, and these data have %zu; choose a lower order",
                       weights.order, weights.order + 1, K);
    }
    for (size_t k = 1; k <= weights.highest; k++) {
        for (size_t i = 1; i <= k; i++) {
            weights.extra[k][i] = extra_weight(K, k, i);
        }
    }
    cr_report_choice(job, &cr_frequency_ci_option);
    return cr_for_each_tally(job, fit_group, &weights);
}

const cr_method cr_method_burnham_overton = {
    .name = "burnham-overton",
    .summary = "Size of a closed population whose animals differ in catchability, by the jackknife",
    .assumptions = CR_CLOSED_POPULATION "Each animal has its own chance of capture, which is the same on every "
                                        "occasion and which being caught does not change.",
    .reference = "Burnham and Overton (1978), Biometrika 65: 625-633",
    .estimates = "N, order",
    .needs = CR_DATA_HISTORIES,
    .least_occasions = 2,
    .options = (const cr_option *const[]){&order_option, &cr_frequency_ci_option, NULL},
    .fit = fit_jackknife,
};
