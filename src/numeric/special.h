/* Special functions. Each gives NaN outside its domain, and none can reach GSL's error handler. */
#ifndef CR_NUMERIC_SPECIAL_H
#define CR_NUMERIC_SPECIAL_H

#include <math.h>

static inline double cr_logistic(double x)
{
    return 1 / (1 + exp(-x));
}

static inline double cr_logit(double p)
{
    return log(p) - log1p(-p);
}

/* ln(1 + e^x) */
static inline double cr_softplus(double x)
{
    return x > 0 ? x + log1p(exp(-x)) : log1p(exp(x));
}

/* ln(e^a + e^b) */
static inline double cr_log_add(double a, double b)
{
    return a == -INFINITY ? b : a > b ? a + log1p(exp(b - a)) : b + log1p(exp(a - b));
}

/* A count times a logarithm, with 0 ln 0 = 0. */
static inline double cr_times_log(double count, double logarithm)
{
    return count == 0 ? 0 : count * logarithm;
}

/* For x > 0. C's lgamma() writes a global, so never call that. */
double cr_log_gamma(double x);
double cr_digamma(double x);
double cr_trigamma(double x);

/* What is left of ln(1 + x) after x, and of ln Gamma(x) after Stirling's (x - 1/2) ln x - x + ln sqrt(2 pi). Neither
 * cancels where it is small. */
double cr_log1p_rest(double x);
double cr_log_gamma_rest(double x);

/* ln(N! / (N - d)!) for real N >= d >= 0, and its first two derivatives by N, none of which cancels at large N. */
double cr_log_falling(double N, double d);
double cr_log_falling_slope(double N, double d);
double cr_log_falling_curvature(double N, double d);

double cr_log_choose(double n, double k);

/* The log of the binomial probability of k in n, both real, to full relative accuracy at any n. Takes ln p and
 * ln(1 - p), so that either may be tiny. */
double cr_log_binomial(double k, double n, double log_p, double log_q);

#endif
