/* The sum over a cohort's chain: from the last recapture back to the first, convolve with each edge and multiply by
 * each node. A second pass, the other way, gives the expectations. */
#include "methods/batch/cohort.h"

#include <string.h>

#include "methods/batch/factor.h"
#include "numeric/correlate.h"
#include "numeric/special.h"

/* In one convolution. Only counts of many thousand millions beside counts of a few come near it. */
static const double MOST_PRODUCTS = 4e9;

/* With no more recaptures than this, windows would save less than the tilt costs. */
enum { FEW = 120 };

/* The log of what the scaled values leave out, in two parts so that it costs few logarithms. */
typedef struct scale {
    double logarithm;
    double factor;
} scale;

void cr_cohort_workspace_init(cr_cohort_workspace *space, size_t occasions, cr_arena *arena)
{
    space->steps = cr_alloc(arena, occasions, sizeof *space->steps);
    space->factorials = cr_doubles(arena, FEW + 1);
    space->reciprocals = cr_doubles(arena, FEW + 1);
    for (size_t n = 0; n <= FEW && !arena->failed; n++) {
        space->factorials[n] = n == 0 ? 1 : space->factorials[n - 1] * (double)n;
        space->reciprocals[n] = 1 / space->factorials[n];
    }
}

static double lesser(double a, double b)
{
    return a < b ? a : b;
}

static double greater(double a, double b)
{
    return a > b ? a : b;
}

static double last_of(const cr_window *window)
{
    return window->first + (double)(window->count - 1) * window->stride;
}

static double log_binomial(const cr_cohort_workspace *space, double k, double n, double log_p, double log_q)
{
    if (n > space->tabled) {
        return cr_log_binomial(k, n, log_p, log_q);
    }
    const double *table = space->log_factorials;
    return table[(int)n] - table[(int)k] - table[(int)(n - k)] + cr_times_log(k, log_p) + cr_times_log(n - k, log_q);
}

/* Lists the occasions with recaptures. The first node takes in the release, which makes it binomial. */
static size_t make_steps(const cr_cohort *cohort, cr_cohort_step *steps)
{
    size_t count = 0;
    double gap = 0;

    for (size_t j = 1; j < cohort->length; j++) {
        const cr_conditionals *given = &cohort->given[j];
        const double r = cohort->counts[j];
        if (r == 0) {
            gap += given->later;
            continue;
        }
        cr_cohort_step *step = &steps[count++];
        step->occasion = j;
        step->r = r;
        step->gap = gap;
        step->node = (cr_factor){.size = r + 1, .sign = 1, .log_ratio = gap + given->later};
        step->edge = (cr_factor){.size = r, .sign = -1, .log_ratio = given->never - given->again};
        gap = 0;
    }
    if (count > 0) {
        const double log_ratio = steps->node.log_ratio + cohort->given->again - cohort->given->never;
        steps->node = (cr_factor){
            .size = cohort->released - steps->r, .sign = -1, .log_ratio = isnan(log_ratio) ? -INFINITY : log_ratio};
    }
    return count;
}

/* Sets the range of each n, which a chance of exactly 0 or 1 narrows. False if the counts are impossible. */
static bool set_ranges(const cr_cohort *cohort, cr_cohort_step *steps, size_t count)
{
    double least = 0;
    double most = 0;

    for (size_t j = count; j-- > 0;) {
        cr_cohort_step *step = &steps[j];
        const cr_conditionals *given = &cohort->given[step->occasion];
        if (given->now == -INFINITY || step->gap == -INFINITY || (j + 1 < count && given->again == -INFINITY)) {
            return false;
        }
        most = lesser(most + (given->never == -INFINITY ? 0 : step->r), cohort->released);
        step->most = most = given->later == -INFINITY ? lesser(most, step->r) : most;
        step->least = least = greater(least, j == 0 && cohort->given->never == -INFINITY ? cohort->released : step->r);
        if (least > most) {
            return false;
        }
    }
    return cohort->given->again > -INFINITY;
}

/* Takes room for values, with a margin on each side. NULL if there is too little. */
static double *take(cr_cohort_workspace *space, double count)
{
    const size_t start = space->used + CR_MARGIN;

    space->used = start + (size_t)lesser(count, MOST_PRODUCTS / 50) + CR_MARGIN;
    if (space->used > space->capacity || count > MOST_PRODUCTS / 50) {
        space->wanted = count > MOST_PRODUCTS / 50 ? 0 : 2 * space->used;
        return NULL;
    }
    return space->pool + start;
}

/* The points origin + i stride from `least` to `most`, both at least the origin, with room for their values. */
static cr_window grid(cr_cohort_workspace *space, double origin, double stride, double least, double most)
{
    const double first = stride == 1 ? least : origin + ceil((least - origin) / stride) * stride;
    const double count = greater(0, stride == 1 ? most - first + 1 : floor((most - first) / stride) + 1);

    return (cr_window){first, stride, (size_t)count, take(space, count)};
}

/* Drops the negligible ends of a message, and scales its peak to 1. */
static void trim(cr_window *message, scale *total)
{
    double peak = 0;

    for (size_t i = 0; i < message->count; i++) {
        peak = greater(peak, message->values[i]);
    }
    while (message->count > 1 && message->values[message->count - 1] <= CR_NEGLIGIBLE * peak) {
        message->count--;
    }
    while (message->count > 1 && message->values[0] <= CR_NEGLIGIBLE * peak) {
        *message =
            (cr_window){message->first + message->stride, message->stride, message->count - 1, message->values + 1};
    }
    const double inverse = peak > 0 ? 1 / peak : 0;
    for (size_t i = 0; i < message->count; i++) {
        message->values[i] *= inverse;
    }
    total->factor *= peak * message->stride;
    if (total->factor > 1e100 || total->factor < 1e-100) {
        *total = (scale){total->logarithm + log(total->factor), 1};
    }
}

/* out(x) = the sum over y of in(y) edge(way (x - y)) */
static void convolve(const cr_window *out, const cr_window *in, const cr_window *edge, double way)
{
    const double unit = way / edge->stride;

    cr_correlate((cr_sequence){out->values, out->count, (ptrdiff_t)(out->stride * unit)},
                 (cr_sequence){in->values, in->count, (ptrdiff_t)(-in->stride * unit)}, edge->values, edge->count,
                 (ptrdiff_t)((out->first - in->first - way * edge->first) * unit));
}

static void clear_margins(const cr_window *edge)
{
    memset(edge->values - CR_MARGIN, 0, CR_MARGIN * sizeof(double));
    memset(edge->values + edge->count, 0, CR_MARGIN * sizeof(double));
}

/* Values in an edge, beyond which it pays to look for those that are needed. */
static const double WIDE_EDGE = 256;

typedef struct range {
    double least;
    double most;
} range;

/* Where `offset` plus a factor's k is not negligible, within what is possible: by Bernstein's bound for a binomial, and
 * by the exponential tail of a negative binomial. */
static range bulk_of(const cr_factor *factor, double offset, range possible)
{
    const double spread = floor((factor->sign < 0 ? 10 : 45) * sqrt(factor->variance)) + 30;
    const double centre = offset + floor(factor->mean);

    return (range){greater(possible.least, centre - spread), lesser(possible.most, centre + spread)};
}

/* Sets a step's message from the next one's. The values are scaled to 1 at the anchors b and n. */
static bool pass_back(cr_cohort_step *step, double origin, cr_cohort_workspace *space, scale *total, double *b,
                      double *n)
{
    const cr_window *next = &step[1].message;
    const double stride = lesser(step->stride, next->stride);
    range b_range = bulk_of(&step->edge, 0, (range){0, step->r});
    cr_window *edge = &step->edge_values;
    cr_window *node = &step->node_values;

    /* Since b = n_j - n_{j+1}, a narrow node spares a wide edge. */
    if (b_range.most - b_range.least > WIDE_EDGE * stride) {
        const range n_range = bulk_of(&step->node, step->r, (range){step->least, step->most});
        b_range = (range){lesser(b_range.most, greater(b_range.least, n_range.least - last_of(next))),
                          greater(b_range.least, lesser(b_range.most, n_range.most - next->first))};
    }
    *edge = grid(space, 0, stride, b_range.least, b_range.most);
    if (edge->values == NULL || edge->count == 0) {
        return false;
    }
    *b = cr_factor_fill(&step->edge, edge);
    clear_margins(edge);
    *node = grid(space, origin, step->stride, greater(step->least, next->first + edge->first),
                 lesser(step->most, last_of(next) + last_of(edge)));
    if (node->values == NULL || node->count == 0) {
        return false;
    }
    node->first -= step->r;
    *n = step->r + cr_factor_fill(&step->node, node);
    node->first += step->r;
    step->message = *node;
    step->message.values = take(space, (double)node->count);
    if (step->message.values == NULL ||
        (double)node->count * lesser((double)next->count, (double)edge->count) > MOST_PRODUCTS) {
        return false;
    }
    convolve(&step->message, next, edge, 1);
    space->work += (double)node->count * lesser((double)next->count, (double)edge->count) / 2 +
                   10 * (double)(node->count + edge->count);
    for (size_t i = 0; i < node->count; i++) {
        step->message.values[i] *= node->values[i];
    }
    const double *untrimmed = step->message.values;
    trim(&step->message, total);
    node->values += step->message.values - untrimmed; /* From here on, it lines up with the message. */
    return true;
}

/* At the last recapture, n is r. */
static bool start_chain(cr_cohort_step *last, double stride, cr_cohort_workspace *space)
{
    last->message = (cr_window){last->r, stride, 1, take(space, 1)};
    if (last->message.values != NULL) {
        last->message.values[0] = 1;
    }
    return last->message.values != NULL;
}

/* The log-likelihood, as the chain's chances at the anchors times the sum of the scaled values. */
static double sum_chain(const cr_cohort *cohort, cr_cohort_step *steps, size_t count, cr_cohort_workspace *space)
{
    cr_cohort_step *last = &steps[count - 1];
    scale total = {0, 1};
    double next_n = last->r;

    if (!start_chain(last, count > 1 ? last[-1].stride : 1, space)) {
        return NAN;
    }
    for (size_t j = count; j-- > 0;) {
        cr_cohort_step *step = &steps[j];
        const cr_conditionals *given = &cohort->given[step->occasion];
        double b = step->r;
        double n = step->r;
        if (step != last) {
            if (!pass_back(step, last->r, space, &total, &b, &n)) {
                return NAN;
            }
            total.logarithm += step->tilt * (b - n + next_n);
        }
        total.logarithm += log_binomial(space, step->r, n, given->now, given->later) + step->gap * n +
                           log_binomial(space, b, step->r, given->never, given->again);
        next_n = n;
    }
    double sum = 0;
    for (size_t i = 0; i < steps->message.count; i++) {
        sum += steps->message.values[i];
    }
    return total.logarithm + log(total.factor * sum) +
           log_binomial(space, next_n, cohort->released, cohort->given->again, cohort->given->never);
}

/* As pass_back(), over the whole ranges: the edge is (r over b), and the node (n over r) times a power of `ratio`.
 * The first node also has (R over n), relative to its lower end; for the others, `released` is 0. */
static bool pass_back_whole(cr_cohort_step *step, double ratio, double released, cr_cohort_workspace *space)
{
    const int r = (int)step->r;
    const int least = (int)step->least;
    const int count = (int)step->most - least + 1;
    double *edge = take(space, r + 1);
    double *node = take(space, count);
    double *message = take(space, count);
    double power = 1;

    if (edge == NULL || node == NULL || message == NULL) {
        return false;
    }
    for (int b = 0; b <= r; b++) {
        edge[b] = space->factorials[r] * space->reciprocals[b] * space->reciprocals[r - b];
    }
    step->edge_values = (cr_window){0, 1, (size_t)r + 1, edge};
    step->node_values = (cr_window){least, 1, (size_t)count, node};
    step->message = (cr_window){least, 1, (size_t)count, message};
    clear_margins(&step->edge_values);
    convolve(&step->message, &step[1].message, &step->edge_values, 1);
    for (int i = 0, n = least; i < count; i++, n++) {
        node[i] = power * (space->factorials[n] * space->reciprocals[n - r] * space->reciprocals[r]);
        message[i] *= node[i];
        power *= released > 0 ? ratio * (released - n) / (n + 1) : ratio;
    }
    return true;
}

/* The log-likelihood of a few recaptures, with each edge's powers of b moved into the nodes beside it. NaN where the
 * chances are too extreme to do without scaling. */
static double sum_whole_chain(const cr_cohort *cohort, cr_cohort_step *steps, size_t count, cr_cohort_workspace *space)
{
    const cr_conditionals *release = cohort->given;
    cr_cohort_step *last = &steps[count - 1];
    const cr_conditionals *end = &cohort->given[last->occasion];
    double loglik = last->r * (end->now + last->gap + end->never - last[-1].edge.log_ratio);
    double depth = 0; /* Of the least product of powers, which must stay far from underflow. */
    double sum = 0;

    if (!start_chain(last, 1, space)) {
        return NAN;
    }
    for (size_t j = count - 1; j-- > 0;) {
        cr_cohort_step *step = &steps[j];
        const cr_conditionals *given = &cohort->given[step->occasion];
        const double before = j > 0 ? step[-1].edge.log_ratio : release->never - release->again;
        const double slope = step->gap + given->later + step->edge.log_ratio - before;
        depth += fabs(slope) * (step->most - step->least + 1);
        if (!(depth < 200) || !pass_back_whole(step, exp(slope), j == 0 ? cohort->released : 0, space)) {
            return NAN;
        }
        loglik += slope * step->least + step->r * (given->now - given->later + given->again);
    }
    for (size_t i = 0; i < steps->message.count; i++) {
        sum += steps->message.values[i];
    }
    loglik += log(sum) + cohort->released * release->never + cr_log_choose(cohort->released, steps->least);
    return sum < 1e200 && isfinite(loglik) && loglik < -1 ? loglik : NAN; /* Near 0, its terms have cancelled. */
}

/* `weights` is the sum over all earlier steps, which with a step's message gives the distribution of its n. */
static bool find_expectations(const cr_cohort *cohort, const cr_cohort_step *steps, size_t count,
                              cr_cohort_workspace *space)
{
    cr_window weights = {0};
    size_t occasion = 1;

    for (size_t j = 0; j < count; j++) {
        const cr_cohort_step *step = &steps[j];
        double ahead = step->r;
        if (j + 1 < count) {
            const cr_window before = weights;
            double total = 0;
            double moment = 0;
            weights = step->message;
            weights.values = take(space, (double)weights.count);
            if (weights.values == NULL) {
                return false;
            }
            if (j > 0) {
                convolve(&weights, &before, &step[-1].edge_values, -1);
            }
            for (size_t i = 0; i < weights.count; i++) {
                weights.values[i] = j > 0 ? weights.values[i] : 1;
                total += weights.values[i] * step->message.values[i];
                moment += weights.values[i] * step->message.values[i] * (double)(int)i;
            }
            const double inverse = 1 / total;
            for (size_t i = 0; i < weights.count; i++) {
                weights.values[i] *= step->node_values.values[i] * inverse;
            }
            ahead = weights.first + weights.stride * moment * inverse;
        }
        while (occasion <= step->occasion) {
            cohort->ahead[occasion++] = ahead;
        }
    }
    return true;
}

double cr_cohort_loglik(const cr_cohort *cohort, cr_cohort_workspace *space)
{
    const size_t count = make_steps(cohort, space->steps);

    space->used = 0;
    memset(cohort->ahead, 0, cohort->length * sizeof *cohort->ahead);
    if (count == 0) {
        return cr_times_log(cohort->released, cohort->given->never);
    }
    if (!set_ranges(cohort, space->steps, count)) {
        return -INFINITY;
    }
    double loglik = count > 1 && space->steps->most <= FEW ? sum_whole_chain(cohort, space->steps, count, space) : NAN;
    if (isnan(loglik)) {
        space->used = 0;
        cr_tilt(space->steps, count);
        loglik = sum_chain(cohort, space->steps, count, space);
    }
    return !isfinite(loglik) || find_expectations(cohort, space->steps, count, space) ? loglik : NAN;
}
