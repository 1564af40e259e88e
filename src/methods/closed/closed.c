/* The method 'closed': N by the full likelihood of Otis et al. (1978), with the two classes of Pledger (2000). */
#include <math.h>

#include "formula/fix.h"
#include "methods/closed/fit.h"
#include "methods/closed/one_class.h"
#include "methods/closed/setup.h"
#include "methods/closed/two_classes.h"
#include "numeric/special.h"

static const cr_option integer_option = {
    .name = "integer",
    .type = CR_OPTION_CHOICE,
    .value = "true|false",
    .fallback = "false",
    .help = "make N the whole number with the highest likelihood",
};

/* What adds up over the groups. */
typedef struct totals {
    cr_closed_setup setup;
    double loglik; /* Of the groups that have one. */
    bool some_undefined;
    double parameters;
    double effective_size;
    double *covariance; /* Of all groups' coefficients; NULL if it is not to be reported. */
} totals;

static double profile_drop(const cr_job *job)
{
    return job->c_hat * job->z * job->z / 2;
}

static void solve(cr_job *job, const cr_closed_fit *fit, bool peak, cr_arena *arena, cr_closed_solution *solution)
{
    if (fit->search == NULL) {
        cr_one_class_solve(job, fit->model, fit->f, solution);
    } else if (!cr_two_classes_solve(job, fit->search, fit->f, peak, arena, solution)) {
        cr_report_not_converged(job);
    }
}

/* Moves a solution to the better whole N beside it. Its standard errors stay. */
static void make_whole(cr_job *job, cr_closed_fit *fit, cr_arena *arena, cr_closed_solution *solution)
{
    const cr_closed_model *model = fit->model;
    const double below = floor(solution->f);
    cr_closed_solution whole;

    fit->f = cr_closed_profile(fit, below + 1, false) > cr_closed_profile(fit, below, false) ? below + 1 : below;
    if (fit->f == solution->f || !cr_closed_solution_init(model, arena, &whole)) {
        return;
    }
    solve(job, fit, false, arena, &whole);
    whole.coefficients[model->size - 1] = fit->f > 0 ? cr_estimated(log(fit->f), NAN) : cr_undefined(NULL);
    for (size_t i = 0; i < model->size; i++) {
        whole.coefficients[i].se = isnan(whole.coefficients[i].value) ? NAN : solution->coefficients[i].se;
    }
    for (size_t i = 0; i < 4 * model->pool_count; i++) {
        if (solution->rates[i].status != CR_OK) {
            whole.rates[i] = solution->rates[i];
        } else if (whole.rates[i].status == CR_OK) {
            whole.rates[i] = cr_capture_probability(job, whole.rates[i].value, solution->rates[i].se);
        }
    }
    *solution = whole;
}

/* Points on each side of the peak, to somewhat past the limits. Each log-likelihood is less that of the peak. */
static void add_profile(cr_job *job, const cr_closed_fit *fit, cr_estimate limits)
{
    enum { EACH_SIDE = 20 };
    const double D = fit->model->D;
    const double peak = log1p(fit->f);
    const double below = peak - log1p(limits.lower - D);
    const double above = isinf(limits.upper) ? fmax(log1p(10 * fit->f + 2 * D) - peak, 1.5 * below)
                                             : fmax(log1p(limits.upper - D) - peak, 1e-9);
    const double ends[] = {fmax(0, peak - 1.3 * below), peak + fmin(1.3 * above, above + 0.5)};
    double previous = 0;

    for (int i = -EACH_SIDE; i <= EACH_SIDE; i++) {
        const double share = fabs((double)i) / EACH_SIDE;
        const double f = i == 0 ? fit->f : expm1((1 - share) * peak + share * ends[i > 0]);
        if (D + f > previous) {
            const double fall = i == 0 ? 0 : fit->loglik - cr_closed_profile(fit, f, false);
            caprecap_table *table = cr_result_add_row(job->result, "profile");
            cr_set_text(table, "name", "N");
            cr_set_integer(table, "occasion", NAN);
            cr_set_text(table, "group", cr_group_name(job->data, fit->model->tally->group));
            cr_set_number(table, "value", D + f);
            cr_set_number(table, "loglik", isinf(fall) ? NAN : -fall);
            previous = D + f;
        }
    }
}

static cr_estimate estimate_size(cr_job *job, cr_closed_fit *fit, cr_arena *arena, cr_closed_solution *solution)
{
    const double D = fit->model->D;
    const bool whole = cr_option_is(job->options, &integer_option, "true");
    const bool by_profile = cr_option_is(job->options, &cr_profile_ci_option, "profile");

    solve(job, fit, true, arena, solution);
    const double se = solution->f * solution->coefficients[fit->model->size - 1].se;
    if (whole) {
        make_whole(job, fit, arena, solution);
    }
    fit->f = solution->f;
    fit->loglik = solution->loglik;
    cr_estimate N = cr_abundance(D + fit->f, se * se, D);
    if (by_profile || !job->brief) {
        cr_closed_limits(fit, profile_drop(job), &N);
    }
    if (!job->brief) {
        add_profile(job, fit, N);
    }
    if (whole) {
        N.lower = ceil(N.lower);
        N.upper = floor(N.upper);
    }
    return cr_normal_limits(job, &cr_profile_ci_option, N, D);
}

static cr_estimate estimate_share(cr_job *job, const cr_closed_fit *fit, const cr_closed_solution *solution)
{
    const cr_closed_model *model = fit->model;

    if (fit->obstacle == NULL && fit->search == NULL) {
        cr_warn_of_group(job, CR_TERM_DROPPED, model->tally->group,
                         "a second class of animal fits no better than one, so the estimates and limits are those of "
                         "the model without h");
    }
    if (model->pi == CR_NONE) {
        return cr_fixed(model->fixed_pi);
    }
    const cr_estimate logit = solution->coefficients[model->pi];
    if (fit->obstacle != NULL) {
        return logit;
    }
    if (isnan(logit.value)) {
        return cr_confounded("the data do not tell two classes of animal apart");
    }
    const double pi = cr_logistic(logit.value);
    return cr_logit_limits(cr_estimated(pi, pow(pi * cr_logistic(-logit.value) * logit.se, 2)), job->z);
}

static void add_rates(cr_job *job, const cr_closed_model *model, const cr_closed_solution *solution, size_t kind)
{
    const char *group = cr_group_name(job->data, model->tally->group);

    for (size_t side = 0; side <= model->form.two_classes; side++) {
        for (size_t j = kind == CR_FIRST ? 0 : 1; j < model->occasions; j++) {
            const cr_closed_cell cell = model->cells[kind][j];
            caprecap_table *table = cr_add_estimate(
                job->result, kind == CR_FIRST ? "p" : "c", j + 1, group,
                cell.pool == CR_NONE ? cr_fixed(cell.fixed) : *cr_closed_rate(solution, cell.pool, kind, side));
            if (model->form.two_classes) {
                cr_set_text(table, "class", side == 0 ? "low" : "high");
            }
        }
    }
}

static void report_group(cr_job *job, cr_closed_fit *fit, cr_arena *arena, cr_closed_solution *solution)
{
    const cr_closed_model *model = fit->model;
    const size_t group = model->tally->group;

    cr_add_abundance(job, group,
                     fit->obstacle != NULL ? cr_undefined(fit->obstacle) : estimate_size(job, fit, arena, solution),
                     model->D);
    if (model->form.two_classes) {
        cr_add_estimate(job->result, "pi", 0, cr_group_name(job->data, group), estimate_share(job, fit, solution));
    }
    add_rates(job, model, solution, CR_FIRST);
    if (model->form.behaviour) {
        add_rates(job, model, solution, CR_AGAIN);
    }
    for (size_t i = 0; i < model->size && !job->brief; i++) {
        const cr_estimate coefficient = solution->coefficients[i];
        cr_add_coefficient(job, cr_closed_coefficient_name(job, model, i), coefficient.value, coefficient.se);
    }
}

/* Points a solution at its group's block of the covariance matrix. All groups have the same coefficients. */
static void place_covariance(cr_job *job, const cr_closed_model *model, totals *total, cr_closed_solution *solution)
{
    enum { MOST_COEFFICIENTS = 250 }; /* Beyond, the matrix would dwarf all other results. */
    const size_t group = model->tally->group;
    const size_t n = job->data->groups * model->size;

    if (group == 0 && n <= MOST_COEFFICIENTS && !job->brief) {
        total->covariance = cr_doubles(job->arena, n * n);
    }
    solution->covariance = total->covariance == NULL ? NULL : total->covariance + group * model->size * (n + 1);
    solution->stride = n;
}

static caprecap_status fit_in_arena(cr_job *job, const cr_closed_tally *tally, totals *total, cr_arena *arena)
{
    const cr_closed_setup *setup = &total->setup;
    cr_closed_model model;
    cr_closed_solution solution;
    cr_mixture mixture;
    cr_mixture_search *search = NULL;

    const caprecap_status status = cr_closed_model_init(job, tally, setup->form, setup->fixes, arena, &model);
    if (status != CAPRECAP_OK) {
        return status;
    }
    if (model.form.two_classes && cr_mixture_init(&mixture, &model, job->data, &setup->chains, arena)) {
        search = cr_mixture_search_new(&mixture, &job->watch, arena);
    }
    if (arena->failed || !cr_closed_solution_init(&model, arena, &solution)) {
        return cr_fail_memory(job->error);
    }
    place_covariance(job, &model, total, &solution);
    cr_closed_fit fit = cr_closed_maximise(&model, search);
    report_group(job, &fit, arena, &solution);
    total->loglik += fit.obstacle == NULL ? solution.loglik : 0;
    total->some_undefined |= fit.obstacle != NULL;
    total->parameters += (double)model.size;
    total->effective_size += model.D * (double)model.occasions;
    return arena->failed ? cr_fail_memory(job->error) : CAPRECAP_OK;
}

static caprecap_status fit_group(cr_job *job, const cr_closed_tally *tally, void *context)
{
    cr_arena arena = {0};
    const caprecap_status status = fit_in_arena(job, tally, context, &arena);

    cr_arena_free(&arena);
    return status;
}

/* The profile of one group's N holds the other groups at their best, so each peaks at the whole log-likelihood. */
static void finish_profile(cr_job *job, double loglik)
{
    const caprecap_table *table = caprecap_result_table(job->result, "profile");
    const cr_column *column = table == NULL ? NULL : cr_table_column(table, "loglik");

    if (column != NULL) {
        for (size_t row = 0; row < table->rows; row++) {
            column->numbers[row] += loglik;
        }
        cr_set_number(job->result->info, "profile_drop", profile_drop(job));
    }
}

static caprecap_status fit_closed(cr_job *job)
{
    totals total = {.loglik = 0};

    cr_report_choice(job, &cr_profile_ci_option);
    cr_report_choice(job, &cr_closed_model_option);
    caprecap_status status = cr_closed_set_up(job, &total.setup);
    if (status == CAPRECAP_OK) {
        status = cr_for_each_tally(job, fit_group, &total);
    }
    if (status == CAPRECAP_OK) {
        cr_report_likelihood(job, "histories of all animals, caught or not", total.some_undefined ? NAN : total.loglik,
                             total.parameters, total.effective_size);
        finish_profile(job, total.loglik);
    }
    if (status == CAPRECAP_OK && total.covariance != NULL) {
        cr_report_covariance(job, total.covariance);
    }
    return status;
}

const cr_method cr_method_closed = {
    .name = "closed",
    .summary = "Size of a closed population by maximum likelihood, with time, trap response or heterogeneity",
    .assumptions = CR_CLOSED_POPULATION "Animals are caught independently, with chances that differ only as the model "
                                        "says: by occasion (t), after first capture (b), or between two classes (h).",
    .reference = "Otis et al. (1978), Wildlife Monographs 62; Pledger (2000), Biometrics 56: 434-442",
    .estimates = "N, p, c, pi",
    .needs = CR_DATA_TALLY,
    .least_occasions = 2,
    .options = (const cr_option *const[]){&cr_closed_model_option, &cr_profile_ci_option, &integer_option,
                                          &cr_option_fix, &cr_option_c_hat, NULL},
    .family = (const char *const[]){"--model M0", "--model Mt", "--model Mb", "--model Mtb", "--model Mh",
                                    "--model Mth", "--model Mbh", NULL},
    .fit = fit_closed,
    .bind = cr_closed_bind,
};
