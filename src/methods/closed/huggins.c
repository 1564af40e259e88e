/* Huggins's (1989) likelihood of a closed population, given that an animal was caught at all. So the capture
 * probability may depend on covariates, which are known only for those animals. */
#include "data/reduce.h"
#include "engine/rank.h"
#include "engine/rows.h"
#include "engine/tape.h"
#include "formula/classes.h"
#include "methods/method.h"
#include "numeric/special.h"

static const cr_option formula_option = {
    .name = "p",
    .value = "FORMULA",
    .fallback = "~1",
    .help =
        "what the capture probability depends on: ~time, ~Time (a trend), ~group, ~b (caught before) or a covariate, "
        "joined by +, * and :",
};

static const cr_option ci_option = {
    .name = "ci",
    .type = CR_OPTION_CHOICE,
    .value = "lognormal|wald|profile|bootstrap|posterior",
    .fallback = "lognormal",
    .help = "kind of limits: for N log-normal or symmetric; or for all by profile likelihood, by parametric bootstrap, "
            "or Bayesian",
};

/* The classes of animals that share their cells. */
typedef struct huggins {
    size_t occasions;
    size_t classes;
    size_t *group;
    double *animals;
    cr_cell_id *cells; /* For each class: by occasion before the first capture, and then by occasion after it. */
    size_t cell_count;
    double *kept; /* [group * occasions + j]: the share of the catch that was released, for the bootstrap. */
} huggins;

/* For each cell. */
typedef struct fates {
    double *hits;
    double *misses;
} fates;

static fates *fates_new(const huggins *layout, cr_arena *arena)
{
    const fates counts = {cr_doubles(arena, layout->cell_count), cr_doubles(arena, layout->cell_count)};
    return arena->failed ? NULL : cr_copy(arena, &counts, 1, sizeof counts);
}

static const cr_cell_id *cells_of(const huggins *layout, size_t kind, bool caught_before)
{
    return layout->cells + (2 * kind + caught_before) * layout->occasions;
}

/* The log of the chance of never being caught. */
static double log_missed(const cr_state *state, size_t kind)
{
    const huggins *layout = state->model->layout;
    double sum = 0;

    for (size_t j = 0; j < layout->occasions; j++) {
        sum += state->cells[cells_of(layout, kind, false)[j]].log_miss;
    }
    return sum;
}

static double loglik(cr_state *state)
{
    const huggins *layout = state->model->layout;
    const fates *counts = state->observed;
    double sum = cr_count_fates(state, layout->cell_count, counts->hits, counts->misses);

    for (size_t kind = 0; kind < layout->classes && isfinite(sum); kind++) {
        const double log_Q = log_missed(state, kind);
        const double P = -expm1(log_Q);
        const double unseen = layout->animals[kind] * exp(log_Q) / P;
        sum = P > 0 ? sum - layout->animals[kind] * log(P) : -INFINITY;
        for (size_t j = 0; j < layout->occasions; j++) {
            state->cells[cells_of(layout, kind, false)[j]].misses += unseen;
        }
    }
    return sum;
}

/* The data show when first captures fall, relative to each other, and each chance of a recapture. */
static void summarise(cr_state *state, cr_rank *rank)
{
    const huggins *layout = state->model->layout;
    bool more = true;

    for (size_t kind = 0; kind < layout->classes && more; kind++) {
        bool earlier = false;
        for (size_t j = 0; j < layout->occasions && more; j++) {
            const cr_cell_id first = cells_of(layout, kind, false)[j];
            if (state->cells[first].chance > 0) {
                cr_add_score(state, first, earlier, 0);
                cr_rank_add(rank);
                cr_add_score(state, first, -1, 1);
                earlier = true;
            }
        }
        cr_take_score(state, NULL);
        for (size_t j = 1; j < layout->occasions && more; j++) {
            cr_add_score(state, cells_of(layout, kind, true)[j], 1, -1);
            more = cr_rank_add(rank);
        }
    }
}

/* Keeps the animals of each class, and draws their histories given that each is caught at all. */
static const void *resample(cr_state *state, cr_random *random)
{
    const huggins *layout = state->model->layout;
    const size_t K = layout->occasions;
    fates *counts = fates_new(layout, state->arena);
    double *ever = cr_doubles(state->arena, K + 1); /* The chance of a first capture at an occasion or later. */

    for (size_t kind = 0; counts != NULL && ever != NULL && kind < layout->classes; kind++) {
        const cr_cell_id *p = cells_of(layout, kind, false);
        const cr_cell_id *c = cells_of(layout, kind, true);
        double unmarked = layout->animals[kind];
        double marked = 0;
        for (size_t j = K; j-- > 0;) {
            ever[j] = state->cells[p[j]].chance + state->cells[p[j]].miss * ever[j + 1];
        }
        for (size_t j = 0; j < K; j++) {
            const double u = cr_random_binomial(random, unmarked, state->cells[p[j]].chance / ever[j]);
            const double m = cr_random_binomial(random, marked, state->cells[c[j]].chance);
            counts->hits[p[j]] += u;
            counts->misses[p[j]] += unmarked - u;
            counts->hits[c[j]] += m;
            counts->misses[c[j]] += marked - m;
            unmarked -= u;
            marked += cr_random_binomial(random, u + m, layout->kept[layout->group[kind] * K + j]) - m;
        }
    }
    return counts;
}

/* N is the sum of 1 / P over the animals caught, and its variance at known coefficients that of (1 - P) / P^2. */
static cr_value derive_size(cr_tape *tape, const cr_quantity *quantity, cr_derived *known)
{
    const huggins *layout = tape->state->model->layout;
    cr_value unseen = cr_constant(0);
    double least = 1;

    for (size_t kind = 0; kind < layout->classes; kind++) {
        if (layout->group[kind] != quantity->site.group) {
            continue;
        }
        cr_value log_Q = cr_constant(0);
        for (size_t j = 0; j < layout->occasions; j++) {
            log_Q = cr_plus(tape, log_Q, cr_log_complement(tape, cells_of(layout, kind, false)[j]));
        }
        const cr_value P = cr_one_less_exp(tape, log_Q);
        const cr_value own = cr_times(tape, cr_constant(layout->animals[kind]), cr_over(tape, cr_exp(tape, log_Q), P));
        unseen = cr_plus(tape, unseen, own);
        known->floor += layout->animals[kind];
        known->variance += own.number / P.number;
        least = fmin(least, P.number);
    }
    if (least < 1e-6) {
        known->status = CR_UNDEFINED;
        known->reason = "the chance of being caught at all is estimated at 0: there are no recaptures, or the first "
                        "captures do not decline";
    } else if (unseen.number == 0) {
        known->status = CR_BOUNDARY;
        known->reason = known->floor > 0 ? "with p at 1, no animal was missed" : "no animal of this group was caught";
    }
    return unseen;
}

static void fill_class(cr_design *design, const cr_history *history, cr_cell_id *cells)
{
    const caprecap_dataset *data = design->job->data;
    const size_t K = data->occasions;
    const bool has_behaviour = (design->parameters->uses & CR_BY_CAUGHT) != 0;

    for (size_t j = 0; j < K; j++) {
        cr_site site = {.group = history->group, .occasion = j, .history = history};
        cells[j] = cr_cell_at(design, 0, &site);
        site.caught = 1;
        cells[K + j] = j > 0 && has_behaviour ? cr_cell_at(design, 0, &site) : cells[j];
    }
    for (size_t d = 0; d < history->dots; d++) {
        cells[cr_dots(data, history)[d]] = cells[K + cr_dots(data, history)[d]] = cr_fixed_cell(design, 0, 0);
    }
}

static void count_history(const huggins *layout, fates *counts, size_t kind, const uint16_t *captures,
                          const cr_history *history)
{
    const size_t end = history->lost ? captures[history->captures - 1] + 1U : layout->occasions;

    for (size_t j = 0, c = 0; j < end; j++) {
        const cr_cell_id cell = cells_of(layout, kind, c > 0)[j];
        const bool caught = c < history->captures && captures[c] == j;
        (caught ? counts->hits : counts->misses)[cell] += history->freq;
        c += caught;
    }
}

static caprecap_status lay_out(cr_model *model, huggins *layout)
{
    cr_design *design = &model->design;
    cr_job *job = design->job;
    const caprecap_dataset *data = job->data;
    cr_classes classes = {0};

    const caprecap_status status = cr_classify(design, &classes);
    if (status != CAPRECAP_OK) {
        return status;
    }
    *layout = (huggins){.occasions = data->occasions, .classes = classes.count};
    layout->group = cr_alloc(job->arena, classes.count, sizeof *layout->group);
    layout->animals = cr_doubles(job->arena, classes.count);
    layout->cells = cr_alloc(job->arena, 2 * classes.count * data->occasions, sizeof *layout->cells);
    layout->kept = model->interval == CR_CI_BOOTSTRAP ? cr_released_shares(data, job->arena) : NULL;
    for (size_t kind = 0; kind < classes.count && cr_design_status(design) == CAPRECAP_OK; kind++) {
        fill_class(design, classes.earliest[kind], layout->cells + 2 * data->occasions * kind);
        layout->group[kind] = classes.earliest[kind]->group;
    }
    layout->cell_count = design->cell_count;
    fates *counts = fates_new(layout, job->arena);
    if (counts == NULL || cr_design_status(design) != CAPRECAP_OK) {
        return cr_design_status(design);
    }
    for (size_t i = 0; i < data->history_count; i++) {
        const cr_history *history = &data->histories[i];
        count_history(layout, counts, classes.of_history[i], cr_captures(data, history), history);
        layout->animals[classes.of_history[i]] += history->freq;
        model->animals += history->freq;
        model->recaptures += history->freq * (history->captures - 1);
    }
    model->observed = counts;
    return model->animals > 0 ? CAPRECAP_OK
                              : cr_fail(job->error, CR_TOO_FEW_ANIMALS, "no animal was caught; check the data");
}

static caprecap_status build(cr_model *model, cr_job *job)
{
    static const cr_likelihood likelihood = {"histories of the animals that were caught", loglik, summarise,
                                             .resample = resample};
    huggins *layout = cr_alloc(job->arena, 1, sizeof *layout);
    cr_meaning N = cr_meaning_of(NULL, "N");

    if (layout == NULL) {
        return cr_fail_memory(job->error);
    }
    const caprecap_status status = lay_out(model, layout);
    if (status != CAPRECAP_OK) {
        return status;
    }
    model->likelihood = &likelihood;
    model->layout = layout;
    model->work = (double)(layout->classes * (100 + 4 * layout->occasions));
    model->effective_size = model->animals * (double)layout->occasions;
    model->symmetric_counts = cr_option_is(job->options, &ci_option, "wald");
    model->interval_name = cr_option_is(job->options, &ci_option, "lognormal") ? "lognormal" : model->interval_name;
    N.timing = CR_TIMELESS;
    cr_add_derived_rows(model, N, derive_size);
    cr_add_parameter_rows(model, 0, NULL);
    return CAPRECAP_OK;
}

static const cr_parameter_spec parameters[] = {
    {.name = "p",
     .again = "c",
     .formula = &formula_option,
     .link = &cr_logit_link,
     .varies = CR_BY_ANIMAL | CR_BY_CAUGHT,
     .usual = (const char *const[]){"~time", "~b", "~time+b", NULL},
     .start = -0.5},
    {0},
};

const cr_method cr_method_huggins = {
    .name = "huggins",
    .summary = "Size of a closed population, with a formula and covariates for capture",
    .assumptions =
        "No animal is born, dies, arrives or leaves during the study. Animals are independent, and the formula "
        "explains every difference in their chances of being caught. Tags are neither lost nor misread.",
    .reference = "Huggins (1989), Biometrika 76: 133-140",
    .estimates = "N, p, c",
    .needs = CR_DATA_HISTORIES,
    .least_occasions = 2,
    .takes_dots = true,
    .parameters = parameters,
    .options = (const cr_option *const[]){&cr_option_fix, &ci_option, &cr_option_at, &cr_option_c_hat,
                                          &cr_option_resamples, &cr_option_chains, &cr_option_iterations, NULL},
    .build = build,
};
