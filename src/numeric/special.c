/* GSL's gamma functions call its error handler at 0, at NaN and at the far ends of their range, so they are given
 * only arguments from 1e-100 to 1e100. */
#include "numeric/special.h"

#include <gsl/gsl_sf_gamma.h>
#include <gsl/gsl_sf_psi.h>

static const double LOG_ROOT_TWO_PI = 0.91893853320467274178;

/* From here on, the asymptotic series below are exact to rounding. */
static const double LARGE = 16;

/* ln x! less Stirling's (x + 1/2) ln x - x + ln sqrt(2 pi), for x >= LARGE. */
static double stirling_rest(double x)
{
    const double y = 1 / (x * x);
    return (1.0 / 12 - y * (1.0 / 360 - y * (1.0 / 1260 - y * (1.0 / 1680 - y / 1188)))) / x;
}

double cr_log_gamma(double x)
{
    if (x >= LARGE) {
        return isinf(x) ? x : (x - 0.5) * log(x) - x + LOG_ROOT_TWO_PI + stirling_rest(x);
    }
    if (x >= 1 && x == floor(x)) {
        double factorial = 1;
        for (int i = 2; i < (int)x; i++) {
            factorial *= i;
        }
        return log(factorial);
    }
    return x >= 1e-100 ? gsl_sf_lngamma(x) : -log(x);
}

double cr_log_gamma_rest(double x)
{
    return x >= LARGE ? stirling_rest(x) : cr_log_gamma(x) - (x - 0.5) * log(x) + x - LOG_ROOT_TWO_PI;
}

double cr_log1p_rest(double x)
{
    double series = 0;

    if (fabs(x) > 0.02) {
        return log1p(x) - x;
    }
    for (int power = 11; power >= 2; power--) {
        series = 1.0 / power - x * series;
    }
    return -x * x * series;
}

/* ln x less digamma(x), for x >= LARGE. */
static double digamma_rest(double x)
{
    const double y = 1 / (x * x);
    return 0.5 / x + y * (1.0 / 12 - y * (1.0 / 120 - y * (1.0 / 252 - y * (1.0 / 240 - y / 132))));
}

double cr_digamma(double x)
{
    if (x >= LARGE) {
        return log(x) - digamma_rest(x);
    }
    return x >= 1e-100 ? gsl_sf_psi(x) : x > 0 ? -1 / x : NAN;
}

/* trigamma(x) less 1 / x, for x >= LARGE. */
static double trigamma_rest(double x)
{
    const double y = 1 / (x * x);
    return y * (0.5 + (1.0 / 6 - y * (1.0 / 30 - y * (1.0 / 42 - y * (1.0 / 30 - y * 5 / 66)))) / x);
}

double cr_trigamma(double x)
{
    if (x >= LARGE) {
        return 1 / x + trigamma_rest(x);
    }
    return x >= 1e-100 ? gsl_sf_psi_1(x) : x > 0 ? 1 / (x * x) : NAN;
}

double cr_log_falling(double N, double d)
{
    const double f = N - d;

    if (f >= LARGE) {
        return d * log(N) + (f + 0.5) * log1p(d / f) - d + (stirling_rest(N) - stirling_rest(f));
    }
    return cr_log_gamma(N + 1) - cr_log_gamma(f + 1);
}

double cr_log_falling_slope(double N, double d)
{
    const double g = N - d + 1;

    if (g >= LARGE) {
        return log1p(d / g) - (digamma_rest(N + 1) - digamma_rest(g));
    }
    return cr_digamma(N + 1) - cr_digamma(g);
}

double cr_log_falling_curvature(double N, double d)
{
    const double g = N - d + 1;

    if (g >= LARGE) {
        return -d / (g * (N + 1)) + (trigamma_rest(N + 1) - trigamma_rest(g));
    }
    return cr_trigamma(N + 1) - cr_trigamma(g);
}

double cr_log_choose(double n, double k)
{
    k = fmin(k, n - k);
    return k < 0 ? -INFINITY : k == 0 ? 0 : cr_log_falling(n, k) - cr_log_gamma(k + 1);
}

/* x ln(x / mean) + mean - x, where mean = n p, without cancelling near x = mean. */
static double deviance(double x, double n, double log_p)
{
    const double mean = n * exp(log_p);
    const double v = (x - mean) / (x + mean);

    if (fabs(v) > 0.1) {
        return x * (log(x / n) - log_p) + mean - x;
    }
    double series = 0;
    for (int power = 17; power >= 3; power -= 2) {
        series = (series + 1.0 / power) * v * v;
    }
    return (x - mean) * v + 2 * x * v * series;
}

/* The saddle-point form is that of Loader (2000), "Fast and accurate computation of binomial probabilities". */
double cr_log_binomial(double k, double n, double log_p, double log_q)
{
    const double rest = n - k;

    if (k < LARGE || rest < LARGE) {
        return cr_log_choose(n, k) + cr_times_log(k, log_p) + cr_times_log(rest, log_q);
    }
    return stirling_rest(n) - stirling_rest(k) - stirling_rest(rest) - deviance(k, n, log_p) -
           deviance(rest, n, log_q) + 0.5 * log(n / (k * rest)) - LOG_ROOT_TWO_PI;
}
