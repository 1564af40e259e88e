/* After Pledger (2000), Biometrics 56. A newly marked animal is of the class "low" with the chance pi,
 * and stays in its class for life: P(history) = pi P_low + (1 - pi) P_high. The classes are the states of a chain. */
#include "methods/open/mixture.h"

#include "core/words.h"
#include "engine/mixture.h"
#include "engine/rows.h"
#include "methods/open/layout.h"

enum { PHI, P, PI };

const cr_option cr_option_classes = {
    .name = "classes",
    .type = CR_OPTION_INTEGER,
    .value = "1|2",
    .fallback = "1",
    .least = 1,
    .most = CR_CLASSES,
    .help = "with 2, each animal belongs for life to a hidden class, and --phi and --p take the term 'class'",
};

const cr_option cr_option_pi = {
    .name = "pi",
    .value = "FORMULA",
    .fallback = "~1",
    .help = "with --classes 2: what the share of new animals in the class 'low' depends on: ~group or a covariate",
};

enum { VARIES = CR_BY_CLASS | CR_BY_COHORT | CR_BY_ANIMAL };

static const cr_parameter_spec parameters[] = {
    [PHI] = {CR_SURVIVAL, .varies = VARIES},
    [P] = {CR_CAPTURE, .first = 1, .varies = VARIES},
    [PI] =
        {.name = "pi", .formula = &cr_option_pi, .link = &cr_logit_link, .timing = CR_TIMELESS, .varies = CR_BY_ANIMAL},
    {0},
};

bool cr_is_mixture(const cr_job *job)
{
    return cr_option_number(job->options, &cr_option_classes) > 1;
}

void cr_warn_of_mixture_options(cr_job *job)
{
    static const cr_option *const options[] = {&cr_option_pi, &cr_option_starts};

    for (size_t i = 0; i < CR_COUNT(options) && !job->compared; i++) {
        if (cr_option_given(job->options, options[i])) {
            cr_warn(job->warnings, CR_IDLE_OPTION, "--%s has no effect without --classes 2", options[i]->name);
        }
    }
}

static bool has_class_column(const caprecap_dataset *data)
{
    const char *term = cr_keys[CR_CLASS].term;
    bool found = cr_same(data->group_column, term);

    for (size_t i = 0; i < data->covariate_count; i++) {
        found |= cr_same(data->covariates[i].name, term);
    }
    for (size_t i = 0; i < data->occasion_covariate_count; i++) {
        found |= cr_same(data->occasion_covariates[i].name, term);
    }
    return found;
}

caprecap_status cr_start_cjs_mixture(cr_model *model, cr_job *job)
{
    if (has_class_column(job->data)) {
        return cr_fail(job->error, CR_OPTION_MISMATCH,
                       "--classes 2 needs the term 'class', and the data have a column of that name; give the column "
                       "another with --rename");
    }
    const caprecap_status status = cr_model_start(model, job, parameters);
    if (status == CAPRECAP_OK && job->set_values == NULL && (cr_design_uses(&model->design) & CR_BY_CLASS) == 0) {
        return cr_fail(job->error, CR_BAD_OPTION,
                       "with --classes 2, the classes must differ in something; add the term 'class' to --phi or --p, "
                       "as in --p ~class");
    }
    return status;
}

static void step(cr_step *t, size_t classes)
{
    for (size_t c = 0; c < classes; c++) {
        const cr_outcome survives = cr_hit(t, PHI, c);
        const cr_outcome is_caught = cr_hit(t, P, c);
        cr_move(t, c, c, survives, CR_SURE);
        cr_move(t, c, CR_DEAD, survives + 1, CR_SURE);
        cr_emit(t, c, 0, is_caught, CR_SURE);
        cr_emit(t, c, CR_NOT_SEEN, is_caught + 1, CR_SURE);
    }
}

static void start(cr_step *t, size_t classes)
{
    cr_emit(t, CR_LOW, 0, classes > 1 ? cr_hit(t, PI, 0) : CR_SURE, CR_SURE);
    if (classes > 1) {
        cr_emit(t, CR_HIGH, 0, cr_miss(t, PI, 0), CR_SURE);
    }
}

static caprecap_status build_chain(cr_model *model)
{
    static const char *const labels[][CR_CLASSES + 1] = {{"alive", "dead"}, {"low", "high", "dead"}};
    const size_t classes = cr_is_mixture(model->design.job) ? CR_CLASSES : 1;
    const cr_chain chain = {CR_RECAPTURES_LIKELIHOOD, classes, step, start, .labels = labels[classes - 1]};
    cr_releases releases = {0};

    caprecap_status status = cr_count_releases(model, &releases);
    if (status == CAPRECAP_OK) {
        status = cr_chain_build(model, &chain);
    }
    for (size_t parameter = 0; parameter < model->design.parameter_count && status == CAPRECAP_OK; parameter++) {
        cr_add_parameter_rows(model, parameter, releases.marked);
    }
    return status;
}

static caprecap_status build_pooled(cr_model *model, cr_job *job)
{
    caprecap_status status = cr_model_start(model, job, parameters);

    if (status == CAPRECAP_OK) {
        cr_pool_classes(&model->design);
        status = build_chain(model);
    }
    model->is_multimodal = model->has_hidden_states = false;
    return status;
}

bool cr_needs_cjs_chain(const cr_job *job)
{
    return cr_is_mixture(job) || cr_option_is(job->options, &cr_option_state_table, "true");
}

caprecap_status cr_build_cjs_chain(cr_model *model, cr_job *job)
{
    if (job->data->kind != CR_DATA_HISTORIES) {
        return cr_fail(job->error, CR_UNSUITABLE_DATA,
                       "%s needs capture histories, since an m-array does not follow an animal from one release to "
                       "the next; leave it out",
                       cr_is_mixture(job) ? "--classes 2" : "the table 'states'");
    }
    const caprecap_status status = build_chain(model);
    if (status == CAPRECAP_OK && cr_is_mixture(job)) {
        model->starts = (size_t)cr_option_number(job->options, &cr_option_starts);
        cr_set_mixture(model, (cr_class_mixture){PI, {P, PHI}, .build_pooled = build_pooled});
    }
    return status;
}
