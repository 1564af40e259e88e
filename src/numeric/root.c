/* GSL's solvers allocate, and call its error handler on a bad bracket. */
#include "numeric/root.h"

#include <float.h>
#include <math.h>

/* Chandrupatla's (1997) method: inverse quadratic interpolation where it is safe, and otherwise bisection.
 * a is the newest point, b the other end of the bracket, c the point last dropped. */
double cr_find_root_from(cr_function f, void *context, double a, double fa, double b, double fb, double tolerance)
{
    if (fa == 0 || fb == 0) {
        return fa == 0 ? a : b;
    }
    if (isnan(fa) || isnan(fb) || (fa > 0) == (fb > 0)) {
        return NAN;
    }
    double t = 0.5;
    for (int step = 0; step < 2200; step++) {
        const double x = a + t * (b - a);
        const double fx = f(context, x);
        if (fx == 0 || isnan(fx)) {
            return fx == 0 ? x : NAN;
        }
        const bool same_side = (fx > 0) == (fa > 0);
        const double c = same_side ? a : b;
        const double fc = same_side ? fa : fb;
        b = same_side ? b : a;
        fb = same_side ? fb : fa;
        a = x;
        fa = fx;
        const double least_step = (2 * DBL_EPSILON * fabs(a) + 0.5 * tolerance + DBL_MIN) / fabs(b - a);
        if (least_step > 0.5) {
            break;
        }
        const double xi = (a - b) / (c - b);
        const double phi = (fa - fb) / (fc - fb);
        t = phi * phi < xi && (1 - phi) * (1 - phi) < 1 - xi
                ? fa / (fb - fa) * fc / (fb - fc) + (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb)
                : 0.5;
        t = fmin(fmax(t, least_step), 1 - least_step);
    }
    return fabs(fa) < fabs(fb) ? a : b;
}

double cr_find_root(cr_function f, void *context, double a, double b, double tolerance)
{
    const double fa = f(context, a);
    return cr_find_root_from(f, context, a, fa, b, f(context, b), tolerance);
}

double cr_least_whole(bool (*passes)(void *context, double x), void *context, double first, double last)
{
    double fails = first - 1;
    double x = first;
    double step = fmax(1, floor(first / 4));

    while (!passes(context, x)) {
        if (!(x < last)) {
            return INFINITY;
        }
        fails = x;
        x = fmin(x + step, last);
        step *= 2;
    }
    for (;;) {
        const double middle = floor(fails + (x - fails) / 2);
        if (middle <= fails || middle >= x) {
            return x;
        }
        if (passes(context, middle)) {
            x = middle;
        } else {
            fails = middle;
        }
    }
}
