/* Live recaptures with dead recoveries (Burnham 1993). A death is reported with r wherever it happens. A survivor stays
 * with `fidelity` where it can be caught, or else leaves for good. */
#include "methods/marked/deaths.h"

enum { PHI, P, R, FIDELITY };
enum { HERE = CR_LIVING, AWAY = CR_REPORTED + 1, STATES };

static const cr_option option_fidelity = {
    .name = "fidelity",
    .value = "FORMULA",
    .fallback = "~1",
    .help = "what the chance that a survivor stays where it can be caught depends on, as for --phi",
};

static const cr_parameter_spec parameters[] = {
    [PHI] = {CR_TRUE_SURVIVAL, .varies = CR_BY_LIFE, .usual = cr_by_time},
    [P] = {CR_CAPTURE, .first = 1, .stops_short = 1, .varies = CR_BY_LIFE, .usual = cr_by_time},
    [R] = {CR_REPORTING},
    [FIDELITY] = {.name = "fidelity",
                  .words = "fidelity to the site",
                  .formula = &option_fidelity,
                  .link = &cr_logit_link,
                  .timing = CR_PER_TIME,
                  .stops_short = 1,
                  .varies = CR_BY_LIFE,
                  .start = 1},
    {0},
};

static void step(cr_step *t, size_t states)
{
    const cr_outcome survives = cr_hit(t, PHI, 0);

    for (size_t state = HERE; state < states; state += AWAY - HERE) {
        cr_move(t, state, CR_REPORTED, cr_miss(t, PHI, 0), cr_hit(t, R, 0));
        cr_move(t, state, CR_DEAD, cr_miss(t, PHI, 0), cr_miss(t, R, 0));
    }
    if (cr_is_closing(t)) {
        cr_move(t, HERE, HERE, survives, CR_SURE);
    } else {
        cr_move(t, HERE, HERE, survives, cr_hit(t, FIDELITY, 0));
        cr_move(t, HERE, AWAY, survives, cr_miss(t, FIDELITY, 0));
    }
    if (cr_is_sampled(t)) {
        cr_emit(t, HERE, CR_ALIVE, cr_hit(t, P, 0), CR_SURE);
    }
    cr_emit(t, HERE, CR_NOT_SEEN, cr_is_sampled(t) ? cr_miss(t, P, 0) : CR_SURE, CR_SURE);
    cr_move(t, AWAY, AWAY, survives, CR_SURE);
    cr_emit(t, AWAY, CR_NOT_SEEN, CR_SURE, CR_SURE);
    cr_list_reported(t);
}

static caprecap_status build(cr_model *model, cr_job *job)
{
    static const char *const labels[] = {[HERE] = "here", [CR_REPORTED] = "found dead", [AWAY] = "away", "dead"};
    static const cr_chain chain = {"live recaptures and dead recoveries", STATES, step, cr_start_living,
                                   .labels = labels};
    cr_deaths deaths = {0};

    const caprecap_status status = cr_build_deaths(model, &chain, &deaths);
    if (deaths.found == 0) {
        cr_warn(job->warnings, CR_FEW_RECAPTURES,
                "no animal was found dead, so the data cannot tell death from leaving; use 'cjs'");
    } else if (model->recaptures == deaths.found) {
        cr_warn(job->warnings, CR_FEW_RECAPTURES,
                "no animal was caught alive again, so the data say nothing of p or fidelity; use 'recovery'");
    }
    return status;
}

const cr_method cr_method_live_dead = {
    .name = "live-dead",
    .summary = "True survival and fidelity from live recaptures with dead recoveries (Burnham), with formulas",
    .assumptions = "Marked animals are independent, and those that the formulas treat alike have the same chances of "
                   "surviving, staying, being caught and being reported when dead. An animal that leaves never comes "
                   "back, and survives and is reported as those that stay are. A death is reported in the interval in "
                   "which it happens, or never. Marks are neither lost nor misread.",
    .reference = "Burnham (1993), in Marked Individuals in the Study of Bird Population: 199-213",
    .estimates = "phi, p, r, fidelity",
    .open = true,
    .needs = CR_DATA_HISTORIES,
    .coding = CR_PAIRS,
    .least_occasions = 2,
    .takes_dots = true,
    .parameters = parameters,
    .options = (const cr_option *const[]){&cr_option_age_bins, CR_MODEL_OPTIONS, &cr_option_state_table, NULL},
    .build = build,
};
