/* Where the steps of a description lead. */
#include <string.h>

#include "methods/marked/description.h"

/* For each label: the states that lead to it, the number of ways in which they do, and the line of the last. */
typedef struct reach {
    uint64_t origins[CR_MOST_LABELS];
    double ways[CR_MOST_LABELS];
    size_t lines[CR_MOST_LABELS];
} reach;

static void start_at_states(const cr_description *description, reach *at)
{
    memset(at, 0, sizeof *at);
    for (size_t state = 0; state < description->states; state++) {
        at->origins[state] = UINT64_C(1) << state;
        at->ways[state] = 1;
    }
}

/* Entries that lead to `dropped` do not count. */
static void take_step(const cr_description *description, const cr_matrix *step, size_t dropped, reach *at)
{
    const reach before = *at;

    for (size_t label = 0; label < description->label_count; label++) {
        if (step->rows[label].count > 0) {
            at->origins[label] = 0;
            at->ways[label] = 0;
        }
    }
    for (size_t label = 0; label < description->label_count; label++) {
        for (size_t i = 0; i < step->rows[label].count; i++) {
            const size_t to = step->rows[label].items[i].to;
            at->origins[to] |= to == dropped ? 0 : before.origins[label];
            at->ways[to] += before.ways[label];
            at->lines[to] = step->lines[label];
        }
    }
}

void cr_find_origins(const cr_description *description, size_t first, size_t end, bool seen, uint64_t *origins)
{
    reach at;

    start_at_states(description, &at);
    for (size_t i = first; i < end; i++) {
        take_step(description, description->steps[i], seen ? description->not_seen : CR_NONE, &at);
    }
    memcpy(origins, at.origins, sizeof at.origins);
}

/* Follows the states through some steps. */
static caprecap_status check_steps(const cr_description *description, size_t first, size_t end, reach *at,
                                   caprecap_error **error)
{
    start_at_states(description, at);
    for (size_t i = first; i < end; i++) {
        const cr_matrix *step = description->steps[i];
        double ways = 0;
        for (size_t label = 0; label < description->label_count; label++) {
            if (step->rows[label].count > 0 && at->origins[label] == 0) {
                return cr_refuse_description(description, step->lines[label], error,
                                             "nothing leads to '%s' here; start the row with %s, or leave it out",
                                             description->labels[label],
                                             i == first ? "one of the states" : "a label that the step before gives");
            }
        }
        take_step(description, step, CR_NONE, at);
        for (size_t label = 0; label < description->label_count; label++) {
            ways += at->ways[label];
        }
        if (ways > CR_MOST_WAYS) {
            return cr_refuse_description(description, step->line, error,
                                         "with this step, the ways from the states through the steps pass the limit "
                                         "of %d; join some steps, or use fewer entries",
                                         CR_MOST_WAYS);
        }
    }
    return CAPRECAP_OK;
}

static caprecap_status refuse_state(const cr_description *description, size_t line, size_t label,
                                    caprecap_error **error)
{
    return cr_refuse_description(description, line, error,
                                 "this row ends in '%s', which is not a declared state; add it to 'states', or lead "
                                 "to one of those",
                                 description->labels[label]);
}

static caprecap_status check_initial(const cr_description *description, caprecap_error **error)
{
    const cr_matrix *step = description->steps[0];

    for (size_t label = 0; label < description->label_count; label++) {
        for (size_t i = 0; i < step->rows[label].count; i++) {
            if (step->rows[label].items[i].to >= description->states) {
                return refuse_state(description, step->lines[label], step->rows[label].items[i].to, error);
            }
        }
    }
    return CAPRECAP_OK;
}

caprecap_status cr_description_check(const cr_description *description, caprecap_error **error)
{
    reach at;

    for (size_t i = 0; i < description->step_count; i++) {
        if (description->steps[i]->row_count == 0) {
            return cr_refuse_description(description, description->steps[i]->line, error,
                                         "this step has no rows; add some, or leave it out");
        }
    }
    if (description->first_event == description->step_count) {
        return cr_refuse_description(description, 0, error,
                                     "no step 'event' says what is seen of each state; after the states and their "
                                     "survival, add one with rows such as: alive -> 1 p, 0 rest");
    }
    caprecap_status status = description->first_move > 0 ? check_initial(description, error) : CAPRECAP_OK;
    if (status == CAPRECAP_OK) {
        status = check_steps(description, description->first_move, description->first_event, &at, error);
    }
    for (size_t label = description->states; label < description->label_count && status == CAPRECAP_OK; label++) {
        status = at.origins[label] != 0 ? refuse_state(description, at.lines[label], label, error) : CAPRECAP_OK;
    }
    return status != CAPRECAP_OK
               ? status
               : check_steps(description, description->first_event, description->step_count, &at, error);
}
