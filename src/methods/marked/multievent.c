/* Multievent models (Pradel 2005, Biometrics 61), with each matrix a product of steps.
 * Each way from a state through the steps is an arc of the chain. */
#include "core/words.h"
#include "engine/rows.h"
#include "methods/marked/intervals.h"
#include "methods/marked/structure.h"
#include "methods/open/layout.h"

/* What the labels of a description are in the chain. */
typedef struct layout {
    cr_description description;
    size_t states[CR_MOST_STATES];
    size_t events[CR_MOST_LABELS];
    const char *labels[CR_MOST_STATES + 1];
    const char *symbols[CR_MOST_LABELS + CR_MOST_EVENTS];
    uint64_t origins[CR_MOST_LABELS]; /* The states that give each symbol, and those that do at a first capture. */
    uint64_t first_origins[CR_MOST_LABELS];
} layout;

/* `count` if it has none. */
static size_t entry_to(const cr_categories *row, size_t label)
{
    size_t i = 0;

    while (i < row->count && row->items[i].to != label) {
        i++;
    }
    return i;
}

/* The entries that a first capture leaves. */
static size_t count_seen(const cr_description *description, const cr_categories *row)
{
    return row->count - (entry_to(row, description->not_seen) < row->count);
}

static cr_parameter_spec spec_of(const cr_description *description, size_t parameter, cr_arena *arena)
{
    static const cr_parameter_spec of_kind[] = {
        [CR_INITIAL] = {.words = "share at first capture", .timing = CR_AT_OCCASION},
        [CR_SURVIVAL_STEP] = {"phi", "survival", .timing = CR_PER_TIME, .varies = CR_BY_COHORT},
        [CR_TRANSITION] = {.words = "transition", .timing = CR_OVER_INTERVAL, .varies = CR_BY_COHORT},
        [CR_EVENT] = {"p", "event probability", .timing = CR_AT_OCCASION, .first = 1, .varies = CR_BY_COHORT},
    };
    const cr_name *name = &description->names[parameter];
    const cr_matrix *step = description->steps[name->step];
    cr_parameter_spec spec = of_kind[step->kind];

    spec.words = cr_same(spec.name, name->text) ? NULL : spec.words;
    spec.name = name->text;
    spec.text = name->formula != NULL ? name->formula : "~1";
    spec.source = name->formula_line > 0 ? cr_format(arena, "%.150s, line %zu", description->source, name->formula_line)
                                         : cr_format(arena, "the formula of %s", name->text);
    spec.link = &cr_logit_link;
    spec.varies |= CR_BY_STATE | CR_BY_TO | CR_BY_ANIMAL;
    spec.sums_over = CR_TO;
    spec.states = (cr_labels){description->label_count, description->labels};
    spec.rows = step->rows;
    for (size_t label = 0; label < description->label_count; label++) {
        if (cr_has_entry(&spec, parameter, label, CR_NONE)) {
            spec.link = step->rows[label].count > 2 ? &cr_multinomial_link : spec.link;
            spec.first =
                description->first_move > 0 && count_seen(description, &step->rows[label]) > 1 ? 0 : spec.first;
        }
    }
    return spec;
}

static caprecap_status start_model(cr_model *model, cr_job *job)
{
    layout *own = cr_alloc(job->arena, 1, sizeof *own);

    caprecap_status status = own == NULL ? cr_fail_memory(job->error)
                                         : cr_read_structure(job->options, job->arena, &own->description, job->error);
    if (status != CAPRECAP_OK) {
        return status;
    }
    if (!job->brief) {
        cr_set_text(job->result->info, "structure", own->description.text);
    }
    cr_parameter_spec *specs = cr_alloc(job->arena, own->description.name_count + 1, sizeof *specs);
    for (size_t i = 0; specs != NULL && i < own->description.name_count; i++) {
        specs[i] = spec_of(&own->description, i, job->arena);
    }
    status = job->arena->failed ? cr_fail_memory(job->error) : cr_model_start(model, job, specs);
    model->layout = own;
    return status;
}

/* A walk from a state through the steps before `end`. */
typedef struct walk {
    cr_step *t;
    const layout *own;
    size_t state;
    size_t end;
    bool is_first_capture;
} walk;

static void find_outcomes(cr_step *t, const cr_categories *row, size_t label, cr_outcome *outcomes)
{
    outcomes[0] = CR_SURE;
    if (row->count > 1) {
        cr_row_outcomes(t, row->items[row->items[0].parameter == CR_NONE].parameter, label, outcomes);
    }
}

/* The arc so far has the chance of `a` and `b`. At a first capture, each row is conditioned on not leading to "0". */
static void follow(const walk *self, size_t step, size_t label, cr_outcome a, cr_outcome b)
{
    const cr_description *description = &self->own->description;
    cr_outcome outcomes[CR_MOST_LABELS];

    while (step < self->end && description->steps[step]->rows[label].count == 0) {
        step++;
    }
    if (step == self->end) {
        if (self->end == description->first_event) {
            cr_move(self->t, self->state, self->own->states[label], a, b);
        } else {
            cr_emit(self->t, self->state, self->own->events[label], a, b);
        }
        return;
    }
    const cr_categories *row = &description->steps[step]->rows[label];
    const size_t dropped = self->is_first_capture ? entry_to(row, description->not_seen) : row->count;
    const bool is_sure = row->count - (dropped < row->count) <= 1;
    if (!is_sure) {
        find_outcomes(self->t, row, label, outcomes);
        a = cr_both(self->t, a, b);
    }
    for (size_t i = 0; i < row->count; i++) {
        if (i != dropped) {
            b = is_sure ? b : dropped < row->count ? cr_unless(self->t, outcomes[i], outcomes[dropped]) : outcomes[i];
            follow(self, step + 1, row->items[i].to, a, b);
        }
    }
}

static void step(cr_step *t, size_t states)
{
    const layout *own = cr_step_context(t);
    const cr_description *description = &own->description;

    for (size_t label = 0; label < description->states; label++) {
        if (own->states[label] < states) {
            const walk moves = {t, own, own->states[label], description->first_event, false};
            const walk events = {t, own, own->states[label], description->step_count, false};
            follow(&moves, description->first_move, label, CR_SURE, CR_SURE);
            follow(&events, description->first_event, label, CR_SURE, CR_SURE);
        }
    }
}

static void start_from_initial(cr_step *t, size_t states)
{
    const layout *own = cr_step_context(t);
    const cr_description *description = &own->description;
    cr_outcome outcomes[CR_MOST_LABELS];

    for (size_t label = 0; label < description->label_count; label++) {
        const cr_categories *row = &description->steps[0]->rows[label];
        find_outcomes(t, row, label, outcomes);
        for (size_t i = 0; i < row->count; i++) {
            const walk events = {t, own, own->states[row->items[i].to], description->step_count, true};
            if (events.state < states) {
                follow(&events, description->first_event, row->items[i].to, outcomes[i], CR_SURE);
            }
        }
    }
}

static void start_from_symbols(cr_step *t, size_t states)
{
    const layout *own = cr_step_context(t);

    for (size_t state = 0; state < own->description.states; state++) {
        for (size_t label = 0; label < own->description.label_count && own->states[state] < states; label++) {
            if (own->first_origins[label] == UINT64_C(1) << state) {
                cr_emit(t, own->states[state], own->events[label], CR_SURE, CR_SURE);
            }
        }
    }
}

/* The last state that is never seen and never left is the chain's dead. Returns the number of the others. */
static size_t number_states(layout *own)
{
    const cr_description *description = &own->description;
    uint64_t origins[CR_MOST_LABELS];
    uint64_t lively = 0;
    size_t dead = CR_NONE;
    size_t count = 0;

    cr_find_origins(description, description->first_move, description->first_event, false, origins);
    for (size_t label = 0; label < description->label_count; label++) {
        lively |= label == description->not_seen ? 0 : own->origins[label];
        lively |= label < description->states ? origins[label] & ~(UINT64_C(1) << label) : 0;
    }
    for (size_t label = 0; label < description->states; label++) {
        dead = (lively >> label & 1) == 0 ? label : dead;
    }
    for (size_t label = 0; label < description->states; label++) {
        own->states[label] = label == dead ? CR_DEAD : count++;
        own->labels[label == dead ? description->states - 1 : own->states[label]] = description->labels[label];
    }
    return count;
}

/* Symbols that the data lack come after theirs. Sets the label of each of the data's, and returns the number of all. */
static size_t number_events(layout *own, cr_job *job, size_t *labels)
{
    const cr_description *description = &own->description;
    size_t count = job->data->event_count;

    for (size_t event = 0; event < count; event++) {
        labels[event] = CR_NONE;
    }
    for (size_t label = 0; label < description->label_count; label++) {
        size_t event = 0;
        while (event < job->data->event_count && !cr_same(job->data->event_labels[event], description->labels[label])) {
            event++;
        }
        if (label == description->not_seen || own->origins[label] == 0) {
            own->events[label] = CR_NOT_SEEN;
        } else if (event < job->data->event_count) {
            own->events[label] = event;
            own->symbols[event] = description->labels[label];
            labels[event] = label;
        } else {
            own->symbols[count] = description->labels[label];
            own->events[label] = count++;
            cr_warn(job->warnings, CR_UNUSED_SYMBOL,
                    "the events lead to the symbol '%s', which no history has; if it stands for not being seen, give "
                    "it a row '%s -> 0' in the last step",
                    description->labels[label], description->labels[label]);
        }
    }
    return count;
}

static caprecap_status check_symbols(const layout *own, cr_job *job, const size_t *labels)
{
    const caprecap_dataset *data = job->data;

    for (const cr_history *history = data->histories; history < data->histories + data->history_count; history++) {
        const uint8_t *events = cr_events(data, history);
        for (size_t c = 0; c < history->captures; c++) {
            if (labels[events[c]] == CR_NONE) {
                return cr_fail_at(job->error, CR_BAD_SYMBOL, cr_history_spot(data, history, NULL),
                                  "%s: no event of the description gives the symbol '%.60s'; make it a target in the "
                                  "last step 'event', or correct the history",
                                  cr_history_place(data, history).text, data->event_labels[events[c]]);
            }
        }
        const uint64_t origins = own->first_origins[labels[events[0]]];
        if (own->description.first_move == 0 && (origins & (origins - 1)) != 0) {
            return cr_fail_at(job->error, CR_UNSUITABLE_DATA, cr_history_spot(data, history, NULL),
                              "%s: this history begins with '%.60s', which several states give; add a step 'initial' "
                              "to the description, with the states that an animal may begin in",
                              cr_history_place(data, history).text, data->event_labels[events[0]]);
        }
    }
    return CAPRECAP_OK;
}

static void warn_of_transitions(const cr_model *model, cr_job *job)
{
    for (size_t i = 0; i < model->design.parameter_count; i++) {
        if (model->design.parameters[i].spec->timing == CR_OVER_INTERVAL) {
            cr_warn_of_intervals(job, "a transition is a chance", "the formula");
        }
    }
}

static caprecap_status build(cr_model *model, cr_job *job)
{
    layout *own = cr_copy(job->arena, model->layout, 1, sizeof *own);
    size_t labels[CR_MOST_EVENTS];
    cr_releases releases = {0};

    if (own == NULL) {
        return cr_fail_memory(job->error);
    }
    const cr_description *description = &own->description;
    const bool has_initial = description->first_move > 0;
    cr_find_origins(description, description->first_event, description->step_count, false, own->origins);
    cr_find_origins(description, description->first_event, description->step_count, true, own->first_origins);
    cr_chain chain = {has_initial ? "first events, " CR_STATES_LIKELIHOOD : CR_STATES_LIKELIHOOD,
                      number_states(own),
                      step,
                      has_initial ? start_from_initial : start_from_symbols,
                      own,
                      number_events(own, job, labels),
                      has_initial,
                      .labels = own->labels,
                      .symbols = own->symbols};
    chain.name = chain.events == 1 ? CR_RECAPTURES_LIKELIHOOD : chain.name; /* One symbol tells only of a capture. */
    model->starts = (size_t)cr_option_number(job->options, &cr_option_starts);
    warn_of_transitions(model, job);
    caprecap_status status = job->set_values == NULL ? check_symbols(own, job, labels) : CAPRECAP_OK;
    status = status == CAPRECAP_OK ? cr_count_releases(model, &releases) : status;
    status = status == CAPRECAP_OK ? cr_chain_build(model, &chain) : status;
    for (size_t group = 0; status == CAPRECAP_OK && has_initial && group < job->data->groups; group++) {
        model->effective_size += releases.tables[group].R[job->data->occasions - 1];
    }
    for (size_t parameter = 0; parameter < description->name_count && status == CAPRECAP_OK; parameter++) {
        cr_add_parameter_rows(model, parameter, releases.marked);
    }
    return status;
}

const cr_method cr_method_multievent = {
    .name = "multievent",
    .summary = "Survival and transitions between states that are seen with doubt, in a model that you describe",
    .assumptions = "Tagged animals are independent, and those that the formulas treat alike have the same chances. An "
                   "animal's next state, and what is seen of it, depend only on its present state, by the steps of "
                   "the description. Tags are neither lost nor misread.",
    .reference = "Pradel (2005), Biometrics 61: 442-447",
    .estimates = "phi, p",
    .open = true,
    .needs = CR_DATA_HISTORIES,
    .least_occasions = 2,
    .takes_dots = true,
    .takes_events = true,
    .options = (const cr_option *const[]){&cr_option_structure, &cr_option_structure_file, &cr_option_formula,
                                          &cr_option_age_bins, CR_MODEL_OPTIONS, &cr_option_starts,
                                          &cr_option_state_table, NULL},
    .build = build,
    .list_family = cr_list_structure_family,
    .start = start_model,
};
