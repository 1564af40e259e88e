/* Rejection from a hat that is flat around the mode and has geometric tails (Devroye 1986, section X.2.4). */
#include "numeric/concave.h"

#include <float.h>
#include <math.h>

#include "numeric/root.h"

static bool is_falling(void *context, double x)
{
    const cr_log_concave *f = context;
    return x >= f->last || !(f->ratio(f->context, x) > 1);
}

/* One side of the hat, whose height at the mode is 1. */
typedef struct side {
    double edge;  /* The last point of the flat part. */
    double decay; /* The factor for each step beyond it. */
    double tail;  /* The area there. */
} side;

/* Widens the flat part until the slope is steep enough, at about one standard deviation. */
static side side_of(const cr_log_concave *f, double mode, double direction)
{
    for (int doubling = 0; doubling < DBL_MAX_EXP; doubling++) {
        const double reach = ldexp(1, doubling);
        const double edge = mode + direction * reach;
        if (edge <= 0 || edge >= f->last) {
            break;
        }
        const double decay = direction > 0 ? f->ratio(f->context, edge) : 1 / f->ratio(f->context, edge - 1);
        if (reach * (1 - decay) >= 0.5) {
            return (side){edge, decay, decay / (1 - decay)};
        }
    }
    return (side){direction > 0 ? f->last : 0, 0, 0};
}

/* f(x) / f(mode) */
static double height(const cr_log_concave *f, double mode, double x)
{
    const double low = fmin(mode, x);
    const double steps = fabs(x - mode);
    double product = 1;

    if (steps > 32) {
        return exp((x > mode ? 1 : -1) * f->log_ratio(f->context, low, low + steps));
    }
    for (int step = 0; step < (int)steps; step++) {
        product *= f->ratio(f->context, low + step);
    }
    return x > mode ? product : 1 / product;
}

double cr_random_log_concave(cr_random *random, cr_log_concave distribution)
{
    enum { MOST_ATTEMPTS = 1000 }; /* A few are enough, unless the weights are not numbers. */
    const cr_log_concave *f = &distribution;
    const double mode = cr_least_whole(is_falling, &distribution, 0, f->last);
    const side left = side_of(f, mode, -1);
    const side right = side_of(f, mode, 1);
    const double flat = right.edge - left.edge + 1;

    for (int attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
        const double place = cr_random_uniform(random) * (flat + left.tail + right.tail);
        double x = left.edge + floor(place);
        double hat = 1;
        if (place >= flat) {
            const bool below = place < flat + left.tail;
            const double decay = below ? left.decay : right.decay;
            const double steps = ceil(log(cr_random_uniform(random)) / log(decay));
            x = below ? left.edge - steps : right.edge + steps;
            hat = pow(decay, steps);
        }
        if (x >= 0 && x <= f->last && cr_random_uniform(random) * hat <= height(f, mode, x)) {
            return x;
        }
    }
    return mode;
}
