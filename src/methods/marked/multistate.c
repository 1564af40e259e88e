/* The Arnason-Schwarz model (Brownie et al. 1993, Biometrics 49). An animal in state r survives the interval with
 * phi_r, then moves to s with psi_rs, and is caught there with p_s. Its state is known whenever it is caught. */
#include "core/words.h"
#include "engine/chain/chain.h"
#include "engine/rows.h"
#include "methods/marked/intervals.h"
#include "methods/open/layout.h"

enum { PHI, P, PSI };

static const cr_option option_phi = {
    .name = "phi",
    .value = "FORMULA",
    .fallback = "~1",
    .help = "what survival depends on: ~state (at the start of the interval), ~time, ~Time (a trend), ~group, ~cohort, "
            "~age, ~Age or a covariate, joined by +, * and :",
};

static const cr_option option_psi = {
    .name = "psi",
    .value = "FORMULA",
    .fallback = "~state:to",
    .help = "what the chance of a move depends on, as for --phi; 'state' is where it starts, and 'to' where it ends",
};

enum { VARIES = CR_BY_STATE | CR_BY_COHORT | CR_BY_ANIMAL };

static const char *const by_state_or_time[] = {"~state", "~time", "~state+time", NULL};

static const cr_parameter_spec parameters[] = {
    [PHI] = {.name = "phi",
             .formula = &option_phi,
             .link = &cr_logit_link,
             .timing = CR_PER_TIME,
             .varies = VARIES,
             .usual = by_state_or_time,
             .start = 0.5},
    [P] = {CR_CAPTURE, .first = 1, .varies = VARIES, .usual = by_state_or_time},
    [PSI] = {.name = "psi",
             .words = "movement",
             .formula = &option_psi,
             .link = &cr_multinomial_link,
             .sums_over = CR_TO,
             .timing = CR_OVER_INTERVAL,
             .varies = VARIES | CR_BY_TO,
             .start = -1},
    {0},
};

static void step(cr_step *t, size_t states)
{
    for (size_t r = 0; r < states; r++) {
        const cr_outcome survives = cr_hit(t, PHI, r);
        for (size_t s = 0; s < states; s++) {
            cr_move(t, r, s, survives, cr_share(t, PSI, r, s));
        }
        cr_move(t, r, CR_DEAD, cr_miss(t, PHI, r), CR_SURE);
        cr_emit(t, r, r, cr_hit(t, P, r), CR_SURE);
        cr_emit(t, r, CR_NOT_SEEN, cr_miss(t, P, r), CR_SURE);
    }
}

static void start(cr_step *t, size_t states)
{
    for (size_t r = 0; r < states; r++) {
        cr_emit(t, r, r, CR_SURE, CR_SURE);
    }
}

/* A listed state in which no animal was ever caught is one in which none can be. */
static void fix_unobservable(cr_model *model, const caprecap_dataset *data)
{
    bool seen[UINT8_MAX + 1] = {false};

    for (const cr_history *history = data->histories; history < data->histories + data->history_count; history++) {
        for (size_t c = 0; c < history->captures; c++) {
            seen[cr_events(data, history)[c]] = true;
        }
    }
    for (size_t r = 0; r < data->event_count; r++) {
        cr_fix never = cr_fix_everywhere(0);
        never.first[CR_STATE] = never.last[CR_STATE] = r;
        if (!seen[r]) {
            cr_add_fix(model->design.parameters[P].fixes, never, model->design.job->arena);
        }
    }
}

static caprecap_status build(cr_model *model, cr_job *job)
{
    const size_t states = job->data->event_count;
    const char **labels = cr_alloc(job->arena, states + 1, sizeof *labels);
    const cr_chain chain = {CR_STATES_LIKELIHOOD, states, step, start, .labels = labels};
    cr_releases releases = {0};

    if (labels == NULL) {
        return cr_fail_memory(job->error);
    }
    labels[states] = "dead";
    for (size_t r = 0; r < states; r++) {
        labels[r] = job->data->event_labels[r];
        labels[states] = cr_same(labels[r], "dead") ? "(dead)" : labels[states];
    }
    model->starts = (size_t)cr_option_number(job->options, &cr_option_starts);
    if (chain.states > 1) {
        cr_warn_of_intervals(job, "psi is the chance of a move", "--psi");
    }
    fix_unobservable(model, job->data);
    caprecap_status status = cr_count_releases(model, &releases);
    if (status == CAPRECAP_OK) {
        status = cr_chain_build(model, &chain);
    }
    for (size_t parameter = PHI; parameter <= PSI && status == CAPRECAP_OK; parameter++) {
        cr_add_parameter_rows(model, parameter, releases.marked);
    }
    return status;
}

const cr_method cr_method_multistate = {
    .name = "multistate",
    .summary = "Survival and movement between sites or states (Arnason-Schwarz), with formulas",
    .assumptions = "Tagged animals are independent, and those that the formulas treat alike have the same chances of "
                   "surviving, moving and being caught. Those chances depend on an animal's present state, and not on "
                   "where it was before. It survives by the state in which it began the interval. Tags and states are "
                   "neither lost nor misread. An animal that leaves all the states counts as dead.",
    .reference = "Brownie, Hines, Nichols, Pollock and Hestbeck (1993), Biometrics 49: 1173-1187",
    .estimates = "phi, p, psi",
    .open = true,
    .needs = CR_DATA_HISTORIES,
    .least_occasions = 2,
    .takes_dots = true,
    .takes_events = true,
    .parameters = parameters,
    .options = (const cr_option *const[]){&cr_option_age_bins, CR_MODEL_OPTIONS, &cr_option_starts,
                                          &cr_option_state_table, NULL},
    .build = build,
};
