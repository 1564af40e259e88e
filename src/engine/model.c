/* Putting a model together. */
#include "engine/model.h"

#include "engine/predict.h"
#include "engine/prior.h"
#include "formula/matrix.h"

const cr_option cr_option_ci = {
    .name = "ci",
    .type = CR_OPTION_CHOICE,
    .value = "wald|profile|bootstrap|posterior",
    .fallback = "wald",
    .help = "kind of limits: on the link scale, by profile likelihood, by parametric bootstrap, or Bayesian",
};

caprecap_status cr_model_start(cr_model *model, cr_job *job, const cr_parameter_spec *parameters)
{
    const int choice = cr_option_choice(job->options, &cr_option_ci); /* A method may have further kinds of Wald's. */

    *model = (cr_model){.interval = choice > 0 ? (cr_interval_kind)choice : CR_CI_WALD};
    model->interval_name = (const char *[]){"wald", "profile", "bootstrap", "posterior"}[model->interval];
    cr_watch_stage(&job->watch, 0.05, 1e9);
    return cr_design_start(&model->design, job, parameters);
}

static bool has_age_classes(const cr_design *design)
{
    for (size_t i = 0; i < design->parameter_count; i++) {
        for (size_t v = 0; v < design->parameters[i].formula.variable_count; v++) {
            if (design->parameters[i].variables[v].source == CR_OF_AGE_CLASS) {
                return true;
            }
        }
    }
    return false;
}

caprecap_status cr_model_complete(cr_model *model)
{
    cr_design *design = &model->design;
    cr_job *job = design->job;
    const bool is_bayesian = model->interval == CR_CI_POSTERIOR;

    if (cr_design_status(design) != CAPRECAP_OK) {
        return design->status;
    }
    if (cr_option_given(job->options, &cr_option_age_bins) && !has_age_classes(design)) {
        cr_warn(job->warnings, CR_IDLE_OPTION, "--age-bins has no effect, since no formula has the term 'age'");
    }
    design->basis_cells = design->cell_count;
    caprecap_status status = cr_add_predictions(model);
    const size_t first_prior_cell = design->cell_count;
    if (status == CAPRECAP_OK && is_bayesian) {
        cr_add_prior_cells(design);
    }
    status = status == CAPRECAP_OK ? cr_design_complete(design) : status;
    if (status == CAPRECAP_OK && is_bayesian) {
        cr_add_priors(model, first_prior_cell);
        status = cr_design_status(design);
    }
    return status;
}
