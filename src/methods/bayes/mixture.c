#include "methods/bayes/mixture.h"

#include <math.h>

#include "numeric/distribution.h"
#include "numeric/root.h"

/* A bin stands for the one beta distribution with its mean and variance. */
typedef struct cr_mixture_bin {
    double weight;
    double mean;
    double complement; /* 1 - mean, which may be tiny. */
    double squares;    /* The weight times the variance. */
} moments;

/* On these scales a bin is a small part of the spread of its components. The 100 narrows it further where they are
 * skewed, to 2% of b. */
size_t cr_mixture_bin(cr_mixture *mixture, double a, double b)
{
    const size_t count = mixture->index.count;
    const double row = floor(8 * sqrt(a));
    const double key[] = {row, floor((row + 100) * asinh(8 * sqrt(b) / row))};

    if (!cr_grow(mixture->index.arena, &mixture->bins, &mixture->capacity, count + 1, sizeof *mixture->bins)) {
        return CR_NONE;
    }
    mixture->bins[count] = (moments){0};
    return cr_index_add(&mixture->index, key, sizeof key);
}

static void pool(moments *into, moments part)
{
    const double weight = into->weight + part.weight;
    const double share = part.weight / weight;
    const double step = part.mean < 0.5 ? part.mean - into->mean : into->complement - part.complement;

    if (part.weight > 0) {
        into->squares += part.squares + into->weight * share * step * step;
        into->mean += share * (part.mean - into->mean);
        into->complement += share * (part.complement - into->complement);
        into->weight = weight;
    }
}

void cr_mixture_add(cr_mixture *mixture, size_t bin, double weight, double a, double b)
{
    const double mean = a / (a + b);
    const double complement = b / (a + b);

    if (bin != CR_NONE) {
        pool(&mixture->bins[bin], (moments){weight, mean, complement, weight * mean * complement / (a + b + 1)});
    }
}

/* With large shapes, the approximation of Paulson (1942) is right to 1e-4 of a standard deviation, and far quicker. */
static double bin_cdf(const moments *bin, double x)
{
    const double size = bin->mean * bin->complement * bin->weight / bin->squares - 1;
    const double a = bin->mean * size;
    const double b = bin->complement * size;

    if (x >= 1 || fmin(a, b) < 400) {
        return cr_beta_cdf(x, a, b);
    }
    const double root = cbrt(x * b / ((1 - x) * a));
    return cr_normal_cdf(((1 - 1 / (9 * b)) * root - (1 - 1 / (9 * a))) * 3 / sqrt(root * root / b + 1 / a));
}

typedef struct search {
    const cr_mixture *mixture;
    double total;
    double P;
} search;

/* A beta variable with shapes of at least 1 lies within 30 standard deviations of its mean but for 1e-13. */
static double gap(void *context, double log_x)
{
    const search *wanted = context;
    const double x = exp(log_x);
    double sum = 0;

    for (size_t i = 0; i < wanted->mixture->index.count; i++) {
        const moments *bin = &wanted->mixture->bins[i];
        const double distance = x - bin->mean;
        if (bin->weight > 1e-14 * wanted->total) {
            sum +=
                bin->weight * (distance * distance * bin->weight > 900 * bin->squares ? distance > 0 : bin_cdf(bin, x));
        }
    }
    return sum / wanted->total - wanted->P;
}

/* Searches between the bounds of Chebyshev's inequality. */
static double quantile(const cr_mixture *mixture, moments all, double P)
{
    search wanted = {mixture, all.weight, P};
    const double sd = sqrt(all.squares / all.weight);
    const double reach = sd / sqrt(fmin(P, 1 - P)) + 1e-15 * all.mean;

    return exp(cr_find_root(gap, &wanted, log(fmax(all.mean - reach, 1e-60)), log(fmin(all.mean + reach, 1)),
                            1e-7 * sd / all.mean));
}

cr_estimate cr_mixture_estimate(const cr_mixture *mixture, double level)
{
    moments all = {0};

    for (size_t i = 0; i < mixture->index.count; i++) {
        pool(&all, mixture->bins[i]);
    }
    cr_estimate estimate = cr_estimated(all.mean, all.squares / all.weight);
    estimate.lower = quantile(mixture, all, (1 - level) / 2);
    estimate.upper = quantile(mixture, all, (1 + level) / 2);
    return estimate;
}
