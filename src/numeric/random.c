/* GSL's distributions over xoshiro256++ (Blackman and Vigna 2021). GSL's own generators take 32-bit seeds, are slow to
 * seed, and must be allocated. */
#include "numeric/random.h"

#include <math.h>
#include <stddef.h>

#include <gsl/gsl_randist.h>
#include <gsl/gsl_rng.h>

static const uint64_t GOLDEN = 0x9E3779B97F4A7C15U;

/* SplitMix64's output function, which is one to one. */
static uint64_t scramble(uint64_t x)
{
    x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9U;
    x = (x ^ (x >> 27)) * 0x94D049BB133111EBU;
    return x ^ (x >> 31);
}

cr_random cr_random_stream(uint64_t seed, uint64_t stream)
{
    const uint64_t a = scramble(seed + GOLDEN);
    const uint64_t b = scramble(a + stream * GOLDEN);
    const uint64_t c = scramble(b + GOLDEN);

    return (cr_random){{scramble(a ^ c), b, c, scramble(c + GOLDEN)}};
}

static uint64_t rotated(uint64_t x, int bits)
{
    return x << bits | x >> (64 - bits);
}

uint64_t cr_random_bits(cr_random *random)
{
    uint64_t *s = random->state;
    const uint64_t bits = rotated(s[0] + s[3], 23) + s[0];
    const uint64_t shifted = s[1] << 17;

    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= shifted;
    s[3] = rotated(s[3], 45);
    return bits;
}

double cr_random_uniform(cr_random *random)
{
    return ((double)(cr_random_bits(random) >> 12) + 0.5) * 0x1p-52;
}

static unsigned long get_bits(void *state)
{
    return (unsigned long)(cr_random_bits(state) >> 32);
}

static double get_uniform(void *state)
{
    return cr_random_uniform(state);
}

static gsl_rng for_gsl(cr_random *random)
{
    static const gsl_rng_type type = {"xoshiro256++", 0xFFFFFFFFUL, 0, sizeof(cr_random), NULL, get_bits, get_uniform};
    return (gsl_rng){&type, random};
}

double cr_random_normal(cr_random *random)
{
    const gsl_rng rng = for_gsl(random);
    return gsl_ran_gaussian_ziggurat(&rng, 1);
}

double cr_random_gamma(cr_random *random, double shape)
{
    const gsl_rng rng = for_gsl(random);
    return !(shape > 0) ? 0 : shape > 1e30 ? shape : gsl_ran_gamma(&rng, shape, 1);
}

double cr_random_beta(cr_random *random, double a, double b)
{
    const double x = cr_random_gamma(random, a);
    const double y = cr_random_gamma(random, b);

    return x + y > 0 ? x / (x + y) : cr_random_uniform(random) * (a + b) < a;
}

/* GSL's counts have 32 bits, and its binomial has too much variance from about 2e8. Larger draws are first cut down
 * exactly, at an order statistic (Devroye 1986, section X.4.3). */
static const double LARGEST_FOR_GSL = 1e7;

double cr_random_binomial(cr_random *random, double n, double p)
{
    const gsl_rng rng = for_gsl(random);
    double count = 0;

    while (n > LARGEST_FOR_GSL && isfinite(n) && p > 0 && p < 1) {
        const double rank = floor((n + 1) / 2);
        const double middle = cr_random_beta(random, rank, n + 1 - rank);
        if (middle < p) {
            count += rank;
            n -= rank;
            p = (p - middle) / (1 - middle);
        } else {
            n = rank - 1;
            p /= middle;
        }
    }
    if (!(p > 0 && n > 0)) {
        return count;
    }
    return count + (p >= 1 || isinf(n) ? n : gsl_ran_binomial(&rng, p, (unsigned)n));
}

double cr_random_poisson(cr_random *random, double mean)
{
    const gsl_rng rng = for_gsl(random);
    double count = 0;

    if (!(mean < 1e30)) {
        return isnan(mean) ? 0 : mean;
    }
    while (mean > LARGEST_FOR_GSL) {
        const double rank = floor(0.99 * mean);
        const double arrival = cr_random_gamma(random, rank);
        if (arrival >= mean) {
            return count + cr_random_binomial(random, rank - 1, mean / arrival);
        }
        count += rank;
        mean -= arrival;
    }
    return count + (mean > 0 ? gsl_ran_poisson(&rng, mean) : 0);
}
