#include "methods/closed/search.h"

#include <string.h>

#include "methods/closed/one_class.h"
#include "numeric/special.h"

enum { MOST_KNOWN = 160 };

/* A logit that stands for infinity. Its gradient is 0, so a search leaves it there. */
static const double FAR_LOGIT = 100;

/* An evaluation costs about this much for each occasion and each pattern, which the optimiser cannot know. */
static bool count_work(const cr_mixture_search *search)
{
    const cr_mixture *mixture = search->mixture;
    return cr_watch_work(search->joint->watch,
                         20 * (double)mixture->model->occasions + 40 * (double)mixture->pattern_count);
}

static double joint_loglik(void *context, const double *x, double *gradient)
{
    const cr_mixture_search *search = context;
    return count_work(search) ? cr_mixture_loglik(search->mixture, x, gradient) : NAN;
}

static double loglik_given_f(void *context, const double *x, double *gradient)
{
    const cr_mixture_search *search = context;
    return count_work(search) ? cr_mixture_loglik_at(search->mixture, x, search->f, gradient, NULL) : NAN;
}

cr_mixture_search *cr_mixture_search_new(cr_mixture *mixture, cr_watch *watch, cr_arena *arena)
{
    const size_t n = mixture->model->size;
    cr_mixture_search *search = cr_alloc(arena, 1, sizeof *search);
    double *block = cr_doubles(arena, (MOST_KNOWN + 2) * n);

    if (search == NULL || block == NULL) {
        return NULL;
    }
    *search = (cr_mixture_search){.mixture = mixture, .best = block, .base = block + n, .known = block + 2 * n};
    search->joint = cr_optimiser_new(arena, (cr_objective){n, joint_loglik, search});
    search->given = cr_optimiser_new(arena, (cr_objective){n - 1, loglik_given_f, search});
    if (search->joint == NULL || search->given == NULL) {
        return NULL;
    }
    search->joint->watch = search->given->watch = watch;
    return search;
}

/* The logits of one class at f. */
static void set_base(const cr_closed_model *model, double f, double *x)
{
    cr_one_class_profile(model, fmax(f, 0.1), x);
    for (size_t k = 0; k < model->pool_count; k++) {
        x[k] = fmax(-FAR_LOGIT, fmin(FAR_LOGIT, x[k]));
    }
}

static void set_classes(const cr_closed_model *model, const double *base, double shift, double h, double logit_pi,
                        double *x)
{
    for (size_t k = 0; k < model->pool_count; k++) {
        x[k] = base[k] + shift;
    }
    x[model->h] = h;
    if (model->pi != CR_NONE) {
        x[model->pi] = logit_pi;
    }
}

void cr_mixture_start(const cr_closed_model *model, double hint, double *x)
{
    set_base(model, hint, x);
    set_classes(model, x, -0.5, 1, 0, x);
    x[model->size - 1] = log(hint);
}

/* Runs from the optimiser's x, at the present f or from it, and keeps the point if it is the best so far. */
static void run_optimiser(cr_mixture_search *search, cr_optimiser *optimiser)
{
    const size_t last = search->mixture->model->size - 1;

    if (optimiser == search->joint) {
        optimiser->x[last] = log(search->f);
    }
    cr_run_bfgs(optimiser, false);
    if (optimiser->value > search->best_loglik) {
        search->best_loglik = optimiser->value;
        memcpy(search->best, optimiser->x, last * sizeof *search->best);
        search->best[last] = optimiser == search->joint ? exp(optimiser->x[last]) : search->f;
    }
}

/* Starts from one class, parted evenly or unevenly, and by a little or a lot. */
static void run_from_splits(cr_mixture_search *search, cr_optimiser *optimiser)
{
    static const double splits[][2] = {{1, 0.2}, {1, 0.5},  {1, 0.9},   {3, 0.2},   {3, 0.5},
                                       {3, 0.9}, {4, 0.05}, {2, 0.998}, {8, 0.9995}};
    const cr_closed_model *model = search->mixture->model;

    set_base(model, search->f, search->base);
    for (size_t i = 0; i < CR_COUNT(splits); i++) {
        const double h = splits[i][0];
        const double pi = splits[i][1];
        set_classes(model, search->base, -h * (1 - pi), h, cr_logit(pi), optimiser->x);
        run_optimiser(search, optimiser);
    }
}

/* Starts from the animals caught at least `least` times as the class "high", and all others as "low". This finds a
 * small class, and suits any N. The base is that of one class with `base_f` animals unseen. */
static void run_from_cut(cr_mixture_search *search, cr_optimiser *optimiser, size_t least, double base_f)
{
    const cr_mixture *mixture = search->mixture;
    const double K = (double)mixture->model->occasions;
    double animals[] = {search->f + 0.5, 0.5};
    double caught[] = {0.5, 0.5};
    double missed[] = {0.5, 0.5};

    for (size_t i = 0; i < mixture->pattern_count; i++) {
        const cr_pattern *pattern = &mixture->patterns[i];
        const bool high = pattern->captures >= least;
        animals[high] += pattern->count;
        caught[high] += pattern->count * (double)pattern->captures;
        missed[high] += pattern->count * (double)(pattern->end - pattern->captures);
    }
    const double all = log((caught[0] + caught[1]) / (missed[0] + missed[1] + K * base_f));
    const double low = log(caught[0] / (missed[0] + K * search->f));
    const double high = log(caught[1] / missed[1]);
    set_classes(mixture->model, search->base, low - all, high - low, log(animals[0] / animals[1]), optimiser->x);
    run_optimiser(search, optimiser);
}

static void run_afresh(cr_mixture_search *search, cr_optimiser *optimiser)
{
    const cr_mixture *mixture = search->mixture;
    const double base_f = fmin(search->f, mixture->model->D / 2);
    size_t most = 1;

    run_from_splits(search, optimiser);
    for (size_t i = 0; i < mixture->pattern_count; i++) {
        most = mixture->patterns[i].captures > most ? mixture->patterns[i].captures : most;
    }
    set_base(mixture->model, base_f, search->base);
    for (size_t least = 1; least < most; least += 1 + least / 3) {
        run_from_cut(search, optimiser, least, base_f);
    }
    run_from_cut(search, optimiser, most, base_f);
}

/* Remembers the best point, with its f in place of ln f. A `sure` one, found afresh, replaces those that were only
 * followed from their neighbours: they may lie on a lower ridge, and would lead later searches along it. */
static void remember(cr_mixture_search *search, bool sure)
{
    const size_t n = search->mixture->model->size;

    if (isfinite(search->best_loglik)) {
        const size_t wanted = sure ? search->sure_count : search->known_count;
        const size_t place = wanted < MOST_KNOWN ? wanted : MOST_KNOWN - 1;
        memcpy(search->known + n * place, search->best, n * sizeof *search->best);
        search->known_count = place + 1;
        search->sure_count = sure ? place + 1 : search->sure_count;
    }
}

/* Brings classes that are very far apart nearer, keeping the one whose probabilities are the less extreme. False if
 * they were near enough. */
static bool draw_in(const cr_closed_model *model, double f, double *x)
{
    const double h = model->pi == CR_NONE ? fabs(x[model->h]) : x[model->h];
    const double excess = fabs(h) - 4 - log1p(f / model->D);
    double first_extremity = 0;

    if (excess < 4) {
        return false;
    }
    for (size_t k = 0; k < model->pool_count; k++) {
        first_extremity += fabs(x[k]) - fabs(x[k] + h);
    }
    for (size_t k = 0; k < model->pool_count && first_extremity > 0; k++) {
        x[k] += copysign(excess, h);
    }
    x[model->h] = h - copysign(excess, h);
    return true;
}

/* Starts from the latest of the known points that are nearest to the present f, on one side of it. A class that was
 * on a boundary there feels no pull away from it, so the search is repeated from further in. */
static void run_from_neighbour(cr_mixture_search *search, double side)
{
    const size_t n = search->mixture->model->size;
    const double *nearest = NULL;

    for (size_t i = 0; i < search->known_count; i++) {
        const double *point = search->known + i * n;
        if (side * point[n - 1] >= side * search->f &&
            (nearest == NULL || side * point[n - 1] <= side * nearest[n - 1])) {
            nearest = point;
        }
    }
    if (nearest == NULL) {
        return;
    }
    memcpy(search->given->x, nearest, (n - 1) * sizeof *nearest);
    run_optimiser(search, search->given);
    if (draw_in(search->mixture->model, search->f, search->given->x)) {
        run_optimiser(search, search->given);
    }
}

double cr_mixture_profile(cr_mixture_search *search, double f, bool thorough)
{
    search->f = f;
    search->best_loglik = -INFINITY;
    run_from_neighbour(search, -1);
    run_from_neighbour(search, 1);
    if (thorough) {
        run_afresh(search, search->given);
    }
    remember(search, thorough);
    return search->best_loglik;
}

/* Lets f go free from the best point of the latest search. */
static void release(cr_mixture_search *search)
{
    const size_t last = search->mixture->model->size - 1;

    search->f = fmax(search->best[last], 0.5);
    memcpy(search->joint->x, search->best, last * sizeof *search->best);
    run_optimiser(search, search->joint);
}

double cr_mixture_peak(cr_mixture_search *search, double hint)
{
    const cr_closed_model *model = search->mixture->model;
    const double starts[] = {0.1 * model->D, model->D, hint};
    const size_t last = model->size - 1;

    search->best_loglik = -INFINITY;
    for (size_t i = 0; i < CR_COUNT(starts); i++) {
        search->f = starts[i];
        if (i < 2 || (hint > 0 && hint < 1e6 * model->D && (hint < starts[0] / 3 || hint > 3 * starts[1]))) {
            run_afresh(search, search->joint);
        }
    }
    remember(search, true);
    double peak = search->best[last];
    double peak_loglik = search->best_loglik;
    const double ends[] = {100 * (model->D + peak), 0}; /* A search that starts between them may reach neither. */
    for (size_t i = 0; i < CR_COUNT(ends); i++) {
        const double at_end = cr_mixture_profile(search, ends[i], true);
        release(search);
        if (search->best_loglik > peak_loglik) {
            peak = search->best[last];
            peak_loglik = search->best_loglik;
            remember(search, true);
        }
        peak = ends[i] == 0 && peak < 0.01 && at_end >= peak_loglik - cr_closed_resolution(model, 0) / 100 ? 0 : peak;
    }
    return peak;
}
