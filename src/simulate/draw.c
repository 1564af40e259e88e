/* Animals that are alike are drawn as counts: each cohort of newly marked animals is split, occasion by occasion, into
 * those caught and those missed. The cost then follows the number of histories, and not that of animals. */
#include "simulate/draw.h"

#include <math.h>

#include "core/error.h"
#include "core/number.h"
#include "data/reduce.h"
#include "numeric/random.h"
#include "simulate/marking.h"

enum { STEPS_BETWEEN_REPORTS = 1 << 16 };

/* Marked animals with the same captures so far, followed for as long as they are missed. */
typedef struct branch {
    size_t occasion; /* The last that they have been through. */
    double alive;
    double gone; /* Dead, or without their marks. */
} branch;

typedef struct sampler {
    const cr_draw *draw;
    const cr_scenario *scenario;
    cr_random random;
    cr_census *census;
    caprecap_dataset *data;
    cr_arena arena;
    double *shed;     /* For each occasion, the animals that reach it having just lost their marks. */
    double *pools;    /* A cohort's animals, by their latest capture. */
    branch *branches; /* One for each capture of the history in hand. */
    uint16_t *marks;
    cr_index seen;
    size_t steps;
    caprecap_status status;
} sampler;

/* Most branches hold a few animals, for which single trials are the fastest way. */
static double thin(sampler *s, double n, double p)
{
    double count = 0;

    if (p <= 0 || p >= 1) {
        return p <= 0 ? 0 : n;
    }
    if (n > 6) {
        return cr_random_binomial(&s->random, n, p);
    }
    for (int i = 0; i < (int)n; i++) {
        count += cr_random_uniform(&s->random) < p;
    }
    return count;
}

static bool goes_on(sampler *s)
{
    if (++s->steps % STEPS_BETWEEN_REPORTS == 0 && !cr_progress(s->draw->progress, NAN)) {
        s->status = CAPRECAP_ERROR_CANCELLED;
    }
    return s->status == CAPRECAP_OK;
}

static void draw_entries(sampler *s)
{
    const cr_scenario *scenario = s->scenario;
    double *entered = s->census->entered;
    double left = scenario->size;

    if (scenario->population != CR_OPEN) {
        for (size_t j = 1; j < scenario->occasions; j++) {
            entered[j] = cr_random_poisson(&s->random, scenario->size * scenario->pent[j]);
        }
        entered[0] = scenario->size;
        return;
    }
    for (size_t j = 0; j < scenario->occasions; j++) { /* For now, the share that has entered by then. */
        entered[j] = scenario->pent[j] + (j > 0 ? entered[j - 1] : 0);
    }
    for (size_t j = scenario->occasions; j-- > 0;) {
        entered[j] = left > 0 ? thin(s, left, scenario->pent[j] / entered[j]) : 0;
        left -= entered[j];
    }
}

static void add_history(sampler *s, size_t captures, double freq, bool lost)
{
    const cr_history history = {.freq = freq, .captures = (uint16_t)captures, .lost = lost};

    if (freq > 0 && !cr_dataset_add_history(s->data, history, s->marks)) {
        s->status = CAPRECAP_ERROR_MEMORY;
    }
}

/* Counts a catch, and returns how many of it are released. */
static double handle(sampler *s, size_t j, double caught)
{
    const double lost = thin(s, caught, s->scenario->loss[j]);

    s->census->caught[j] += caught;
    s->census->lost[j] += lost;
    return caught - lost;
}

/* Takes marked animals on to occasion j, and returns how many arrive there with their marks. */
static double carry(sampler *s, size_t j, double count)
{
    const double alive = thin(s, count, s->scenario->survival[j - 1]);
    const double marked = thin(s, alive, s->scenario->retention[j - 1]);

    s->shed[j] += alive - marked;
    s->census->M[j] += marked;
    return marked;
}

static void start_branch(sampler *s, size_t depth, size_t j, double caught)
{
    const double released = handle(s, j, caught);

    s->marks[depth] = (uint16_t)j;
    s->branches[depth] = (branch){j, released, 0};
    add_history(s, depth + 1, caught - released, true);
}

/* Depth first, so that each history comes up once, and in order. */
static void follow_histories(sampler *s, size_t first, double caught)
{
    start_branch(s, 0, first, caught);
    for (size_t depth = 1; depth > 0 && goes_on(s);) {
        branch *top = &s->branches[depth - 1];
        if (top->alive == 0 || top->occasion + 1 == s->scenario->occasions) {
            add_history(s, depth--, top->alive + top->gone, false);
            continue;
        }
        const size_t j = ++top->occasion;
        const double arrived = carry(s, j, top->alive);
        const double again = thin(s, arrived, s->scenario->c[j]);
        top->gone += top->alive - arrived;
        top->alive = arrived - again;
        if (again > 0) {
            start_branch(s, depth++, j, again);
        }
    }
}

/* The summary tables depend only on each animal's first and latest captures. */
static void follow_pools(sampler *s, size_t first, double caught)
{
    const size_t K = s->scenario->occasions;
    const cr_kind kind = s->data->kind;
    cr_counts *table = s->data->counts;

    s->pools[first] = handle(s, first, caught);
    table->caught[first] += caught;
    table->released[first] += s->pools[first];
    for (size_t j = first + 1; j < K; j++) {
        double total = 0;
        for (size_t latest = first; latest < j && goes_on(s); latest++) {
            const double arrived = carry(s, j, s->pools[latest]);
            const double again = thin(s, arrived, s->scenario->c[j]);
            s->pools[latest] = arrived - again;
            total += again;
            if (kind != CR_DATA_TALLY) {
                table->cells[(kind == CR_DATA_BATCH ? first : latest) * K + j] += again;
            }
        }
        s->pools[j] = handle(s, j, total);
        table->caught[j] += total;
        table->recaptured[j] += total;
        table->released[j] += kind == CR_DATA_BATCH ? 0 : s->pools[j];
    }
}

/* An animal that has lost its mark passes for a new one, but remembers the trap. */
static void draw_cohorts(sampler *s)
{
    const cr_scenario *scenario = s->scenario;
    double naive = 0;
    double wary = 0;

    for (size_t j = 0; j < scenario->occasions && s->status == CAPRECAP_OK; j++) {
        naive += s->census->entered[j];
        wary += s->shed[j];
        s->census->N[j] = naive + wary + s->census->M[j];
        const double first = thin(s, naive, scenario->p[j]);
        const double anew = thin(s, wary, scenario->c[j]);
        naive = thin(s, naive - first, scenario->survival[j]);
        wary = thin(s, wary - anew, scenario->survival[j]);
        (s->draw->pooled ? follow_pools : follow_histories)(s, j, first + anew);
    }
}

/* Adds one animal to the history in hand, which is new or has been met before. */
static void count_animal(sampler *s, size_t captures, bool lost)
{
    if (captures == 0 || s->status != CAPRECAP_OK) {
        return;
    }
    s->marks[captures] = lost;
    const size_t row = cr_index_add(&s->seen, s->marks, (captures + 1) * sizeof *s->marks);
    if (row == CR_NONE) {
        s->status = CAPRECAP_ERROR_MEMORY;
    } else if (row < s->data->history_count) {
        s->data->histories[row].freq++;
    } else {
        add_history(s, captures, 1, lost);
    }
}

static void follow_animal(sampler *s, size_t entry)
{
    const cr_scenario *scenario = s->scenario;
    const double odds = exp(scenario->heterogeneity * cr_random_normal(&s->random));
    const double *chance = scenario->p;
    size_t captures = 0;
    bool lost = false;

    for (size_t j = entry;; j++) {
        s->census->N[j]++;
        s->census->M[j] += captures > 0;
        if (cr_random_uniform(&s->random) < cr_with_odds(chance[j], odds)) {
            s->marks[captures++] = (uint16_t)j;
            chance = scenario->c;
            lost = handle(s, j, 1) == 0;
        }
        if (lost || thin(s, 1, scenario->survival[j]) == 0) { /* None survives the last occasion. */
            break;
        }
        if (captures > 0 && thin(s, 1, scenario->retention[j]) == 0) {
            count_animal(s, captures, false);
            captures = 0;
        }
    }
    count_animal(s, captures, lost);
}

static void draw_animals(sampler *s)
{
    for (size_t j = 0; j < s->scenario->occasions; j++) {
        for (size_t i = 0; i < (size_t)s->census->entered[j] && goes_on(s); i++) {
            follow_animal(s, j);
        }
    }
}

/* Frees the histories. NULL if memory ran out. */
static caprecap_dataset *reduced(const cr_scenario *scenario, caprecap_dataset *histories, cr_kind kind)
{
    caprecap_dataset *data = cr_empty_dataset(scenario, CR_DATA_HISTORIES, 1);
    const cr_counts *counts = data == NULL ? NULL : cr_reduce(histories, kind, &data->arena);

    if (counts != NULL) {
        data->kind = kind;
        data->form = cr_kind_name(kind);
        data->counts = cr_copy(&data->arena, counts, 1, sizeof *counts);
    }
    caprecap_dataset_free(histories);
    return data;
}

static caprecap_status draw_population(const cr_draw *draw, cr_kind kind, cr_census *census, caprecap_dataset **data,
                                       caprecap_error **error)
{
    const size_t K = draw->scenario->occasions;
    sampler s = {.draw = draw, .scenario = draw->scenario, .census = census};

    s.random = cr_random_stream(draw->seed, draw->replicate);
    s.data = cr_empty_dataset(s.scenario, draw->pooled ? kind : CR_DATA_HISTORIES, 1);
    s.shed = cr_doubles(&s.arena, K);
    s.pools = cr_doubles(&s.arena, K);
    s.branches = cr_alloc(&s.arena, K, sizeof *s.branches);
    s.marks = cr_alloc(&s.arena, K + 1, sizeof *s.marks);
    s.seen.arena = &s.arena;
    if (s.data == NULL || s.arena.failed) {
        s.status = CAPRECAP_ERROR_MEMORY;
    } else {
        cr_census_clear(census);
        draw_entries(&s);
        (s.scenario->heterogeneity > 0 ? draw_animals : draw_cohorts)(&s);
    }
    cr_arena_free(&s.arena);
    if (s.status != CAPRECAP_OK) {
        s.status = s.status == CAPRECAP_ERROR_MEMORY ? cr_fail_memory(error) : cr_fail_cancelled(error);
    } else if (s.data->kind != kind) {
        s.data = reduced(s.scenario, s.data, kind);
    }
    return cr_dataset_finish(s.data, s.status, data, error);
}

caprecap_status cr_draw_dataset(const cr_draw *draw, cr_kind kind, cr_census *census, caprecap_dataset **data,
                                caprecap_error **error)
{
    if (draw->scenario->marking == NULL) {
        return draw_population(draw, kind, census, data, error);
    }
    cr_random random = cr_random_stream(draw->seed, draw->replicate);
    cr_watch watch = {.options = draw->progress};

    cr_watch_stage(&watch, 1, 1000 * draw->scenario->marking->most_histories);
    return cr_marking_draw(draw->scenario->marking, &random, &watch, data, error);
}

static caprecap_status check_totals(const cr_scenario *scenario, caprecap_error **error)
{
    double animals = 0;

    for (size_t j = 0; j < scenario->occasions; j++) {
        animals += scenario->size * scenario->pent[j];
    }
    if (animals > 1.000001 * CR_LARGEST_COUNT) {
        return cr_fail(error, CR_BAD_OPTION,
                       "with its recruits this population has %s animals, and the limit is %s; lower --size",
                       cr_significant(animals, 3).text, cr_shown(CR_LARGEST_COUNT).text);
    }
    if (scenario->heterogeneity > 0 && animals * (double)scenario->occasions > CR_MOST_STEPS) {
        return cr_fail(error, CR_BAD_OPTION,
                       "animals that differ are drawn one by one, and with %zu occasions the limit is %s of them; "
                       "lower --size, or leave out --heterogeneity",
                       scenario->occasions, cr_shown(floor(CR_MOST_STEPS / (double)scenario->occasions)).text);
    }
    return CAPRECAP_OK;
}

static caprecap_status plan_population(cr_draw *draw, const cr_scenario *scenario, cr_kind kind, caprecap_error **error)
{
    const double K = (double)scenario->occasions;
    const double most = cr_most_histories(scenario->occasions);
    const bool can_pool = scenario->heterogeneity == 0 && K * K * K / 6 <= CR_MOST_STEPS / 10;
    cr_arena arena = {0};

    const caprecap_status status = check_totals(scenario, error);
    if (status != CAPRECAP_OK) {
        return status;
    }
    const double histories = cr_bound_histories(scenario, &arena);
    cr_arena_free(&arena);
    if (isnan(histories)) {
        return cr_fail_memory(error);
    }
    draw->pooled = histories > most;
    draw->bytes = kind == CR_DATA_HISTORIES ? histories * (sizeof(cr_history) + K)
                                            : sizeof(double) * K * (kind == CR_DATA_TALLY ? 3 : K + 3);
    if (draw->pooled && (kind == CR_DATA_HISTORIES || !can_pool)) {
        return cr_fail(error, CR_BAD_OPTION,
                       "this scenario may give %s different histories, and the limit is %s; lower --size or "
                       "--occasion-count%s",
                       cr_significant(histories, 2).text, cr_shown(most).text,
                       can_pool ? ", or use an m-array, a batch table or a tally" : "");
    }
    return CAPRECAP_OK;
}

caprecap_status cr_plan_draw(cr_draw *draw, const cr_scenario *scenario, cr_kind kind, caprecap_error **error)
{
    draw->scenario = scenario;
    if (scenario->marking == NULL) {
        return plan_population(draw, scenario, kind, error);
    }
    draw->bytes = scenario->marking->most_histories * (double)(sizeof(cr_history) + scenario->occasions);
    return CAPRECAP_OK;
}
