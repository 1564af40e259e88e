/* GSL's own gamma and beta quantiles call its error handler, hang or are silently wrong for large shapes, so those
 * come from the distribution functions and a bracketed search. */
#include "numeric/distribution.h"

#include <float.h>
#include <stdbool.h>

#include <gsl/gsl_cdf.h>

#include "numeric/root.h"
#include "numeric/special.h"

double cr_normal_cdf(double x)
{
    return 0.5 * erfc(-x / sqrt(2));
}

double cr_normal_quantile(double P)
{
    return P >= 0 && P <= 1 ? gsl_cdf_ugaussian_Pinv(P) : NAN;
}

double cr_student_quantile(double P, double df)
{
    if (!(P >= DBL_MIN && P < 1 && df >= 1)) {
        return NAN;
    }
    return df > 1e7 ? cr_normal_quantile(P) : gsl_cdf_tdist_Pinv(P, df);
}

/* GSL's incomplete gamma function fails to converge at about ten times this shape. From here on, the cube root of a
 * gamma variable is normal to a few parts in 1e8 (Wilson and Hilferty 1931). */
static const double LARGE_SHAPE = 1e5;

static double gamma_tail(double x, double shape)
{
    if (x <= 0 || x > 100 * shape + 1000) {
        return x <= 0;
    }
    if (shape > LARGE_SHAPE) {
        return cr_normal_cdf((1 - 1 / (9 * shape) - cbrt(x / shape)) * 3 * sqrt(shape));
    }
    return gsl_cdf_gamma_Q(x, shape, 1);
}

double cr_chi_square_tail(double x, double df)
{
    return df > 0 && !isnan(x) ? gamma_tail(x / 2, df / 2) : NAN;
}

typedef struct target {
    double P;
    double a;
    double b;
} target;

static double gamma_gap(void *context, double log_x)
{
    const target *wanted = context;
    return 1 - gamma_tail(exp(log_x), wanted->a) - wanted->P;
}

double cr_gamma_quantile(double P, double shape)
{
    target wanted = {P, shape, 0};

    if (!(P > 0 && P < 1 && shape > 0)) {
        return shape == 0 || P == 0 ? 0 : NAN;
    }
    return exp(cr_find_root(gamma_gap, &wanted, shape < 1 ? -700 : -40, log(2 * shape + 50), 1e-14));
}

/* The continued fraction 26.5.8 of Abramowitz and Stegun, for x below the mean. GSL gives up on it after 512 terms,
 * and its factor in front cancels. */
static double beta_fraction(double x, double a, double b)
{
    double upper = 1;
    double lower = 1 / (1 - (a + b) * x / (a + 1));
    double value = lower;

    for (long term = 2; term < 10000000; term++) {
        const double m = floor((double)term / 2);
        const double d = term % 2 == 0 ? m * (b - m) * x / ((a + 2 * m - 1) * (a + 2 * m))
                                       : -(a + m) * (a + b + m) * x / ((a + 2 * m) * (a + 2 * m + 1));
        lower = 1 / (1 + d * lower);
        upper = 1 + d / upper;
        value *= upper * lower;
        if (term % 2 == 1 && !(fabs(upper * lower - 1) > 1e-14)) {
            break;
        }
    }
    return value * b / (a + b) * exp(cr_log_binomial(a, a + b, log(x), log1p(-x)));
}

double cr_beta_cdf(double x, double a, double b)
{
    if (isnan(x) || !(a >= DBL_MIN && b >= DBL_MIN && isfinite(a + b))) {
        return NAN;
    }
    if (x <= 0 || x >= 1) {
        return x >= 1;
    }
    if (a + b < 1e4) {
        return gsl_cdf_beta_P(x, a, b);
    }
    if (b > 1e4 * a && b > 1e7) { /* 1 - x would lose x, and the gamma limit is exact to (a / b)^2. */
        return 1 - gamma_tail(-(b + (a - 1) / 2) * log1p(-x), a);
    }
    if (a > 1e4 * b && a > 1e7) {
        return gamma_tail(-(a + (b - 1) / 2) * log(x), b);
    }
    return x < (a + 1) / (a + b + 2) ? beta_fraction(x, a, b) : 1 - beta_fraction(1 - x, b, a);
}

static double beta_gap(void *context, double logit)
{
    const target *wanted = context;
    return cr_beta_cdf(cr_logistic(logit), wanted->a, wanted->b) - wanted->P;
}

double cr_beta_quantile(double P, double a, double b)
{
    target wanted = {P, a, b};

    return P == 0 || P == 1 ? P : cr_logistic(cr_find_root(beta_gap, &wanted, -750, 40, 1e-13));
}
