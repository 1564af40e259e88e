/* A history's probability in a class is that of being missed throughout, times the odds of each capture. The odds of
 * the class "low" are common to both classes, so the mixture depends only on a history's pattern, and an evaluation
 * takes one step for each occasion and each pattern, however many animals there are. */
#include "methods/closed/mixture.h"

#include <stdlib.h>
#include <string.h>

#include "numeric/special.h"

bool cr_group_chains_init(cr_group_chains *chains, const caprecap_dataset *data, cr_arena *arena)
{
    chains->first = cr_alloc(arena, data->groups, sizeof *chains->first);
    chains->next = cr_alloc(arena, data->history_count, sizeof *chains->next);
    if (chains->first == NULL || chains->next == NULL) {
        return false;
    }
    for (size_t group = 0; group < data->groups; group++) {
        chains->first[group] = CR_NONE;
    }
    for (size_t i = data->history_count; i-- > 0;) {
        chains->next[i] = chains->first[data->histories[i].group];
        chains->first[data->histories[i].group] = i;
    }
    return true;
}

static cr_pattern pattern_of(const cr_closed_model *model, const cr_history *history, const uint16_t *at)
{
    cr_pattern pattern = {.end = history->lost ? at[history->captures - 1] + 1U : model->occasions};

    pattern.marked = model->form.behaviour ? at[0] + 1U : pattern.end;
    for (size_t c = 0; c < history->captures; c++) {
        pattern.captures += model->cells[c == 0 ? CR_FIRST : CR_AGAIN][at[c]].pool != CR_NONE;
    }
    return pattern;
}

static bool init_class(cr_class_terms *terms, const cr_closed_model *model, cr_arena *arena)
{
    const size_t pools = model->pool_count;
    const size_t ends = model->occasions + 1;
    double *block = cr_doubles(arena, 3 * pools + 4 * ends);

    if (block != NULL) {
        double *rest = block + 3 * pools;
        *terms = (cr_class_terms){
            block, block + pools, block + 2 * pools, {rest, rest + ends}, {rest + 2 * ends, rest + 3 * ends}};
    }
    return block != NULL;
}

static int compare_patterns(const void *first, const void *second)
{
    const cr_pattern *a = first;
    const cr_pattern *b = second;

    if (a->marked != b->marked) {
        return a->marked > b->marked ? 1 : -1;
    }
    if (a->end != b->end) {
        return a->end > b->end ? 1 : -1;
    }
    return (a->captures > b->captures) - (a->captures < b->captures);
}

/* The patterns are sorted, so that the order of the rows cannot steer a search on a flat likelihood by its rounding. */
bool cr_mixture_init(cr_mixture *mixture, const cr_closed_model *model, const caprecap_dataset *data,
                     const cr_group_chains *chains, cr_arena *arena)
{
    cr_index index = {.arena = arena};
    size_t capacity = 0;

    *mixture = (cr_mixture){.model = model};
    for (size_t i = chains->first[model->tally->group]; i != CR_NONE; i = chains->next[i]) {
        const cr_history *history = &data->histories[i];
        const cr_pattern pattern = pattern_of(model, history, cr_captures(data, history));
        const size_t key[] = {pattern.marked, pattern.end, pattern.captures};
        const size_t number = cr_index_add(&index, key, sizeof key);
        if (number == CR_NONE || !cr_grow(arena, &mixture->patterns, &capacity, index.count, sizeof pattern)) {
            return false;
        }
        if (number == mixture->pattern_count) {
            mixture->patterns[mixture->pattern_count++] = pattern;
        }
        mixture->patterns[number].count += history->freq;
    }
    if (mixture->pattern_count > 1) {
        qsort(mixture->patterns, mixture->pattern_count, sizeof *mixture->patterns, compare_patterns);
    }
    return init_class(&mixture->classes[0], model, arena) && init_class(&mixture->classes[1], model, arena);
}

static void prepare_class(const cr_closed_model *model, const cr_class_terms *terms, const double *x, double raise)
{
    for (size_t k = 0; k < model->pool_count; k++) {
        const double logit = x[k] + raise;
        const double small = exp(-fabs(logit));
        terms->p[k] = (logit > 0 ? 1 : small) / (1 + small);
        terms->log_q[k] = -(logit > 0 ? logit : 0) - log1p(small);
    }
    for (size_t kind = 0; kind < 2; kind++) {
        for (size_t j = 0; j < model->occasions; j++) {
            const size_t pool = model->cells[kind][j].pool;
            terms->log_missed[kind][j + 1] = terms->log_missed[kind][j] + (pool == CR_NONE ? 0 : terms->log_q[pool]);
        }
        memset(terms->open_until[kind], 0, (model->occasions + 1) * sizeof(double));
    }
}

/* What is summed over the animals. */
typedef struct sums {
    double loglik;
    double by_pi;
    double high_captures;
} sums;

static void add_seen(const cr_mixture *mixture, const cr_pattern *pattern, double h, const double log_share[2],
                     const double share[2], sums *total)
{
    double log_joint[2];

    for (size_t side = 0; side < 2; side++) {
        double *const *missed = mixture->classes[side].log_missed;
        log_joint[side] = log_share[side] + missed[CR_FIRST][pattern->marked] +
                          (missed[CR_AGAIN][pattern->end] - missed[CR_AGAIN][pattern->marked]);
    }
    log_joint[1] += (double)pattern->captures * h;
    const size_t likelier = log_joint[1] > log_joint[0];
    const double ratio = exp(log_joint[1 - likelier] - log_joint[likelier]);
    double members[2];
    members[likelier] = pattern->count / (1 + ratio);
    members[1 - likelier] = members[likelier] * ratio;
    for (size_t side = 0; side < 2; side++) {
        mixture->classes[side].open_until[CR_FIRST][pattern->marked] += members[side];
        mixture->classes[side].open_until[CR_AGAIN][pattern->end] += members[side];
    }
    total->loglik += pattern->count * (log_joint[likelier] + log1p(ratio));
    total->by_pi += members[0] * share[1] - members[1] * share[0];
    total->high_captures += members[1] * (double)pattern->captures;
}

/* Returns the logarithm of the chance of never being caught, and sets how many of the f animals each class has. With
 * f far above D that chance is close to 1, and is then reached through its complement. */
static double add_unseen(const cr_mixture *mixture, double f, const double log_share[2], const double share[2],
                         double members[2], sums *total)
{
    const size_t K = mixture->model->occasions;
    const double low = mixture->classes[0].log_missed[CR_FIRST][K];
    const double high = mixture->classes[1].log_missed[CR_FIRST][K];
    const double seen = -share[0] * expm1(low) - share[1] * expm1(high);
    const double log_unseen = seen < 0.5 ? log1p(-seen) : cr_log_add(log_share[0] + low, log_share[1] + high);

    members[0] = f * exp(log_share[0] + low - log_unseen);
    members[1] = f * exp(log_share[1] + high - log_unseen);
    total->loglik += f * log_unseen;
    total->by_pi += low > high ? -members[0] * share[1] * expm1(high - low) : members[1] * share[0] * expm1(low - high);
    return log_unseen;
}

static void count_trials(const cr_closed_model *model, const cr_class_terms *terms, double unseen)
{
    double unmarked = 0;
    double present = 0;

    memset(terms->trials, 0, model->pool_count * sizeof *terms->trials);
    for (size_t j = model->occasions; j-- > 0;) {
        unmarked += terms->open_until[CR_FIRST][j + 1];
        present += terms->open_until[CR_AGAIN][j + 1];
        const double trials[] = {unmarked + unseen, present - unmarked};
        for (size_t kind = 0; kind < 2; kind++) {
            if (model->cells[kind][j].pool != CR_NONE) {
                terms->trials[model->cells[kind][j].pool] += trials[kind];
            }
        }
    }
}

static void set_gradient(const cr_mixture *mixture, const double *x, sums total, double *gradient)
{
    const cr_closed_model *model = mixture->model;
    const cr_class_terms *low = &mixture->classes[0];
    const cr_class_terms *high = &mixture->classes[1];
    double by_h = total.high_captures;

    for (size_t k = 0; k < model->pool_count; k++) {
        const double *caught = model->pools[k].caught;
        gradient[k] = caught[CR_FIRST] + caught[CR_AGAIN] - low->trials[k] * low->p[k] - high->trials[k] * high->p[k];
        by_h -= high->trials[k] * high->p[k];
    }
    gradient[model->h] = model->pi == CR_NONE && x[model->h] < 0 ? -by_h : by_h;
    if (model->pi != CR_NONE) {
        gradient[model->pi] = total.by_pi;
    }
}

double cr_mixture_loglik_at(const cr_mixture *mixture, const double *x, double f, double *gradient, double *by_f)
{
    const cr_closed_model *model = mixture->model;
    const double h = model->pi == CR_NONE ? fabs(x[model->h]) : x[model->h];
    const double logit_pi = model->pi == CR_NONE ? cr_logit(model->fixed_pi) : x[model->pi];
    const double log_share[] = {-cr_softplus(-logit_pi), -cr_softplus(logit_pi)};
    const double share[] = {exp(log_share[0]), exp(log_share[1])};
    sums total = {.loglik = cr_closed_base(model, f)};
    double unseen[2];

    prepare_class(model, &mixture->classes[0], x, 0);
    prepare_class(model, &mixture->classes[1], x, h);
    for (size_t k = 0; k < model->pool_count; k++) {
        total.loglik += (model->pools[k].caught[CR_FIRST] + model->pools[k].caught[CR_AGAIN]) * x[k];
    }
    for (size_t i = 0; i < mixture->pattern_count; i++) {
        add_seen(mixture, &mixture->patterns[i], h, log_share, share, &total);
    }
    const double log_unseen = add_unseen(mixture, f, log_share, share, unseen, &total);
    count_trials(model, &mixture->classes[0], unseen[0]);
    count_trials(model, &mixture->classes[1], unseen[1]);
    if (gradient != NULL) {
        set_gradient(mixture, x, total, gradient);
    }
    if (by_f != NULL) {
        *by_f = cr_closed_base_slope(model, f) + log_unseen;
    }
    return total.loglik;
}

double cr_mixture_loglik(void *mixture, const double *x, double *gradient)
{
    const size_t last = ((const cr_mixture *)mixture)->model->size - 1;
    const double f = exp(x[last]);
    double by_f = 0;

    if (isinf(f)) {
        return -INFINITY;
    }
    const double loglik = cr_mixture_loglik_at(mixture, x, f, gradient, &by_f);
    if (gradient != NULL) {
        gradient[last] = f * by_f;
    }
    return loglik;
}
