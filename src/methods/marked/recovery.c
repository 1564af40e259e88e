/* Dead recoveries. An animal survives an interval with phi, or else is reported dead with r (Seber 1970, Biometrika
 * 57). Brownie et al. (1985) model the product f = (1 - phi) r itself, which is called `recovery` here. */
#include <math.h>

#include "engine/tape.h"
#include "methods/marked/deaths.h"
#include "methods/marked/intervals.h"

enum { PHI, R, F = R };

static const cr_option option_recovery = {
    .name = "recovery",
    .value = "FORMULA",
    .help = "in place of --r, what the chance of dying and being reported depends on (Brownie's f), as for --phi",
};

static const cr_parameter_spec seber[] = {
    [PHI] = {CR_TRUE_SURVIVAL, .varies = CR_BY_LIFE, .usual = cr_by_time},
    [R] = {CR_REPORTING},
    {0},
};

static const cr_meaning recovery = {"recovery", "recovery rate", CR_PROBABILITY, CR_OVER_INTERVAL, .priority = CR_MAIN};

static const cr_parameter_spec brownie[] = {
    [PHI] = {CR_TRUE_SURVIVAL, .stops_short = 1, .varies = CR_BY_LIFE},
    [F] = {.name = "recovery",
           .words = "recovery rate",
           .formula = &option_recovery,
           .link = &cr_logit_link,
           .timing = CR_OVER_INTERVAL,
           .varies = CR_BY_LIFE},
    {0},
};

static caprecap_status start_model(cr_model *model, cr_job *job)
{
    return cr_model_start(model, job, cr_option_given(job->options, &option_recovery) ? brownie : seber);
}

static void step_of_seber(cr_step *t, size_t states)
{
    (void)states;
    cr_move(t, CR_LIVING, CR_LIVING, cr_hit(t, PHI, 0), CR_SURE);
    cr_move(t, CR_LIVING, CR_REPORTED, cr_miss(t, PHI, 0), cr_hit(t, R, 0));
    cr_move(t, CR_LIVING, CR_DEAD, cr_miss(t, PHI, 0), cr_miss(t, R, 0));
    cr_emit(t, CR_LIVING, CR_NOT_SEEN, CR_SURE, CR_SURE);
    cr_list_reported(t);
}

/* Nothing holds phi + f below 1: only a cohort's chance of never being recovered must not fall below 0. */
static void step_of_brownie(cr_step *t, size_t states)
{
    (void)states;
    cr_move(t, CR_LIVING, CR_REPORTED, cr_hit(t, F, 0), CR_SURE);
    if (cr_is_closing(t)) {
        cr_move(t, CR_LIVING, CR_DEAD, cr_miss(t, F, 0), CR_SURE);
    } else {
        cr_move(t, CR_LIVING, CR_LIVING, cr_hit(t, PHI, 0), CR_SURE);
        cr_move(t, CR_LIVING, CR_DEAD, cr_less(t, cr_miss(t, PHI, 0), cr_hit(t, F, 0)), CR_SURE);
    }
    cr_emit(t, CR_LIVING, CR_NOT_SEEN, CR_SURE, CR_SURE);
    cr_list_reported(t);
}

static cr_value derive_recovery(cr_tape *tape, const cr_quantity *quantity, cr_derived *known)
{
    const cr_cell_id *cells = quantity->cells + 2 * quantity->site.occasion;

    (void)known;
    return cr_times(tape, cr_complement(tape, cells[0]), cr_real(tape, cells[1]));
}

static caprecap_status build(cr_model *model, cr_job *job)
{
    const bool is_brownie = cr_option_given(job->options, &option_recovery);
    const cr_chain chain = {"dead recoveries", 2, is_brownie ? step_of_brownie : step_of_seber,
                            .start = cr_start_living};
    cr_deaths deaths = {0};

    if (is_brownie && cr_option_given(job->options, &cr_option_r)) {
        return cr_fail(job->error, CR_BAD_OPTION,
                       "--r does not go with --recovery, which models the product of dying and being reported; give "
                       "the one or the other");
    }
    const caprecap_status status = cr_build_deaths(model, &chain, &deaths);
    if (deaths.found == 0) {
        cr_warn(job->warnings, CR_FEW_RECAPTURES, "no animal was recovered, so the data say nothing of survival");
    }
    if (is_brownie) { /* Below 1 / K, a cohort's recoveries cannot add up to 1, whatever survival is. */
        const double f = (deaths.found + 0.5) / (deaths.marked + 1) / (double)job->data->occasions;
        model->design.parameters[F].start = log(f / (1 - f));
        cr_warn_of_intervals(job, "recovery is the chance of dying and being reported", "--recovery");
    } else if (status == CAPRECAP_OK) {
        cr_derive_beside(model, recovery, PHI, R, derive_recovery);
    }
    return status;
}

static caprecap_status check(const caprecap_dataset *data, caprecap_error **error)
{
    const cr_history *history = cr_first_recaptured(data);

    return history == NULL ? CAPRECAP_OK
                           : cr_fail_at(error, CR_UNSUITABLE_DATA, cr_history_spot(data, history, NULL),
                                        "%s: this animal was caught alive again, which 'recovery' cannot allow for; "
                                        "use 'live-dead', or if it was watched throughout, 'known-fate'",
                                        cr_history_place(data, history).text);
}

const cr_method cr_method_recovery = {
    .name = "recovery",
    .summary = "Survival from marked animals that are found dead (Seber, Brownie), with formulas",
    .assumptions = "Marked animals are independent, and those that the formulas treat alike have the same chances of "
                   "surviving and of being reported when dead, wherever they go. A death is reported in the interval "
                   "in which it happens, or never. Marks are neither lost nor misread, and marking takes little time.",
    .reference = "Seber (1970), Biometrika 57: 313-318; Brownie, Anderson, Burnham and Robson (1985), Statistical "
                 "Inference from Band Recovery Data",
    .estimates = "phi, r, recovery",
    .open = true,
    .needs = CR_DATA_HISTORIES,
    .coding = CR_PAIRS,
    .least_occasions = 1,
    .takes_dots = true,
    .parameters = seber,
    .start = start_model,
    .options = (const cr_option *const[]){&option_recovery, &cr_option_age_bins, CR_MODEL_OPTIONS, NULL},
    .check = check,
    .build = build,
};
