/* Survival where every death is seen: of animals that are watched through some intervals (Pollock et al. 1989), and of
 * nests, whose failure is only known to lie between two visits (Dinsmore et al. 2002). */
#include "engine/tape.h"
#include "methods/marked/deaths.h"

enum { PHI };
enum { WAITING = CR_REPORTED + 1 };

static const cr_option option_daily = {
    .name = "phi",
    .value = "FORMULA",
    .fallback = "~1",
    .help = "what daily survival depends on: ~Time (a trend), ~NestAge (with a column AgeDay1), ~group or a covariate, "
            "joined by +, * and :",
};

static const cr_parameter_spec of_animals[] = {
    [PHI] = {CR_TRUE_SURVIVAL, .is_watched = true, .varies = CR_BY_LIFE,
             .usual = (const char *const[]){"~Time", "~time", NULL}},
    {0},
};

static const cr_parameter_spec of_nests[] = {
    [PHI] = {.name = "phi",
             .words = "daily survival",
             .formula = &option_daily,
             .link = &cr_logit_link,
             .timing = CR_PER_TIME,
             .varies = CR_BY_LIFE,
             .usual = (const char *const[]){"~Time", "~Time+I(Time^2)", NULL},
             .start = 3},
    {0},
};

static void step_of_animals(cr_step *t, size_t states)
{
    (void)states;
    cr_move(t, CR_LIVING, CR_LIVING, cr_hit(t, PHI, 0), CR_SURE);
    cr_move(t, CR_LIVING, CR_REPORTED, cr_miss(t, PHI, 0), CR_SURE);
    cr_emit(t, CR_LIVING, CR_ALIVE, CR_SURE, CR_SURE);
    cr_list_reported(t);
}

/* A nest that fails on a day without a visit waits for the next. */
static void step_of_nests(cr_step *t, size_t states)
{
    const size_t failed = cr_is_sampled(t) ? CR_REPORTED : WAITING;

    (void)states;
    cr_move(t, CR_LIVING, CR_LIVING, cr_hit(t, PHI, 0), CR_SURE);
    cr_move(t, CR_LIVING, failed, cr_miss(t, PHI, 0), CR_SURE);
    cr_move(t, WAITING, failed, CR_SURE, CR_SURE);
    cr_emit(t, CR_LIVING, cr_is_sampled(t) ? CR_ALIVE : CR_NOT_SEEN, CR_SURE, CR_SURE);
    cr_emit(t, WAITING, CR_NOT_SEEN, CR_SURE, CR_SURE);
    cr_list_reported(t);
}

static cr_value derive_survival(cr_tape *tape, const cr_quantity *quantity, cr_derived *known)
{
    cr_value survival = cr_constant(1);

    (void)known;
    for (size_t i = quantity->site.cohort; i <= quantity->site.occasion; i++) {
        survival = cr_times(tape, survival, cr_real(tape, quantity->cells[2 * i]));
    }
    return survival;
}

static size_t first_watched(const caprecap_dataset *data)
{
    size_t first = data->occasions;

    for (const cr_history *history = data->histories; history < data->histories + data->history_count; history++) {
        const size_t own = cr_captures(data, history)[0];
        first = own < first && cr_is_watched(data, history, own) ? own : first;
    }
    return first;
}

/* Unless it starts at each cohort, `survival` takes in the intervals before any data. */
static void warn_of_late_start(const cr_model *model, cr_job *job)
{
    const size_t first = first_watched(job->data);
    bool counts_them = false;

    for (cr_site site = {0}; site.group < job->data->groups; site.group++) {
        for (site.occasion = 0; site.occasion < first; site.occasion++) {
            counts_them |= cr_fixed_value(model->design.parameters[PHI].fixes, &site) != 1;
        }
    }
    if (counts_them && (cr_design_uses(&model->design) & CR_BY_COHORT) == 0) {
        const bool nests = job->data->coding == CR_NESTS;
        const char *unit = nests ? "day" : "interval";
        cr_warn(job->warnings, CR_UNRELIABLE_ESTIMATE,
                "no %s was watched before %s %zu, yet 'survival' counts from %s 1, through a time of which the data "
                "say nothing; to count from %s %zu, %s %zu %s, or add --fix 'phi[1:%zu]=1'",
                nests ? "nest" : "animal", unit, first + 1, unit, unit, first + 1,
                nests ? "subtract" : "leave out the first", first,
                nests ? "from every day (and add it to any AgeDay1)" : "of each history's pairs", first);
    }
}

static caprecap_status build(cr_model *model, cr_job *job)
{
    static const cr_meaning survival = {"survival", "survival so far", CR_PROBABILITY, CR_OVER_INTERVAL,
                                        .priority = CR_MAIN};
    static const cr_chain animals = {"known fates", 2, step_of_animals, cr_start_living, .is_watched = true};
    static const cr_chain nests = {"fates of nests", 3, step_of_nests, .start = cr_start_living};
    cr_deaths deaths = {0};

    const caprecap_status status = cr_build_deaths(model, job->data->coding == CR_NESTS ? &nests : &animals, &deaths);
    if (status == CAPRECAP_OK) {
        model->animals = model->recaptures = model->effective_size; /* Each interval is a trial, of known outcome. */
        model->has_hidden_states = false;
        cr_derive_beside(model, survival, PHI, PHI, derive_survival);
        warn_of_late_start(model, job);
    }
    return status;
}

static caprecap_status check(const caprecap_dataset *data, caprecap_error **error)
{
    const cr_history *history = cr_first_unwatched_death(data);

    if (history == NULL) {
        return CAPRECAP_OK;
    }
    return cr_fail_at(error, CR_UNSUITABLE_DATA, cr_history_spot(data, history, NULL),
                      "%s: pair %d is 01, a death in an interval in which the animal was not watched; write 11 if it "
                      "was, and otherwise 00, or if deaths were found by chance, use '%s'",
                      cr_history_place(data, history).text, cr_captures(data, history)[history->captures - 1],
                      cr_first_recaptured(data) != NULL ? "live-dead" : "recovery");
}

const cr_method cr_method_known_fate = {
    .name = "known-fate",
    .summary = "Survival of animals whose fate is known, as by radio tracking, with formulas",
    .assumptions = "Animals are independent, and those that the formulas treat alike have the same chance of "
                   "surviving. Every death of a watched animal is seen. Whether an animal is watched in an interval "
                   "has nothing to do with its fate there, and its transmitter does not change its survival.",
    .reference = "Pollock, Winterstein, Bunck and Curtis (1989), Journal of Wildlife Management 53: 7-15",
    .estimates = "phi, survival",
    .open = true,
    .needs = CR_DATA_HISTORIES,
    .coding = CR_PAIRS,
    .least_occasions = 1,
    .takes_dots = true,
    .takes_fate_counts = true,
    .parameters = of_animals,
    .options = (const cr_option *const[]){&cr_option_age_bins, CR_MODEL_OPTIONS, NULL},
    .check = check,
    .build = build,
};

const cr_method cr_method_nest = {
    .name = "nest",
    .summary = "Daily survival of nests that are visited now and then, with formulas",
    .assumptions = "Nests are independent, and those that the formulas treat alike have the same chance of surviving "
                   "a day. Each fate is told rightly, and so is any age. Finding and visiting a nest do not change "
                   "its survival, and a nest that succeeded counts only up to the day on which it did.",
    .reference = "Dinsmore, White and Knopf (2002), Ecology 83: 3476-3488",
    .estimates = "phi, survival",
    .open = true,
    .needs = CR_DATA_HISTORIES,
    .coding = CR_NESTS,
    .least_occasions = 2,
    .takes_dots = true,
    .parameters = of_nests,
    .options = (const cr_option *const[]){&cr_option_age_bins, CR_MODEL_OPTIONS, NULL},
    .build = build,
};
