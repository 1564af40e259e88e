#include "simulate/census.h"

#include <math.h>
#include <string.h>

enum { CENSUS_ARRAYS = 5 };

bool cr_census_init(cr_census *census, size_t occasions, cr_arena *arena)
{
    const size_t K = occasions;
    double *block = cr_doubles(arena, CENSUS_ARRAYS * K);

    if (block != NULL) {
        *census = (cr_census){K, block, block + K, block + 2 * K, block + 3 * K, block + 4 * K};
    }
    return block != NULL;
}

void cr_census_clear(cr_census *census)
{
    memset(census->entered, 0, CENSUS_ARRAYS * census->occasions * sizeof(double));
}

double cr_census_total(const cr_census *census)
{
    double total = 0;

    for (size_t j = 0; j < census->occasions; j++) {
        total += census->entered[j];
    }
    return total;
}

double cr_census_surviving(const cr_census *census, size_t occasion)
{
    const double at_large = census->N[occasion] - census->lost[occasion];

    if (occasion + 1 >= census->occasions || !(at_large > 0)) {
        return NAN;
    }
    return (census->N[occasion + 1] - census->entered[occasion + 1]) / at_large;
}

/* Animals that differ are averaged by the trapezoidal rule, over nodes from -reach to reach. Its error is below 1e-8
 * with steps of at most 1/2 in both the normal deviate and the logit. */
static double step_of(const cr_scenario *scenario)
{
    return 0.5 / fmax(1, scenario->heterogeneity);
}

static int reach_of(const cr_scenario *scenario)
{
    return scenario->heterogeneity > 0 ? (int)(8 / step_of(scenario)) : 0;
}

static double node_weight(const cr_scenario *scenario, int node)
{
    const double z = node * step_of(scenario);
    return scenario->heterogeneity > 0 ? step_of(scenario) * exp(-z * z / 2) * 0.3989422804014327 : 1;
}

static double node_odds(const cr_scenario *scenario, int node)
{
    return exp(node * step_of(scenario) * scenario->heterogeneity);
}

double cr_mean_probability(const cr_scenario *scenario, double p)
{
    double mean = 0;

    if (scenario->heterogeneity == 0 || p == 0 || p == 1) {
        return p;
    }
    for (int node = -reach_of(scenario); node <= reach_of(scenario); node++) {
        mean += node_weight(scenario, node) * cr_with_odds(p, node_odds(scenario, node));
    }
    return mean;
}

static void expect_class(const cr_scenario *scenario, double size, double odds, cr_census *census)
{
    double naive = 0;
    double known = 0; /* Caught before, whether or not they still bear the mark. */
    double marked = 0;

    for (size_t j = 0; j < scenario->occasions; j++) {
        const double p = cr_with_odds(scenario->p[j], odds);
        const double c = cr_with_odds(scenario->c[j], odds);
        naive += size * scenario->pent[j];
        const double caught = naive * p + known * c;
        const double released = caught * (1 - scenario->loss[j]);
        census->M[j] += marked;
        census->caught[j] += caught;
        census->lost[j] += caught * scenario->loss[j];
        naive *= (1 - p) * scenario->survival[j];
        known = (known * (1 - c) + released) * scenario->survival[j];
        marked = (marked * (1 - c) + released) * scenario->survival[j] * scenario->retention[j];
    }
}

void cr_expect_census(const cr_scenario *scenario, cr_census *census)
{
    double alive = 0;

    for (int node = -reach_of(scenario); node <= reach_of(scenario); node++) {
        expect_class(scenario, scenario->size * node_weight(scenario, node), node_odds(scenario, node), census);
    }
    for (size_t j = 0; j < scenario->occasions; j++) {
        census->entered[j] = scenario->size * scenario->pent[j];
        census->N[j] = alive + census->entered[j];
        alive = (census->N[j] - census->lost[j]) * scenario->survival[j];
    }
}

/* Sets ended[k] to the expected number of histories with k captures, counting each animal's apart. */
static void count_by_captures(const cr_scenario *scenario, const cr_census *expected, double *alive, double *ended)
{
    for (size_t j = 0; j < scenario->occasions; j++) {
        const double c = scenario->c[j];
        const double stays = scenario->survival[j] * scenario->retention[j]; /* 0 after the last occasion. */
        alive[0] = expected->caught[j] - expected->M[j] * c;
        for (size_t k = j + 1; k > 0; k--) {
            const double caught = k == 1 ? alive[0] : alive[k - 1] * c;
            const double at_large = alive[k] * (1 - c) + caught * (1 - scenario->loss[j]);
            ended[k] += caught * scenario->loss[j] + at_large * (1 - stays);
            alive[k] = at_large * stays > 1e-9 ? at_large * stays : 0;
        }
    }
}

/* There are no more histories of k captures than there are ways to place them, nor than animals to have them. */
double cr_bound_histories(const cr_scenario *scenario, cr_arena *arena)
{
    const size_t K = scenario->occasions;
    double *ended = cr_doubles(arena, 2 * (K + 1));
    cr_census expected;
    double caught = 0;
    double lost = 0;

    if (ended == NULL || !cr_census_init(&expected, K, arena)) {
        return NAN;
    }
    cr_expect_census(scenario, &expected);
    for (size_t j = 0; j < K; j++) {
        caught += expected.caught[j];
        lost += expected.lost[j];
    }
    const double endings = lost > 0 ? 2 : 1;
    if (scenario->heterogeneity > 0) {
        return fmin(fmin(caught, cr_census_total(&expected)), endings * pow(2, (double)K));
    }
    count_by_captures(scenario, &expected, ended + K + 1, ended);
    double bound = 0;
    double log_ways = 0;
    for (size_t k = 1; k <= K; k++) {
        log_ways += log((double)(K - k + 1) / (double)k);
        bound += fmin(ended[k], endings * exp(log_ways));
    }
    return bound;
}
