/* Huggins's (1989) likelihood of a closed population, given that an animal was caught at all. So the capture
 * probability may depend on covariates, which are known only for those animals. */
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
    .value = "lognormal|wald",
    .fallback = "lognormal",
    .help = "kind of limits for N",
};

/* The classes of animals that share their cells. */
typedef struct huggins {
    size_t occasions;
    size_t classes;
    size_t *group;
    double *animals;
    cr_cell_id *cells; /* For each class: by occasion before the first capture, and then by occasion after it. */
    size_t cell_count;
    double *hits; /* For each cell. */
    double *misses;
} huggins;

static const cr_cell_id *cells_of(const huggins *layout, size_t class, bool caught_before)
{
    return layout->cells + (2 * class + caught_before) * layout->occasions;
}

/* The log of the chance of never being caught. */
static double log_missed(const cr_state *state, size_t class)
{
    const huggins *layout = state->model->layout;
    double sum = 0;

    for (size_t j = 0; j < layout->occasions; j++) {
        sum += state->cells[cells_of(layout, class, false)[j]].log_miss;
    }
    return sum;
}

static void pull_missed(cr_state *state, size_t class, double weight)
{
    const huggins *layout = state->model->layout;

    for (size_t j = 0; j < layout->occasions; j++) {
        cr_add_score(state, cells_of(layout, class, false)[j], 0, weight);
    }
}

static double loglik(cr_state *state)
{
    const huggins *layout = state->model->layout;
    double sum = cr_count_fates(state, layout->cell_count, layout->hits, layout->misses);

    for (size_t class = 0; class < layout->classes && isfinite(sum); class ++) {
        const double log_Q = log_missed(state, class);
        const double P = -expm1(log_Q);
        const double unseen = layout->animals[class] * exp(log_Q) / P;
        sum = P > 0 ? sum - layout->animals[class] * log(P) : -INFINITY;
        for (size_t j = 0; j < layout->occasions; j++) {
            state->cells[cells_of(layout, class, false)[j]].misses += unseen;
        }
    }
    return sum;
}

/* The data show when first captures fall, relative to each other, and each chance of a recapture. */
static void structure(cr_state *state, cr_rank *rank)
{
    const huggins *layout = state->model->layout;
    bool more = true;

    for (size_t class = 0; class < layout->classes && more; class ++) {
        bool earlier = false;
        for (size_t j = 0; j < layout->occasions && more; j++) {
            const cr_cell_id first = cells_of(layout, class, false)[j];
            if (state->cells[first].chance > 0) {
                cr_add_score(state, first, earlier, 0);
                cr_rank_add(rank);
                cr_add_score(state, first, -1, 1);
                earlier = true;
            }
        }
        cr_take_pulled(state, NULL);
        for (size_t j = 1; j < layout->occasions && more; j++) {
            cr_add_score(state, cells_of(layout, class, true)[j], 1, -1);
            more = cr_rank_add(rank);
        }
    }
}

/* N is the sum of 1 / P over the animals caught, and its variance at known coefficients that of (1 - P) / P^2. */
static cr_derived derive_size(cr_state *state, const cr_quantity *quantity)
{
    const huggins *layout = state->model->layout;
    cr_derived N = {0};
    double unseen = 0;
    double least = 1;

    for (size_t class = 0; class < layout->classes; class ++) {
        if (layout->group[class] == quantity->site.group) {
            const double log_Q = log_missed(state, class);
            const double P = -expm1(log_Q);
            const double variance = layout->animals[class] * exp(log_Q) / (P * P);
            N.floor += layout->animals[class];
            N.variance += variance;
            unseen += variance * P;
            least = fmin(least, P);
            pull_missed(state, class, variance);
        }
    }
    for (size_t i = 0; i < state->model->design.size && unseen > 0; i++) {
        state->pulled[i] /= unseen;
    }
    N.value = N.floor + unseen;
    N.link = log(unseen);
    if (least < 1e-6) {
        N.status = CR_UNDEFINED;
        N.reason = "the chance of being caught at all is estimated at 0: there are no recaptures, or the first "
                   "captures do not decline";
    } else if (unseen == 0) {
        N.status = CR_BOUNDARY;
        N.reason = N.floor > 0 ? "with p at 1, no animal was missed" : "no animal of this group was caught";
    }
    return N;
}

static void prepare(cr_state *state)
{
    (void)state;
}

static bool has_behaviour(const cr_design *design)
{
    return (design->parameters[0].uses & CR_BY_BEHAVIOUR) != 0;
}

static cr_cell_id cell_at(cr_design *design, const cr_fixable *fixes, cr_site site)
{
    const double fixed = fixes[site.caught_before && has_behaviour(design)].values[site.occasion];
    return isnan(fixed) ? cr_cell_at(design, 0, site) : cr_fixed_cell(design, 0, fixed);
}

static void fill_class(cr_design *design, const cr_fixable *fixes, const cr_history *history, cr_cell_id *cells)
{
    const caprecap_dataset *data = design->job->data;
    const size_t K = data->occasions;

    for (size_t j = 0; j < K; j++) {
        cr_site site = {.group = history->group, .occasion = j, .history = history};
        cells[j] = cell_at(design, fixes, site);
        site.caught_before = true;
        cells[K + j] = j > 0 && has_behaviour(design) ? cell_at(design, fixes, site) : cells[j];
    }
    for (size_t d = 0; d < history->dots; d++) {
        cells[cr_dots(data, history)[d]] = cells[K + cr_dots(data, history)[d]] = cr_fixed_cell(design, 0, 0);
    }
}

static void count_history(huggins *layout, size_t class, const uint16_t *captures, const cr_history *history)
{
    const size_t end = history->lost ? captures[history->captures - 1] + 1U : layout->occasions;

    for (size_t j = 0, c = 0; j < end; j++) {
        const cr_cell_id cell = cells_of(layout, class, c > 0)[j];
        const bool caught = c < history->captures && captures[c] == j;
        (caught ? layout->hits : layout->misses)[cell] += history->freq;
        c += caught;
    }
}

static caprecap_status lay_out(cr_model *model, huggins *layout, const cr_fixable *fixes)
{
    cr_job *job = model->design.job;
    const caprecap_dataset *data = job->data;
    const uint32_t *classes = cr_classify(&model->design, &layout->classes);

    const caprecap_status status =
        classes == NULL ? cr_fail_memory(job->error) : cr_check_classes(job, layout->classes);
    if (status != CAPRECAP_OK) {
        return status;
    }
    layout->occasions = data->occasions;
    layout->group = cr_alloc(job->arena, layout->classes, sizeof *layout->group);
    layout->animals = cr_doubles(job->arena, layout->classes);
    layout->cells = cr_alloc(job->arena, 2 * layout->classes * data->occasions, sizeof *layout->cells);
    for (size_t i = 0; i < data->history_count && !job->arena->failed; i++) {
        if (layout->animals[classes[i]] == 0) {
            fill_class(&model->design, fixes, &data->histories[i], layout->cells + 2 * data->occasions * classes[i]);
        }
        layout->group[classes[i]] = data->histories[i].group;
        layout->animals[classes[i]] += data->histories[i].freq;
        model->animals += data->histories[i].freq;
    }
    layout->cell_count = model->design.cell_count;
    layout->hits = cr_doubles(job->arena, layout->cell_count);
    layout->misses = cr_doubles(job->arena, layout->cell_count);
    if (job->arena->failed) {
        return cr_fail_memory(job->error);
    }
    for (size_t i = 0; i < data->history_count; i++) {
        count_history(layout, classes[i], cr_captures(data, &data->histories[i]), &data->histories[i]);
    }
    return model->animals > 0 ? CAPRECAP_OK
                              : cr_fail(job->error, CR_TOO_FEW_ANIMALS, "no animal was caught; check the data");
}

static void add_rows(cr_model *model, const cr_fixable *fixes)
{
    const caprecap_dataset *data = model->design.job->data;

    for (size_t group = 0; group < data->groups; group++) {
        cr_model_add(
            model,
            (cr_quantity){.name = "N", .site.group = group, .timeless = true, .is_count = true, .derive = derive_size});
    }
    for (size_t again = 0; again <= has_behaviour(&model->design); again++) {
        for (cr_site site = {.caught_before = again == 1}; site.group < data->groups; site.group++) {
            for (site.occasion = again; site.occasion < data->occasions; site.occasion++) {
                const cr_cell_id cell = cell_at(&model->design, fixes, site);
                cr_model_add(model, (cr_quantity){.name = fixes[again].name, .site = site, .cell = cell});
            }
        }
    }
}

static caprecap_status build(cr_model *model, cr_job *job)
{
    static const cr_likelihood likelihood = {.name = "histories of the animals that were caught",
                                             .prepare = prepare,
                                             .loglik = loglik,
                                             .structure = structure};
    const size_t K = job->data->occasions;
    const cr_parameter p = {.scope = {"p", .allows = CR_BY_ANIMAL | CR_BY_BEHAVIOUR}, .start = -0.5};
    cr_fixable fixes[] = {{"p", 0, K, NULL}, {"c", 1, K, NULL}};
    huggins *layout = cr_alloc(job->arena, 1, sizeof *layout);

    caprecap_status status = layout == NULL
                                 ? cr_fail_memory(job->error)
                                 : cr_design_add(&model->design, p, cr_option_text(job->options, &formula_option));
    if (status == CAPRECAP_OK) {
        status = cr_read_fixes(job, has_behaviour(&model->design) ? 2 : 1, fixes);
    }
    if (status == CAPRECAP_OK) {
        status = lay_out(model, layout, fixes);
    }
    if (status != CAPRECAP_OK) {
        return status;
    }
    model->likelihood = &likelihood;
    model->layout = layout;
    for (size_t i = 0; i < job->data->history_count; i++) {
        model->recaptures += job->data->histories[i].freq * (job->data->histories[i].captures - 1);
    }
    model->effective_size = model->animals * (double)K;
    model->symmetric_counts = cr_option_is(job->options, &ci_option, "wald");
    model->interval_name = model->symmetric_counts ? "wald" : "lognormal";
    add_rows(model, fixes);
    return cr_model_complete(model);
}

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
    .options =
        (const cr_option *const[]){&formula_option, &cr_option_fix, &ci_option, &cr_option_at, &cr_option_c_hat, NULL},
    .family = (const char *const[]){"", "--p ~time", "--p ~b", "--p ~time+b", NULL},
    .build = build,
};
