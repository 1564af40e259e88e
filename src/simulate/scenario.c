/* Reading a scenario from options. */
#include "simulate/scenario.h"

#include <math.h>

#include "core/error.h"
#include "core/number.h"

/* With CR_MOST_STEPS, this keeps a draw within a few seconds and a few hundred megabytes. */
static const double MOST_HISTORIES = 5e6;

const cr_option cr_option_population = {
    .name = "population",
    .type = CR_OPTION_CHOICE,
    .value = "closed|open|stable",
    .fallback = "open",
    .help = "closed: no births or deaths; open: 'size' animals in all, entering by 'pent'; stable: 'size' animals at "
            "first, and recruits that balance the deaths",
};

const cr_option cr_option_size = {
    .name = "size",
    .type = CR_OPTION_INTEGER,
    .value = "N",
    .least = 1,
    .most = CR_LARGEST_COUNT,
    .help = "the number of animals in the population; required, unless there is a --model",
};

const cr_option cr_option_occasion_count = {
    .name = "occasion-count",
    .type = CR_OPTION_INTEGER,
    .value = "N",
    .least = 1,
    .most = CR_MOST_OCCASIONS,
    .help = "the number of occasions; required",
};

const cr_option cr_option_true_phi = {
    .name = "phi",
    .value = "LIST",
    .help = "survival per unit of time, one value or one for each interval; required unless the population is closed",
};

const cr_option cr_option_true_p = {
    .name = "p",
    .value = "LIST",
    .help = "capture probability, one value or one for each occasion; required",
};

const cr_option cr_option_true_pent = {
    .name = "pent",
    .value = "LIST",
    .help = "the share of an open population that enters before each occasion, or one value for each occasion after "
            "the first; by default equal shares",
};

const cr_option cr_option_true_intervals = {
    .name = "intervals",
    .value = "LIST",
    .fallback = "1",
    .help = "the time between occasions, one value or one for each interval",
};

const cr_option cr_option_true_c = {
    .name = "c",
    .value = "LIST",
    .help = "capture probability of animals caught before, one value or one for each occasion; by default that of 'p'",
};

const cr_option cr_option_heterogeneity = {
    .name = "heterogeneity",
    .type = CR_OPTION_NUMBER,
    .value = "SD",
    .fallback = "0",
    .least = 0,
    .most = 10,
    .help = "the standard deviation, between animals, of the logit of capture probability",
};

const cr_option cr_option_loss = {
    .name = "loss",
    .value = "LIST",
    .fallback = "0",
    .help = "the chance that a captured animal is not released, one value or one for each occasion",
};

const cr_option cr_option_true_retention = {
    .name = "retention",
    .value = "LIST",
    .fallback = "1",
    .help = "the chance that a mark is kept for a unit of time, one value or one for each interval",
};

const cr_option cr_option_model = {
    .name = "model",
    .value = "METHOD",
    .help =
        "in place of a population, follow marked animals under this method's model, such as multistate; each of its "
        "parameters is then an option, with values for all states or after a label, as in --phi A=0.8,B=0.6",
};

const cr_option cr_option_released = {
    .name = "released",
    .value = "LIST",
    .help = "with --model, the animals that are newly marked: one number or one for each occasion, for each state or "
            "after a label, as in A=100,B=50",
};

const cr_option cr_option_true_states = {
    .name = "states",
    .value = "A,B,...",
    .help = "with --model multistate, the states",
};

const cr_option cr_option_true_psi = {
    .name = "psi",
    .value = "LIST",
    .help =
        "with --model multistate, the chance of each move, as in A:B=0.2,B:A=0.1; one that is left out is never made",
};

const cr_option cr_option_true_r = {
    .name = "r",
    .value = "LIST",
    .help = "with --model recovery or live-dead, the chance that a death is reported",
};

const cr_option cr_option_true_fidelity = {
    .name = "fidelity",
    .value = "LIST",
    .help = "with --model live-dead, the chance that a survivor stays where it can be caught",
};

const cr_option cr_option_true_structure = {
    .name = "structure",
    .value = "TEXT",
    .help = "with --model multievent, its description; this also serves a fit that has none",
};

const cr_option cr_option_true_structure_file = {
    .name = "structure-file",
    .value = "FILE",
    .help = "a file that holds the description",
};

const cr_option cr_option_true_classes = {
    .name = "classes",
    .type = CR_OPTION_INTEGER,
    .value = "N",
    .least = 1,
    .most = 2,
    .help = "with --model cjs, 2: a share --pi of the animals is of the class 'low', as in --p low=0.2,high=0.6",
};

const cr_option cr_option_visit_interval = {
    .name = "visit-interval",
    .type = CR_OPTION_INTEGER,
    .value = "DAYS",
    .fallback = "1",
    .least = 1,
    .most = CR_MOST_OCCASIONS,
    .help = "with --model nest, the days between visits to a nest",
};

const cr_option cr_option_nest_days = {
    .name = "nest-days",
    .type = CR_OPTION_INTEGER,
    .value = "DAYS",
    .least = 1,
    .most = CR_MOST_OCCASIONS,
    .help = "with --model nest, the days from finding a nest to its success; by default it is watched to the last day",
};

const cr_option *const cr_scenario_options[] = {CR_SCENARIO_OPTIONS, NULL};

const cr_option *const cr_marking_options[] = {
    &cr_option_model,          &cr_option_true_states,    &cr_option_released,       &cr_option_occasion_count,
    &cr_option_true_intervals, &cr_option_loss,           &cr_option_true_structure, &cr_option_true_structure_file,
    &cr_option_true_classes,   &cr_option_visit_interval, &cr_option_nest_days,      NULL};

const cr_option *const cr_passed_to_model[] = {&cr_option_true_structure, &cr_option_true_structure_file,
                                               &cr_option_true_classes, NULL};

const char *cr_population_name(cr_population population)
{
    static const char *const names[] = {"closed", "open", "stable"};
    return names[population];
}

typedef struct reader {
    cr_scenario *scenario;
    const caprecap_options *options;
    cr_arena *arena;
    const cr_option *current;
    caprecap_error **error;
    bool has_closing;
} reader;

static caprecap_status check_number(const reader *in, double value)
{
    const char *name = in->current->name;

    if (in->current == &cr_option_true_intervals) {
        return value >= 1e-6 && value <= 1e6
                   ? CAPRECAP_OK
                   : cr_fail(in->error, CR_BAD_OPTION, "--%s cannot be %s; give times from 0.000001 to 1000000", name,
                             cr_shown(value).text);
    }
    return value >= 0 && value <= 1
               ? CAPRECAP_OK
               : cr_fail(in->error, CR_BAD_OPTION, "--%s cannot be %s; give a probability, from 0 to 1", name,
                         cr_exact(value).text);
}

/* Sets the values from `first` up to `end`, unless the option has none. `given` is how many the option held. */
static caprecap_status read_list(reader *in, const cr_option *option, size_t first, size_t end, double *values,
                                 size_t *given)
{
    const char *text = cr_option_text(in->options, option);
    const size_t K = in->scenario->occasions - in->has_closing;
    double *numbers = NULL;
    size_t count = 0;

    in->current = option;
    caprecap_status status =
        text == NULL ? CAPRECAP_OK : cr_parse_numbers(in->arena, option->name, text, &numbers, &count, in->error);
    for (size_t i = 0; i < count && status == CAPRECAP_OK; i++) {
        status = check_number(in, numbers[i]);
    }
    if (status != CAPRECAP_OK || count == 0) {
        return status;
    }
    first = count == end ? 0 : first;
    if (count != 1 && count != end - first) {
        return cr_fail(in->error, CR_BAD_OPTION,
                       "--%s has %zu values, and there are %zu occasions; give one value, or %zu, one for each %s",
                       option->name, count, K, end, end == K ? "occasion" : "interval between them");
    }
    for (size_t j = first; j < end; j++) {
        values[j] = numbers[count == 1 ? 0 : j - first];
    }
    if (given != NULL) {
        *given = count;
    }
    return CAPRECAP_OK;
}

static caprecap_status require(reader *in, const cr_option *option, const char *meaning)
{
    in->current = option;
    return cr_option_given(in->options, option)
               ? CAPRECAP_OK
               : cr_fail(in->error, CR_BAD_OPTION, "the scenario has no --%s; give %s", option->name, meaning);
}

static caprecap_status read_size(reader *in)
{
    static const cr_option *const own[] = {CR_POPULATION_OPTIONS, NULL};

    for (size_t i = 0; in->options != NULL && i < in->options->count; i++) {
        const char *name = in->options->settings[i].name;
        if (cr_option_find(own, name) == NULL) {
            in->current = cr_option_find(cr_scenario_options, name);
            return cr_fail(in->error, CR_BAD_OPTION,
                           "--%.60s is for marked animals that follow a model; name one, as with --model multistate",
                           name);
        }
    }
    return require(in, &cr_option_size, "the number of animals");
}

static caprecap_status read_frame(reader *in)
{
    cr_scenario *scenario = in->scenario;

    const caprecap_status status = require(in, &cr_option_occasion_count, "the number of occasions");
    if (status != CAPRECAP_OK) {
        return status;
    }
    *scenario = (cr_scenario){
        .population = (cr_population)cr_option_choice(in->options, &cr_option_population),
        .size = cr_option_number(in->options, &cr_option_size),
        .occasions = (size_t)cr_option_number(in->options, &cr_option_occasion_count) + in->has_closing,
        .heterogeneity = cr_option_number(in->options, &cr_option_heterogeneity),
    };
    if (scenario->occasions > CR_MOST_OCCASIONS) {
        return cr_fail(in->error, CR_BAD_OPTION, "live-dead pairs may have %d occasions; lower --occasion-count",
                       CR_MOST_OCCASIONS - 1);
    }
    double **const arrays[] = {&scenario->intervals, &scenario->phi, &scenario->survival, &scenario->retention,
                               &scenario->pent,      &scenario->p,   &scenario->c,        &scenario->loss};
    double *block = cr_doubles(in->arena, CR_COUNT(arrays) * scenario->occasions);
    for (size_t i = 0; block != NULL && i < CR_COUNT(arrays); i++) {
        *arrays[i] = block + i * scenario->occasions;
    }
    return block == NULL ? cr_fail_memory(in->error) : CAPRECAP_OK;
}

static caprecap_status read_captures(reader *in)
{
    cr_scenario *scenario = in->scenario;
    const size_t K = scenario->occasions;

    caprecap_status status = require(in, &cr_option_true_p, "the capture probability");
    if (status == CAPRECAP_OK) {
        status = read_list(in, &cr_option_true_p, 0, K, scenario->p, NULL);
    }
    for (size_t j = 0; j < K; j++) {
        scenario->c[j] = scenario->p[j];
    }
    return status != CAPRECAP_OK ? status : read_list(in, &cr_option_true_c, 1, K, scenario->c, NULL);
}

static caprecap_status read_losses(reader *in)
{
    return read_list(in, &cr_option_loss, 0, in->scenario->occasions - in->has_closing, in->scenario->loss, NULL);
}

static caprecap_status read_intervals(reader *in)
{
    return read_list(in, &cr_option_true_intervals, 0, in->scenario->occasions - 1, in->scenario->intervals, NULL);
}

static caprecap_status read_survival(reader *in)
{
    cr_scenario *scenario = in->scenario;
    const size_t end = scenario->occasions - 1;
    const bool closed = scenario->population == CR_CLOSED;

    caprecap_status status = read_list(in, &cr_option_true_retention, 0, end, scenario->retention, NULL);
    if (status == CAPRECAP_OK && !closed) {
        status = require(in, &cr_option_true_phi, "the survival, or --population closed");
    }
    for (size_t j = 0; j < end; j++) {
        scenario->phi[j] = 1;
    }
    if (status == CAPRECAP_OK) {
        status = read_list(in, &cr_option_true_phi, 0, end, scenario->phi, NULL);
    }
    for (size_t j = 0; j < end && status == CAPRECAP_OK; j++) {
        if (closed && scenario->phi[j] < 1) {
            return cr_fail(in->error, CR_BAD_OPTION,
                           "--phi is %s, but nothing dies in a closed population; leave it out, or choose an open or "
                           "stable population",
                           cr_exact(scenario->phi[j]).text);
        }
        scenario->survival[j] = pow(scenario->phi[j], scenario->intervals[j]);
        scenario->retention[j] = pow(scenario->retention[j], scenario->intervals[j]);
    }
    return status;
}

/* Shares that were rounded, as 0.143 for a seventh, are scaled to add up to 1. */
static caprecap_status read_shares(reader *in)
{
    const size_t K = in->scenario->occasions;
    double *pent = in->scenario->pent;
    size_t given = 0;
    double total = 0;

    for (size_t j = 0; j < K; j++) {
        pent[j] = 1 / (double)K;
    }
    const caprecap_status status = read_list(in, &cr_option_true_pent, 0, K, pent, &given);
    if (status != CAPRECAP_OK || given == 0) {
        return status;
    }
    if (given == 1) {
        pent[0] = fmax(0, 1 - pent[0] * (double)(K - 1));
    }
    for (size_t j = 0; j < K; j++) {
        total += pent[j];
    }
    if (fabs(total - 1) > 0.0201) {
        return cr_fail(in->error, CR_BAD_OPTION,
                       "the shares of --pent add up to %s; give one for each occasion, so that they add up to 1",
                       cr_shown(total).text);
    }
    for (size_t j = 0; j < K && fabs(total - 1) > 1e-12; j++) {
        pent[j] /= total;
    }
    return CAPRECAP_OK;
}

static caprecap_status read_entry(reader *in)
{
    cr_scenario *scenario = in->scenario;

    if (scenario->population == CR_OPEN) {
        return read_shares(in);
    }
    in->current = &cr_option_true_pent;
    if (cr_option_given(in->options, in->current)) {
        return cr_fail(in->error, CR_BAD_OPTION,
                       "--pent does not apply to a %s population; leave it out, or choose an open one",
                       cr_population_name(scenario->population));
    }
    scenario->pent[0] = 1;
    for (size_t j = 1; j < scenario->occasions; j++) {
        scenario->pent[j] = 1 - scenario->survival[j - 1];
    }
    return CAPRECAP_OK;
}

typedef caprecap_status (*step)(reader *in);

static caprecap_status take_steps(reader in, const step *steps, const char **faulty)
{
    caprecap_status status = CAPRECAP_OK;

    for (; *steps != NULL && status == CAPRECAP_OK; steps++) {
        status = (*steps)(&in);
    }
    *faulty = in.current != NULL ? in.current->name : NULL;
    return status;
}

caprecap_status cr_read_population(cr_scenario *scenario, const caprecap_options *options, cr_arena *arena,
                                   const char **faulty, caprecap_error **error)
{
    static const step steps[] = {read_size,      read_frame,    read_captures, read_losses,
                                 read_intervals, read_survival, read_entry,    NULL};
    return take_steps((reader){scenario, options, arena, NULL, error, false}, steps, faulty);
}

caprecap_status cr_read_occasions(cr_scenario *scenario, const caprecap_options *options, bool has_closing,
                                  cr_arena *arena, const char **faulty, caprecap_error **error)
{
    static const step steps[] = {read_frame, read_losses, read_intervals, NULL};
    return take_steps((reader){scenario, options, arena, NULL, error, has_closing}, steps, faulty);
}

caprecap_dataset *cr_empty_dataset(const cr_scenario *scenario, cr_kind kind, size_t groups)
{
    caprecap_dataset *data = cr_dataset_new(kind, scenario->occasions, groups);

    for (size_t j = 1; data != NULL && j < scenario->occasions; j++) {
        data->time[j] = data->time[j - 1] + scenario->intervals[j - 1];
    }
    return data;
}

double cr_most_histories(size_t occasions)
{
    return floor(fmin(MOST_HISTORIES, CR_MOST_STEPS / (double)occasions));
}
