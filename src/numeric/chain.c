/* Gelman et al. (2013), Bayesian Data Analysis, 3rd edition, sections 11.4 and 11.5. */
#include "numeric/chain.h"

#include <math.h>

static double mean_of(const double *x, size_t count)
{
    double sum = 0;

    for (size_t i = 0; i < count; i++) {
        sum += x[i] - x[0];
    }
    return x[0] + sum / (double)count;
}

/* The mean variance within the halves of the chains, and the variance that also allows for their means. */
static void variances(const double *draws, size_t chains, size_t length, double *within, double *overall)
{
    const size_t half = length / 2;
    const double centre = mean_of(draws, chains * length);
    double between = 0;

    *within = 0;
    for (size_t part = 0; part < 2 * chains; part++) {
        const double *x = draws + part / 2 * length + part % 2 * half;
        const double mean = mean_of(x, half);
        between += (mean - centre) * (mean - centre) / (double)(2 * chains - 1);
        for (size_t i = 0; i < half; i++) {
            *within += (x[i] - mean) * (x[i] - mean);
        }
    }
    *within /= (double)(2 * chains * (half - 1));
    *overall = *within * (double)(half - 1) / (double)half + between;
}

double cr_r_hat(const double *draws, size_t chains, size_t length)
{
    double within = 0;
    double overall = 0;

    if (chains == 0 || length < 4) {
        return NAN;
    }
    variances(draws, chains, length, &within, &overall);
    return sqrt(overall / within);
}

static double correlation(const double *draws, size_t chains, size_t length, size_t lag, double variance)
{
    double sum = 0;

    for (size_t chain = 0; chain < chains; chain++) {
        const double *x = draws + chain * length;
        for (size_t i = lag; i < length; i++) {
            sum += (x[i] - x[i - lag]) * (x[i] - x[i - lag]);
        }
    }
    return 1 - sum / (double)(chains * (length - lag)) / (2 * variance);
}

double cr_effective_size(const double *draws, size_t chains, size_t length)
{
    double within = 0;
    double overall = 0;

    if (chains == 0 || length < 4) {
        return NAN;
    }
    variances(draws, chains, length, &within, &overall);
    if (!(overall > 0)) {
        return NAN;
    }
    /* Adds pairs of lags while their sum is positive. Far lags vary slowly, so each one there stands for several. */
    double time = -1;
    for (size_t lag = 0, pairs = 1; lag + 1 < length; lag += 2 * pairs) {
        const double pair =
            correlation(draws, chains, length, lag, overall) + correlation(draws, chains, length, lag + 1, overall);
        if (!(pair > 0)) {
            break;
        }
        pairs = 1 + lag / 32;
        time += 2 * pair * (double)pairs;
    }
    return (double)(chains * length) / fmax(time, 1);
}
