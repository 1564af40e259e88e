/* The likelihood of a closed model, as caprecap_model offers it. */
#include <math.h>

#include "methods/closed/one_class.h"
#include "methods/closed/search.h"
#include "methods/closed/setup.h"

typedef struct bound_group {
    cr_closed_model model;
    cr_mixture mixture;
} bound_group;

typedef struct binding {
    cr_closed_setup setup;
    size_t group_count;
    bound_group *groups;
    size_t size;
    const char **names;
    size_t name_capacity;
    double *start;
    size_t start_capacity;
} binding;

static double evaluate(void *context, const double *x, double *gradient)
{
    const binding *all = context;
    double loglik = 0;

    for (size_t g = 0, at = 0; g < all->group_count; at += all->groups[g++].model.size) {
        bound_group *group = &all->groups[g];
        double *part = gradient == NULL ? NULL : gradient + at;
        loglik += group->model.form.two_classes ? cr_mixture_loglik(&group->mixture, x + at, part)
                                                : cr_one_class_loglik(&group->model, x + at, part);
    }
    return loglik;
}

/* The best fit of one class, drawn in from any boundary so that a search can move. */
static void set_start(const cr_closed_model *model, double *x)
{
    const double f = fmax(0.5, fmin(cr_one_class_peak(model), 100 * model->D));
    const double far = log(model->D + f) + 5;

    if (model->form.two_classes) {
        cr_mixture_start(model, f, x);
    } else {
        cr_one_class_profile(model, f, x);
    }
    for (size_t i = 0; i + 1 < model->size; i++) {
        x[i] = fmax(-far, fmin(far, x[i]));
    }
    x[model->size - 1] = log(f);
}

static caprecap_status bind_group(cr_job *job, const cr_closed_tally *tally, void *context)
{
    binding *all = context;
    bound_group *group = &all->groups[all->group_count++];
    cr_closed_model *model = &group->model;

    const caprecap_status status =
        cr_closed_model_init(job, tally, all->setup.form, all->setup.fixes, job->arena, model);
    if (status != CAPRECAP_OK) {
        return status;
    }
    if (!cr_grow(job->arena, &all->names, &all->name_capacity, all->size + model->size, sizeof *all->names) ||
        !cr_grow(job->arena, &all->start, &all->start_capacity, all->size + model->size, sizeof *all->start) ||
        (model->form.two_classes &&
         !cr_mixture_init(&group->mixture, model, job->data, &all->setup.chains, job->arena))) {
        return cr_fail_memory(job->error);
    }
    set_start(model, all->start + all->size);
    for (size_t i = 0; i < model->size; i++) {
        all->names[all->size++] = cr_closed_coefficient_name(job, model, i);
    }
    model->tally = NULL;
    return CAPRECAP_OK;
}

caprecap_status cr_closed_bind(cr_job *job, cr_bound_likelihood *likelihood)
{
    binding *all = cr_alloc(job->arena, 1, sizeof *all);
    bound_group *groups = cr_alloc(job->arena, job->data->groups, sizeof *groups);

    if (all == NULL || groups == NULL) {
        return cr_fail_memory(job->error);
    }
    all->groups = groups;
    caprecap_status status = cr_closed_set_up(job, &all->setup);
    if (status == CAPRECAP_OK) {
        status = cr_for_each_tally(job, bind_group, all);
    }
    *likelihood = (cr_bound_likelihood){{all->size, evaluate, all}, all->names, all->start};
    return status;
}
