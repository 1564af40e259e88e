/* Where the weights change quickly, they are added one by one. Elsewhere a run of them is summed by the three-point
 * Gauss rule for equally spaced points, which is exact for polynomials of degree five. Runs are so short that the error
 * is about 1e-12, and yet a few thousand of them cover any range, and the heaviest tail. */
#include "methods/bayes/posterior.h"

#include <math.h>

#include "core/error.h"

/* A fall of the logarithm beyond which terms no longer count. */
static const double NEGLIGIBLE = 45;

/* The least number of cells across the range, and their greatest length relative to x: in the bulk, and far out. */
static const double LEAST_CELLS = 600;
static const double BULK_STEP = 0.01;
static const double TAIL_STEP = 0.1;

/* The square of any total of counts is below this, and so is any mode. */
static const double FARTHEST_MODE = 1e33;

static double log_weight(const cr_weights *weights, double x)
{
    return weights->log_weight(weights->context, x);
}

/* By golden sections of ln(1 + x), since the weights of large neighbours differ by less than rounding. */
double cr_weights_mode(const cr_weights *weights)
{
    const double last = fmin(weights->last, FARTHEST_MODE);
    const double share = 0.38196601125010515;
    double near = 0; /* The peak lies between these two, and so does the best point so far. */
    double far = log1p(last);
    double best = share * far;
    double top = log_weight(weights, expm1(best));

    while (fabs(expm1(far) - expm1(near)) > 0.5 && fabs(far - near) > 1e-13) {
        const double next = best + share * (far - best);
        const double value = log_weight(weights, expm1(next));
        if (value > top) {
            near = best;
            best = next;
            top = value;
        } else {
            far = near;
            near = next;
        }
    }
    const double candidates[] = {floor(expm1(best)), ceil(expm1(best)), last};
    double mode = 0;
    top = log_weight(weights, 0);
    for (size_t i = 0; i < CR_COUNT(candidates); i++) {
        const double value = candidates[i] <= last ? log_weight(weights, candidates[i]) : -INFINITY;
        mode = value > top ? candidates[i] : mode;
        top = fmax(top, value);
    }
    return mode;
}

typedef struct peak {
    const cr_weights *weights;
    double mode;
    double top;
} peak;

static bool starts_to_count(void *context, double x)
{
    const peak *from = context;
    return log_weight(from->weights, x) > from->top - NEGLIGIBLE;
}

/* What lies beyond x is of the order of x w for the total, x^2 w for the mean and x^3 w for the variance. */
static bool ceases_to_count(void *context, double x)
{
    const peak *from = context;
    const double power = isinf(from->weights->last) ? fmin(3, from->weights->tail - 1) : 3;

    return log_weight(from->weights, x) + power * log((x + 1) / (from->mode + 1)) < from->top - NEGLIGIBLE;
}

/* A cell whose probabilities are the weights over e^log_scale. With one, two or three numbers, they are its nodes. */
static cr_posterior_cell cell_of(const cr_weights *weights, double first, double count, double log_scale)
{
    const double centre = first + (count - 1) / 2;
    const double squared = count * count;
    const double reach = count == 1 ? 0 : sqrt((3 * squared - 7) / 20);
    const double outer = count * (squared - 1) * 5 / (6 * (3 * squared - 7));
    cr_posterior_cell cell = {
        first, count, 0, {centre, centre - reach, centre + reach}, {count - 2 * outer, outer, outer}};

    for (size_t i = 0; i < CR_CELL_NODES; i++) {
        cell.probability[i] *= cell.probability[i] > 0 ? exp(log_weight(weights, cell.node[i]) - log_scale) : 0;
    }
    return cell;
}

static double probability_of(cr_posterior_cell cell)
{
    return cell.probability[0] + cell.probability[1] + cell.probability[2];
}

/* Takes moments about the mode, so that the variance does not cancel. */
static void normalise(cr_posterior *posterior, peak from, double total)
{
    double shift = 0;
    double squares = 0;

    for (size_t c = 0; c < posterior->cell_count; c++) {
        cr_posterior_cell *cell = &posterior->cells[c];
        cell->below /= total;
        for (size_t i = 0; i < CR_CELL_NODES; i++) {
            const double distance = cell->node[i] - from.mode;
            cell->probability[i] /= total;
            shift += cell->probability[i] * distance;
            squares += cell->probability[i] * distance * distance;
        }
    }
    posterior->log_total = from.top + log(total);
    posterior->mean = from.mode + shift;
    posterior->variance = fmax(squares - shift * shift, 0);
}

caprecap_status cr_posterior_sum(cr_posterior *posterior, cr_weights weights, cr_arena *arena,
                                 const caprecap_options *options, double done, caprecap_error **error)
{
    peak from = {&weights, cr_weights_mode(&weights), 0};
    size_t capacity = 0;
    double total = 0;
    double step = BULK_STEP;

    from.top = log_weight(&weights, from.mode);
    const double first = cr_least_whole(starts_to_count, &from, 0, from.mode);
    const double last = fmin(cr_least_whole(ceases_to_count, &from, from.mode, weights.last), weights.last);
    const double longest = (last - first) / LEAST_CELLS;

    *posterior = (cr_posterior){.weights = weights};
    for (double x = first; x <= last && isfinite(x);) { /* NOLINT(cert-flp30-c): a count, which may pass 2^64 */
        const double count = fmin(fmax(floor(fmin(step * x, longest)), 1), last - x + 1);
        if (!cr_grow(arena, &posterior->cells, &capacity, posterior->cell_count + 1, sizeof(cr_posterior_cell))) {
            return cr_fail_memory(error);
        }
        if (posterior->cell_count % 256 == 0 && !cr_progress(options, done)) {
            return cr_fail_cancelled(error);
        }
        cr_posterior_cell *cell = &posterior->cells[posterior->cell_count++];
        *cell = cell_of(&weights, x, count, from.top);
        cell->below = total;
        total += probability_of(*cell);
        step = probability_of(*cell) / count * x < 1e-9 * total ? TAIL_STEP : BULK_STEP;
        x = fmax(x + count, nextafter(x, INFINITY));
    }
    normalise(posterior, from, total);
    return CAPRECAP_OK;
}

double cr_posterior_at(const cr_posterior *posterior, double x)
{
    return exp(log_weight(&posterior->weights, x) - posterior->log_total);
}

typedef struct search {
    const cr_posterior *posterior;
    const cr_posterior_cell *cell;
    double P;
} search;

static double cdf_within(const cr_posterior *posterior, const cr_posterior_cell *cell, double x)
{
    const double count = fmin(x - cell->first + 1, cell->count);
    return cell->below + probability_of(cell_of(&posterior->weights, cell->first, count, posterior->log_total));
}

double cr_posterior_cdf(const cr_posterior *posterior, double x)
{
    size_t count = posterior->cell_count;

    while (count > 0 && posterior->cells[count - 1].first > x) {
        count--;
    }
    return count == 0 ? 0 : cdf_within(posterior, &posterior->cells[count - 1], x);
}

static bool reaches(void *context, double x)
{
    const search *wanted = context;
    return cdf_within(wanted->posterior, wanted->cell, x) >= wanted->P;
}

double cr_posterior_quantile(const cr_posterior *posterior, double P)
{
    search wanted = {posterior, posterior->cells, P - CR_QUANTILE_SLACK};

    while (wanted.cell + 1 < posterior->cells + posterior->cell_count && wanted.cell[1].below < wanted.P) {
        wanted.cell++;
    }
    const double last = wanted.cell->first + wanted.cell->count - 1;
    return fmin(cr_least_whole(reaches, &wanted, wanted.cell->first, last), last);
}
