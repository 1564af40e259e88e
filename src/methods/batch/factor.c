/* The values of a factor, outwards from its mean, with no logarithm or gamma function for each. */
#include "methods/batch/factor.h"

#include <math.h>

enum { DEGREE = 14, BLOCK = 8 };

/* From this stride on, every argument of a factorial is near 1000 or more, and the series below is exact to rounding.
 */
static const double WIDE = 16;

/* Each returns how many values it set beside the anchor, going up (way 1) or down (way -1), and at most `room`. */
static size_t fill_by_ratios(const cr_factor *factor, double k, double stride, ptrdiff_t way, size_t room,
                             double *anchor)
{
    const double ratio = way > 0 ? 1 / factor->inverse : factor->inverse;
    double above = way > 0 ? factor->size + factor->sign * k : k;
    double below = way > 0 ? k + 1 : factor->size + factor->sign * (k - 1);
    const double above_step = way > 0 ? factor->sign : -1;
    const double below_step = way > 0 ? 1 : -factor->sign;
    const int each = (int)stride;
    double value = 1;
    size_t count = 0;

    for (; count < room; count++) {
        double numerator = ratio * above;
        double denominator = below;
        for (int i = 1; i < each; i++) {
            numerator *= ratio * (above + i * above_step);
            denominator *= below + i * below_step;
        }
        value *= numerator / denominator;
        if (!(value > CR_NEGLIGIBLE)) {
            break;
        }
        anchor += way;
        *anchor = value;
        above += stride * above_step;
        below += stride * below_step;
    }
    return count;
}

/* exp(x), to 1e-13 from -45 to 1, as the 256th power of a short series. Unlike calls of exp(), it vectorises. */
static void exponentiate(const double *restrict x, double *restrict values)
{
    for (int i = 0; i < BLOCK; i++) {
        double sum = 1;
        for (int power = 11; power > 0; power--) {
            sum = 1 + sum * (x[i] * (1.0 / (256 * power)));
        }
        for (int square = 0; square < 8; square++) {
            sum *= sum;
        }
        values[i] = sum;
    }
}

static size_t fill_by_series(const double *series, double stride, ptrdiff_t way, size_t room, double *anchor)
{
    for (size_t count = 0;;) {
        double logarithms[BLOCK] = {0};
        double values[BLOCK];
        for (int i = 0; i < BLOCK; i++) {
            const double d = (double)way * stride * ((double)count + i + 1);
            for (int power = DEGREE; power > 0; power--) {
                logarithms[i] = (logarithms[i] + series[power]) * d;
            }
        }
        exponentiate(logarithms, values);
        for (int i = 0; i < BLOCK; i++, count++) {
            if (count == room || !(logarithms[i] > log(CR_NEGLIGIBLE))) {
                return count;
            }
            anchor += way;
            *anchor = values[i];
        }
    }
}

/* Adds `weight` times the series in d of ln (x + way d)! - ln x!, less its term way d ln(x + 1/2). It comes from
 * Stirling's formula about y = x + 1/2, in which ln x! = y ln y - y - 1 / (24 y) + a constant. */
static void add_factorial(double *series, double weight, double x, double way)
{
    const double y = x + 0.5;
    double power = -way / y;

    series[1] += weight * way / (24 * y * y);
    for (int k = 2; k <= DEGREE; k++) {
        power *= -way / y;
        series[k] += weight * power * (y / (k * (k - 1)) - 1 / (24 * y));
    }
}

double cr_factor_fill(const cr_factor *factor, cr_window *window)
{
    const double nearest = (factor->mean - window->first) / window->stride + 0.5;
    const size_t place = !(nearest > 0) ? 0 : nearest < (double)window->count ? (size_t)nearest : window->count - 1;
    const double k = window->first + (double)place * window->stride;
    double *anchor = window->values + place;
    size_t below = 0;
    size_t above = 0;

    *anchor = 1;
    if (window->stride < WIDE) {
        below = fill_by_ratios(factor, k, window->stride, -1, place, anchor);
        above = fill_by_ratios(factor, k, window->stride, 1, window->count - 1 - place, anchor);
    } else { /* f(k) is 1 / (k! (size - k)!), or (size - 1 + k)! / k!, times the ratio to the power k. */
        const double other = factor->sign > 0 ? factor->size - 1 + k : factor->size - k;
        double series[DEGREE + 1] = {0, log((other + 0.5) / (k + 0.5)) + factor->tilted};
        add_factorial(series, -1, k, 1);
        add_factorial(series, factor->sign, other, factor->sign);
        below = fill_by_series(series, window->stride, -1, place, anchor);
        above = fill_by_series(series, window->stride, 1, window->count - 1 - place, anchor);
    }
    *window = (cr_window){k - (double)below * window->stride, window->stride, below + 1 + above, anchor - below};
    return k;
}
