/* GSL's hypergeometric distribution takes 32-bit counts, and sums the whole of a tail. */
#include "methods/closed/hypergeometric.h"

#include <float.h>

#include "numeric/root.h"
#include "numeric/special.h"

typedef struct samples {
    double a;
    double n;
    double r;
    double tail;
} samples;

/* A probability that equals the tail, as 1/40 does at 95%, must not pass for a greater one through rounding. */
static const double TIE = 1 + 1e-12;

/* The probability of k marks, as a ratio of binomial terms, which keep their accuracy at any size. */
static double probability(double N, double a, double n, double k)
{
    const double log_p = log(n / N);
    const double log_q = log1p(-n / N);

    return exp(cr_log_binomial(k, a, log_p, log_q) + cr_log_binomial(n - k, N - a, log_p, log_q) -
               cr_log_binomial(n, N, log_p, log_q));
}

/* The probability of k marks and of all counts beyond, in the direction `step`, which must lead away from the mean. */
static double outer_tail(double N, double a, double n, double k, double step)
{
    const double spare = N - a - n;
    double term = probability(N, a, n, k);
    double sum = 0;

    while (term > 1e-16 * sum && term > DBL_MIN) {
        sum += term;
        term *=
            step > 0 ? (a - k) * (n - k) / ((k + 1) * (spare + k + 1)) : k * (spare + k) / ((a - k + 1) * (n - k + 1));
        k += step;
    }
    return sum;
}

/* The probability of at most k marks or, with `above`, of more. */
static double tail_from(double N, double a, double n, double k, bool above)
{
    if (k >= fmin(a, n)) {
        return !above;
    }
    if (k < a + n - N) {
        return above;
    }
    const bool upwards = k + 0.5 > a * n / N;
    const double sum = upwards ? outer_tail(N, a, n, k + 1, 1) : outer_tail(N, a, n, k, -1);
    return upwards == above ? sum : 1 - sum;
}

static bool is_large_enough(void *context, double N)
{
    const samples *s = context;
    return tail_from(N, s->a, s->n, s->r, false) > s->tail * TIE;
}

static bool is_too_large(void *context, double N)
{
    const samples *s = context;
    return tail_from(N, s->a, s->n, s->r - 1, true) <= s->tail * TIE;
}

double cr_hypergeometric_lower(double a, double n, double r, double tail)
{
    samples s = {a, n, r, tail};
    return cr_least_whole(is_large_enough, &s, a + n - r, DBL_MAX);
}

double cr_hypergeometric_upper(double a, double n, double r, double tail)
{
    samples s = {a, n, r, tail};
    return r == 0 ? INFINITY : cr_least_whole(is_too_large, &s, a + n - r, DBL_MAX) - 1;
}
