#include "methods/open/jolly_seber_formulas.h"

#include <math.h>

static double ratio(double above, double below)
{
    return below == 0 ? NAN : above / below;
}

static double square(double x)
{
    return x * x;
}

cr_jolly cr_jolly_at(const cr_open_counts *counts, size_t occasion, bool corrected)
{
    const size_t i = occasion;
    const double a = corrected ? 1 : 0;
    cr_jolly at = {.n = counts->n[i], .m = counts->m[i], .R = counts->R[i], .r = counts->r[i], .z = counts->z[i]};

    at.M = i == 0 ? 0 : at.R == 0 ? NAN : at.m + ratio((at.R + a) * at.z, at.r + a);
    at.A = at.M - at.m + at.R;
    at.N = ratio((at.n + a) * at.M, at.m + a);
    if (at.z == 0 && !isnan(at.N)) {
        at.N = at.n; /* The corrected form would give fewer animals than were caught. */
    }
    at.h = ratio(at.R - at.r, at.r * at.R);
    return at;
}

static double marked(const cr_jolly *at)
{
    return at->M;
}

static double marked_variance(const cr_jolly *at, double M)
{
    return (M - at->m) * at->A * at->h;
}

static double abundance(const cr_jolly *at)
{
    return at->N;
}

/* The error of estimation alone, about the size that the population really had. */
static double abundance_variance(const cr_jolly *at, double N)
{
    return N * (N - at->n) * (at->A * at->h / at->M + (N - at->M) / (N * at->m));
}

static double capture(const cr_jolly *at)
{
    return ratio(at->m, at->M);
}

static double capture_variance(const cr_jolly *at, double p)
{
    return square(p * (1 - p)) * (at->h + 1 / at->m + 1 / at->z);
}

static double survival(const cr_jolly *at)
{
    return ratio(at[1].M, at->A);
}

static double marked_squared_cv(const cr_jolly *at)
{
    return marked_variance(at, at->M) / square(at->M);
}

/* The last term is the chance in who survives, so this is the variance about the probability of survival. */
static double survival_variance(const cr_jolly *at, double phi)
{
    return square(phi) * (marked_squared_cv(at + 1) + (at->M - at->m) * at->h / at->A) + phi * (1 - phi) / at->A;
}

static double births(const cr_jolly *at)
{
    return at[1].N - survival(at) * (at->N - at->n + at->R);
}

static double births_variance(const cr_jolly *at, double B)
{
    const cr_jolly *next = at + 1;
    const double phi = survival(at);
    const double missed = at->N - at->n;
    const double unmarked = at->N - at->M;

    return square(B) * marked_squared_cv(next) +
           (at->M - at->m) * at->h * square(phi * at->R * unmarked / at->M) / at->A +
           missed * (next->N - B) * unmarked * (1 - phi) / (at->N * at->A) +
           (next->N - next->n) * (next->N - next->M) / next->m + square(phi) * missed * unmarked / at->m;
}

static const char NEEDS_BOTH_SIDES[] = "needs an earlier and a later sample";

const cr_jolly_quantity cr_jolly_quantities[CR_JOLLY_QUANTITIES] = {
    [CR_JOLLY_N] = {"N", 1, 0, NEEDS_BOTH_SIDES, abundance, abundance_variance},
    [CR_JOLLY_PHI] = {"phi", 0, 1, "needs a further sample after the end of the interval", survival, survival_variance},
    [CR_JOLLY_B] = {"B", 1, 1, "needs N at both ends of the interval", births, births_variance},
    [CR_JOLLY_P] = {"p", 1, 0, NEEDS_BOTH_SIDES, capture, capture_variance},
    [CR_JOLLY_M] = {"M", 1, 0, NEEDS_BOTH_SIDES, marked, marked_variance},
};

/* Manly (1984), Biometrics 40, transforms each estimate to a scale T on which its variance V hardly depends on it.
 * The multipliers of sqrt(V) are his, from simulation. */

static double corrected_h(const cr_jolly *at)
{
    return (at->R - at->r) / ((at->r + 1) * (at->R + 1));
}

static double abundance_from(double T, double n)
{
    const double x = fmax(exp(T), n / 4);
    return isnan(T) ? NAN : fmax(square(4 * x + n) / (16 * x), n);
}

cr_estimate cr_manly_abundance_limits(cr_estimate N, const cr_jolly *at, double c_hat)
{
    const double q = at->n / N.value;
    const double T = log(N.value) + log((1 - q / 2 + sqrt(1 - q)) / 2);
    const double V = (at->A + 1) * corrected_h(at) / (at->M + 1) + 1 / (at->m + 1) - 1 / (at->n + 1);

    N.lower = abundance_from(T - 1.6 * sqrt(c_hat * V), at->n);
    N.upper = abundance_from(T + 2.4 * sqrt(c_hat * V), at->n);
    return N;
}

static double survival_from(double T, double w)
{
    const double x = fmin(exp(T), 1);
    return 4 * x / (w * square(1 + x));
}

cr_estimate cr_manly_survival_limits(cr_estimate phi, const cr_jolly *at, double c_hat)
{
    const cr_jolly *next = at + 1;
    const double C = 1 / (next->M + 1);
    const double D = (next->M - next->m + 1) * (next->A + 1) * corrected_h(next) / square(next->M + 1) +
                     (at->M - at->m + 1) * corrected_h(at) / (at->A + 1);
    const double V = C + D;
    const double w = C / V;

    phi.lower = phi.upper = NAN;
    if (w * phi.value > 0 && w * phi.value < 1) {
        const double y = sqrt(1 - w * phi.value);
        const double T = log(w * phi.value / square(1 + y)); /* (1 - y) / (1 + y), without cancelling. */
        phi.lower = survival_from(T - 1.9 * sqrt(c_hat * V), w);
        phi.upper = survival_from(T + 2.1 * sqrt(c_hat * V), w);
    }
    return phi;
}
