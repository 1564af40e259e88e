#include "methods/closed/setup.h"

#include <math.h>

#include "formula/fix.h"

/* The search for Mth keeps a matrix over the occasions, and its time grows with their cube. */
enum { MOST_MTH_OCCASIONS = 200 };

const cr_option cr_closed_model_option = {
    .name = "model",
    .type = CR_OPTION_CHOICE,
    .value = "M0|Mt|Mb|Mtb|Mh|Mth|Mbh",
    .fallback = "M0",
    .help = "what capture depends on: nothing (0), the occasion (t), having been caught (b), the kind of animal (h)",
};

/* In the order of that option. */
static const struct {
    const char *name;
    cr_closed_form form;
    size_t least_occasions;
} models[] = {
    {"M0", {false, false, false}, 2}, {"Mt", {true, false, false}, 2}, {"Mb", {false, true, false}, 2},
    {"Mtb", {true, true, false}, 3},  {"Mh", {false, false, true}, 4}, {"Mth", {true, false, true}, 4},
    {"Mbh", {false, true, true}, 4},
};

static caprecap_status check_data(cr_job *job, int choice)
{
    const caprecap_dataset *data = job->data;
    const cr_closed_form form = models[choice].form;

    if (form.two_classes && data->kind != CR_DATA_HISTORIES) {
        return cr_fail(job->error, CR_UNSUITABLE_DATA,
                       "model %s needs capture histories, and these data are %s; use M0, Mt, Mb or Mtb",
                       models[choice].name, cr_kind_words(data->kind));
    }
    if (data->occasions < models[choice].least_occasions) {
        return cr_fail(job->error, CR_TOO_FEW_OCCASIONS,
                       "model %s needs at least %zu occasions, and these data have %zu; use M0, Mt or Mb",
                       models[choice].name, models[choice].least_occasions, data->occasions);
    }
    if (form.two_classes && form.time && data->occasions > MOST_MTH_OCCASIONS) {
        return cr_fail(job->error, CR_TOO_LARGE,
                       "model Mth takes at most %d occasions, and these data have %zu; pool them, or use Mh or Mt",
                       MOST_MTH_OCCASIONS, data->occasions);
    }
    return CAPRECAP_OK;
}

static caprecap_status read_fixes(cr_job *job, cr_closed_setup *setup)
{
    static const cr_parameter_spec parameters[] = {
        {.name = "p", .again = "c", .link = &cr_logit_link},
        {.name = "pi", .link = &cr_logit_link, .timing = CR_TIMELESS},
    };
    const size_t K = job->data->occasions;
    cr_fixes fixes[] = {{&parameters[0], .tells_recaptures = setup->form.behaviour}, {.spec = &parameters[1]}};
    double *values = cr_doubles(job->arena, 2 * K);

    if (values == NULL) {
        return cr_fail_memory(job->error);
    }
    const caprecap_status status = cr_read_fixes(job, setup->form.two_classes ? 2 : 1, fixes);
    if (status != CAPRECAP_OK) {
        return status;
    }
    for (size_t i = 0; i < 2 * K; i++) {
        values[i] = i == K ? NAN : cr_fixed_value(&fixes[0], &(cr_site){.occasion = i % K, .caught = i / K});
    }
    setup->fixes = (cr_closed_fixes){values, setup->form.behaviour ? values + K : NULL,
                                     cr_fixed_value(&fixes[1], &(cr_site){.group = 0})};
    if (setup->fixes.pi == 0 || setup->fixes.pi == 1) {
        return cr_fail(job->error, CR_BAD_OPTION,
                       "--fix pi=%.0f leaves only one class of animal; use a model without h", setup->fixes.pi);
    }
    for (size_t j = 1; setup->fixes.c != NULL && j < job->data->occasions; j++) {
        if (setup->fixes.p[j] == 0 && isnan(setup->fixes.c[j])) {
            cr_warn(job->warnings, CR_PARTLY_FIXED,
                    "fixing p at 0 leaves c free; for an occasion without trapping, fix c at 0 too");
            break;
        }
    }
    return CAPRECAP_OK;
}

caprecap_status cr_closed_set_up(cr_job *job, cr_closed_setup *setup)
{
    const int choice = cr_option_choice(job->options, &cr_closed_model_option);

    *setup = (cr_closed_setup){.form = models[choice].form};
    const caprecap_status status = check_data(job, choice);
    if (status != CAPRECAP_OK) {
        return status;
    }
    if (setup->form.two_classes && !cr_group_chains_init(&setup->chains, job->data, job->arena)) {
        return cr_fail_memory(job->error);
    }
    return read_fixes(job, setup);
}

const char *cr_closed_coefficient_name(cr_job *job, const cr_closed_model *model, size_t index)
{
    const char *group = cr_group_name(job->data, model->tally->group);
    cr_text name = {0};

    if (index >= model->pool_count) {
        cr_text_add(&name, index == model->b    ? "p:b"
                           : index == model->h  ? "p:h"
                           : index == model->pi ? "pi:(Intercept)"
                                                : "f0:(Intercept)");
    } else if (model->form.time) {
        cr_text_printf(&name, "p:time%zu", model->pools[index].occasion + 1);
    } else {
        cr_text_add(&name, model->pools[index].first_cells > 0 ? "p:(Intercept)" : "c:(Intercept)");
    }
    if (group != NULL) {
        cr_text_printf(&name, ":group%s", group);
    }
    return cr_keep_text(job->arena, &name);
}
