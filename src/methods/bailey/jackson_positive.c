/* Jackson's positive method: one release, and several catches after it. Bailey (1952), eqs. 20 to 23.
 *
 * The release makes up the share exp(-eta) of the population, where eta is a straight line in time. The line is
 * sought through its values at the first and the last catch: the shares are then at most 1 just if both are at least
 * 0, and the log-likelihood is concave in them. */
#include <math.h>

#include "methods/bailey/trellis.h"
#include "numeric/root.h"

typedef struct share_line {
    const cr_trellis *trellis;
    size_t first; /* The first and the last occasion after the release on which anything was caught. */
    size_t last;
    double eta_first;
    double eta_last;
} share_line;

/* How far occasion j lies along the line: 0 at the first catch, 1 at the last. */
static double place(const share_line *line, size_t j)
{
    const double *t = line->trellis->t;
    return (t[j] - t[line->first]) / (t[line->last] - t[line->first]);
}

static double eta_at(const share_line *line, size_t j)
{
    const double along = place(line, j);
    return (1 - along) * line->eta_first + along * line->eta_last;
}

/* The derivative of the log-likelihood by one end of the line. */
static double score(const share_line *line, bool by_last)
{
    double sum = 0;

    for (size_t j = line->first; j <= line->last; j++) {
        const double r = cr_recaptures(line->trellis, 0, j);
        const double others = line->trellis->n[j] - r;
        const double by_eta = (others > 0 ? others / expm1(eta_at(line, j)) : 0) - r;
        sum += (by_last ? place(line, j) : 1 - place(line, j)) * by_eta;
    }
    return sum;
}

/* The eta at which a falling score, which takes ln eta, is 0; or 0 if it is negative from the start. */
static double solve(cr_function falling, share_line *line)
{
    const double far = 60;
    const double at_start = falling(line, -far);

    return at_start <= 0 ? 0 : exp(cr_find_root_from(falling, line, -far, at_start, far, falling(line, far), 1e-15));
}

static double first_score(void *context, double log_eta)
{
    share_line *line = context;

    line->eta_first = exp(log_eta);
    return score(line, false);
}

static double last_score(void *context, double log_eta)
{
    share_line *line = context;

    line->eta_last = exp(log_eta);
    line->eta_first = solve(first_score, line);
    return score(line, true);
}

/* Finds the catches, and returns why they leave the line without a best fit; NULL if they do not. */
static const char *find_catches(share_line *line)
{
    const cr_trellis *trellis = line->trellis;
    double total = 0;

    for (size_t j = 1; j < trellis->occasions; j++) {
        line->first = line->first == 0 && trellis->n[j] > 0 ? j : line->first;
        line->last = trellis->n[j] > 0 ? j : line->last;
        total += cr_recaptures(trellis, 0, j);
    }
    if (total == 0) {
        return "no animal of the first release was recaptured, so neither N nor births can be estimated";
    }
    if (total == cr_recaptures(trellis, 0, line->first) || total == cr_recaptures(trellis, 0, line->last)) {
        return "the first release was found only in the first or only in the last catch after it, so neither N nor "
               "births can be estimated";
    }
    return NULL;
}

/* From the expected information, which is that of a weighted regression of eta on time. */
static void set_variances(const share_line *line, cr_size_estimate *N, cr_log_estimate *dilution)
{
    const cr_trellis *trellis = line->trellis;
    double weights = 0;
    double mean = 0;
    double squares = 0;

    for (size_t j = line->first; j <= line->last; j++) {
        const double weight = trellis->n[j] / expm1(eta_at(line, j));
        const double gap = trellis->t[j] - trellis->t[0] - mean;
        if (weight > 0) {
            squares += gap * gap * weight * weights / (weights + weight);
            weights += weight;
            mean += gap * weight / weights;
        }
    }
    dilution->variance = 1 / squares;
    N->relative_variance = 1 / weights + mean * mean / squares;
}

static void fit_line(share_line *line, cr_size_estimate *N, cr_log_estimate *dilution)
{
    const double *t = line->trellis->t;

    line->eta_last = solve(last_score, line);
    line->eta_first = solve(first_score, line);
    dilution->logarithm = (line->eta_last - line->eta_first) / (t[line->last] - t[line->first]);
    N->value = line->trellis->s[0] * exp(eta_at(line, 0));
    N->boundary = dilution->boundary = line->eta_first == 0 || line->eta_last == 0;
    N->reason = dilution->reason =
        N->boundary ? "one catch held only animals of the first release, so there are no standard errors"
                    : "the marked share changes too steeply to be traced back to the release";
    if (!N->boundary) {
        set_variances(line, N, dilution);
    }
}

/* The release gave x of the n2 in the second catch, and y of the n3 in the third. */
static cr_size_estimate adjusted_size(const cr_trellis *trellis)
{
    const double n2 = trellis->n[1];
    const double n3 = trellis->n[2];
    const double x = cr_recaptures(trellis, 0, 1);
    const double y = cr_recaptures(trellis, 0, 2);
    /* The second term of eq. 23 over the first, as a logarithm, since their difference cancels in large samples. */
    const double log_ratio = (log1p(2 / (n2 + 1)) - log1p(2 / (x + 1))) + (log1p(2 / (n2 + 2)) - log1p(2 / (x + 2))) +
                             (log1p(-1 / y) - log1p(-1 / n3));

    return (cr_size_estimate){
        .value = trellis->s[0] * (n2 + 1) * (n2 + 2) * y / (n3 * (x + 1) * (x + 2)), /* eq. 22 */
        .relative_variance = -expm1(log_ratio),
        .reason = "N_adjusted needs an animal of the first release among those caught last",
    };
}

static void fit_group(const cr_trellis *trellis)
{
    share_line line = {.trellis = trellis};
    const char *obstacle = find_catches(&line);
    cr_size_estimate N = {NAN, NAN, obstacle, false};
    cr_log_estimate dilution = {NAN, NAN, obstacle, false};

    if (obstacle == NULL) {
        fit_line(&line, &N, &dilution);
    }
    cr_add_size(trellis, "N", 0, N);
    if (cr_check_adjustable(trellis, 0)) {
        cr_add_size(trellis, "N_adjusted", 0, adjusted_size(trellis));
    }
    cr_add_dilution(trellis, 0, trellis->occasions - 1, dilution);
}

static caprecap_status fit_positive(cr_job *job)
{
    return cr_for_each_trellis(job, fit_group);
}

const cr_method cr_method_jackson_positive = {
    .name = "jackson-positive",
    .summary = "Initial size and a constant birth rate, from one release and several catches",
    .assumptions = CR_BAILEY_ASSUMPTIONS "The rate of births and arrivals is constant. Deaths may vary freely.",
    .reference = CR_BAILEY_PAPER ", eqs. 20 to 23",
    .estimates = "N, N_adjusted, dilution, birth_rate",
    .open = true,
    .needs = CR_DATA_BATCH,
    .least_occasions = 3,
    .options = cr_trellis_options,
    .fit = fit_positive,
};
