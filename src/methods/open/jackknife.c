/* Each capture falls into one of S subsamples, at random. A subsample's sums start as those of all the data, and only
 * the animals that it touches change them. */
#include "methods/open/jackknife.h"

#include <math.h>
#include <string.h>

#include "numeric/linear.h"
#include "numeric/random.h"

const cr_option cr_option_subsamples = {
    .name = "subsamples",
    .type = CR_OPTION_INTEGER,
    .value = "S",
    .fallback = "30",
    .least = 2,
    .most = 100000,
    .help = "for the jackknife: the number of parts into which the captures are split",
};

/* Over all groups and subsamples: 80 MB. */
static const double MOST_SUMS = 1e7;

/* Far from the streams of simulated replicates, which may have the same seed. */
static const uint64_t STREAM = UINT64_C(1) << 62;

typedef struct splitter {
    cr_job *job;
    const cr_history_estimator *estimator;
    size_t S;
    cr_random random;
    const cr_history *history; /* The one being split. */
    const uint16_t *captures;
    double *changes; /* For each group and subsample, what leaving it out adds to the sums. */
    uint16_t *kept;  /* The rest is working storage. */
    size_t *subsample_of;
    bool *touched;
    double *runs;
    double *ended;
    double work; /* Since the last report of progress. */
} splitter;

static void add_to(const splitter *split, size_t s, const uint16_t *captures, size_t count, bool lost, double freq)
{
    const cr_history_estimator *estimator = split->estimator;
    double *sums = split->changes + (split->history->group * split->S + s) * estimator->sum_count;

    if (count > 0) {
        estimator->add(estimator->context, sums, captures, count, lost, freq);
    }
}

static void split_animal(splitter *split)
{
    const size_t count = split->history->captures;
    const bool lost = split->history->lost;
    size_t *subsample_of = split->subsample_of;

    for (size_t c = 0; c < count; c++) {
        subsample_of[c] = (size_t)(cr_random_uniform(&split->random) * (double)split->S);
        split->touched[subsample_of[c]] = true;
    }
    for (size_t c = 0; c < count; c++) {
        const size_t s = subsample_of[c];
        if (!split->touched[s]) {
            continue;
        }
        split->touched[s] = false;
        size_t kept = 0;
        for (size_t other = 0; other < count; other++) {
            split->kept[kept] = split->captures[other];
            kept += subsample_of[other] != s;
        }
        add_to(split, s, split->captures, count, lost, -1);
        add_to(split, s, split->kept, kept, lost && subsample_of[count - 1] != s, 1);
        split->work += (double)count;
    }
}

/* Many animals with one history are split together. To an m-array, what matters is each run of consecutive captures
 * that fall into one subsample, and the capture on either side of it. So the animals are taken through the history in
 * bulk, and counted by the subsample and the length of their current run. That is exact, and costs O(S) a capture. */

/* Leaves the captures from `first` to `last` out of subsample s. */
static void remove_run(const splitter *split, size_t s, size_t first, size_t last, double freq)
{
    const bool before = first > 0;
    const bool after = last + 1 < split->history->captures;
    uint16_t neighbours[2] = {0};

    if (before) {
        neighbours[0] = split->captures[first - 1];
    }
    if (after) {
        neighbours[before] = split->captures[last + 1];
    }
    const size_t count = (size_t)before + after;
    add_to(split, s, split->captures + first - before, last - first + 1 + count, split->history->lost && !after, -freq);
    add_to(split, s, neighbours, count, false, freq);
}

/* Ends the runs that stop at capture c, and lengthens the others. The runs of length l + 1 are at [l * S + s]. */
static void end_runs(splitter *split, size_t c, size_t *longest)
{
    const size_t S = split->S;
    const double stay = c + 1 < split->history->captures ? 1 / (double)S : 0;
    size_t next_longest = 1;

    memset(split->ended, 0, S * sizeof *split->ended);
    for (size_t l = *longest; l-- > 0;) {
        for (size_t s = 0; s < S; s++) {
            const double running = split->runs[l * S + s];
            const double staying = cr_random_binomial(&split->random, running, stay);
            split->runs[(l + 1) * S + s] = staying;
            next_longest = staying > 0 && l + 2 > next_longest ? l + 2 : next_longest;
            if (running > staying) {
                remove_run(split, s, c - l, c, running - staying);
                split->ended[s] += running - staying;
            }
        }
    }
    split->work += (double)(*longest * S);
    *longest = next_longest;
}

/* Takes a share of a pool of animals that are to be spread evenly over so many subsamples. */
static double take_share(splitter *split, double *pool, size_t subsamples)
{
    const double share = cr_random_binomial(&split->random, *pool, 1 / (double)subsamples);

    *pool -= share;
    return share;
}

/* An animal whose run ended starts one in any other subsample. One sweep places those that go up, one the rest. */
static void start_runs(splitter *split)
{
    const size_t S = split->S;
    double pool = 0;

    for (size_t s = 0; s < S; s++) {
        split->runs[s] = take_share(split, &pool, S - s);
        const double up = cr_random_binomial(&split->random, split->ended[s], (double)(S - 1 - s) / (double)(S - 1));
        split->ended[s] -= up;
        pool += up;
    }
    for (size_t s = S; s-- > 0;) {
        split->runs[s] += take_share(split, &pool, s + 1);
        pool += split->ended[s];
    }
}

static void split_in_bulk(splitter *split)
{
    double pool = split->history->freq;
    size_t longest = 1;

    for (size_t s = 0; s < split->S; s++) {
        split->runs[s] = take_share(split, &pool, split->S - s);
    }
    for (size_t c = 0; c < split->history->captures; c++) {
        if (c > 0) {
            start_runs(split);
        }
        end_runs(split, c, &longest);
    }
}

static bool is_quicker_in_bulk(const splitter *split)
{
    const double S = (double)split->S;
    return split->estimator->needs_only_m_array &&
           split->history->freq * (fmin(split->history->captures, S) + 2) > 30 * S;
}

static caprecap_status split_histories(splitter *split)
{
    const caprecap_dataset *data = split->job->data;

    for (size_t i = 0; i < data->history_count; i++) {
        split->history = &data->histories[i];
        split->captures = cr_captures(data, split->history);
        const bool in_bulk = is_quicker_in_bulk(split);
        for (uint64_t left = in_bulk ? 1 : (uint64_t)split->history->freq; left > 0; left--) {
            if (in_bulk) {
                split_in_bulk(split);
            } else {
                split_animal(split);
            }
            if (split->work > 1e5) {
                split->work = 0;
                if (!cr_progress(split->job->options, (double)i / (double)data->history_count)) {
                    return cr_fail_cancelled(split->job->error);
                }
            }
        }
    }
    return CAPRECAP_OK;
}

static caprecap_status estimate_partials(const splitter *split, cr_partials *partials)
{
    const caprecap_dataset *data = split->job->data;
    const cr_history_estimator *estimator = split->estimator;
    const size_t size = estimator->sum_count;
    double *whole = cr_doubles(split->job->arena, data->groups * size);
    double *values = cr_doubles(split->job->arena, estimator->value_count);

    partials->values = cr_doubles(split->job->arena, data->groups * estimator->value_count * split->S);
    if (whole == NULL || values == NULL || partials->values == NULL) {
        return cr_fail_memory(split->job->error);
    }
    for (size_t i = 0; i < data->history_count; i++) {
        const cr_history *history = &data->histories[i];
        estimator->add(estimator->context, whole + history->group * size, cr_captures(data, history), history->captures,
                       history->lost, history->freq);
    }
    for (size_t group = 0; group < data->groups; group++) {
        for (size_t s = 0; s < split->S; s++) {
            double *sums = split->changes + (group * split->S + s) * size;
            cr_add_scaled(size, 1, whole + group * size, sums);
            estimator->estimate(estimator->context, sums, values);
            for (size_t v = 0; v < estimator->value_count; v++) {
                cr_partials_of(partials, group, v)[s] = values[v];
            }
        }
    }
    return CAPRECAP_OK;
}

caprecap_status cr_jackknife(cr_job *job, const cr_history_estimator *estimator, cr_partials *partials)
{
    const size_t K = job->data->occasions;
    const size_t S = (size_t)cr_option_number(job->options, &cr_option_subsamples);
    const double most = floor(MOST_SUMS / ((double)job->data->groups * (double)estimator->sum_count));

    if (job->data->kind != CR_DATA_HISTORIES) {
        return cr_fail(job->error, CR_UNSUITABLE_DATA,
                       "the jackknife needs capture histories, and these data are %s; choose another --ci",
                       cr_kind_words(job->data->kind));
    }
    if ((double)S > most) {
        return cr_fail(job->error, CR_TOO_LARGE,
                       "with so many occasions and groups, the jackknife can hold %.0f subsamples, and not %zu; lower "
                       "--subsamples, or fit fewer groups at once",
                       most, S);
    }
    if (S < 20) {
        cr_warn(job->warnings, CR_FEW_SUBSAMPLES,
                "with only %zu subsamples the jackknife's limits are erratic; use 20 or more", S);
    }
    splitter split = {
        .job = job,
        .estimator = estimator,
        .S = S,
        .random = cr_random_stream((uint64_t)cr_option_number(job->options, &cr_option_seed), STREAM),
        .changes = cr_doubles(job->arena, job->data->groups * S * estimator->sum_count),
        .kept = cr_alloc(job->arena, K, sizeof *split.kept),
        .subsample_of = cr_alloc(job->arena, K, sizeof *split.subsample_of),
        .touched = cr_alloc(job->arena, S, sizeof *split.touched),
        .runs = cr_doubles(job->arena, (K + 1) * S),
        .ended = cr_doubles(job->arena, S),
    };
    *partials = (cr_partials){.subsamples = S, .value_count = estimator->value_count};
    const caprecap_status status = job->arena->failed ? cr_fail_memory(job->error) : split_histories(&split);
    return status == CAPRECAP_OK ? estimate_partials(&split, partials) : status;
}

/* The mean of the partial estimates' departures from the whole one, and S_J / sqrt(n) of eq. 5. */
typedef struct spread {
    double shift;
    double error;
} spread;

static spread spread_of(const cr_job *job, double whole, const double *partial, size_t subsamples, bool logarithms)
{
    const double S = (double)subsamples;
    double mean = 0;
    double squares = 0;

    for (size_t s = 0; s < subsamples; s++) {
        const double t = logarithms ? log(partial[s] / whole) : partial[s] - whole;
        const double step = t - mean;
        mean += step / (double)(s + 1);
        squares += step * (t - mean);
    }
    return isfinite(squares) ? (spread){mean, sqrt(job->c_hat * squares * (S - 1) / S)} : (spread){NAN, NAN};
}

cr_estimate cr_jackknife_log_limits(const cr_job *job, cr_estimate estimate, const double *partial, size_t subsamples,
                                    double *jackknifed)
{
    const spread t = spread_of(job, estimate.value, partial, subsamples, true);
    const double R = pow(1 - 1 / (double)subsamples, 2);
    const double C = exp(0.6 * job->z * t.error); /* eqs. 9 and 10 */

    *jackknifed = estimate.value * exp(-R * t.shift / (1 - R)); /* eqs. 1 and 2 */
    estimate.se = 0.6 * t.error * estimate.value;
    estimate.lower = *jackknifed / C;
    estimate.upper = *jackknifed * C;
    return estimate;
}

cr_estimate cr_jackknife_limits(const cr_job *job, cr_estimate estimate, const double *partial, size_t subsamples)
{
    estimate.se = 0.52 * spread_of(job, estimate.value, partial, subsamples, false).error;
    estimate.lower = estimate.value - (job->z - 0.1) * estimate.se; /* eq. 11 */
    estimate.upper = estimate.value + (job->z + 0.1) * estimate.se;
    return estimate;
}
