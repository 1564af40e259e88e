/* Making a model of a chain and the histories. */
#include "engine/chain/chain.h"

#include "data/reduce.h"
#include "engine/chain/decode.h"
#include "engine/chain/draw.h"
#include "engine/chain/pass.h"
#include "engine/chain/watch.h"

static cr_sightings sightings_of(const caprecap_dataset *data, const cr_history *history, uint16_t *events)
{
    const uint16_t *captures = cr_captures(data, history);
    const cr_sightings sightings = {captures[0], captures[history->captures - 1], events, history->lost, history->freq};

    for (size_t j = sightings.first; j < sightings.last; j++) {
        events[j] = CR_NOT_SEEN;
    }
    for (size_t c = 0; c < history->captures; c++) {
        events[captures[c]] = cr_events(data, history)[c];
    }
    return sightings;
}

static caprecap_status refuse_history(cr_job *job, const cr_history *history)
{
    const bool has_fixes = cr_option_given(job->options, &cr_option_fix);

    return cr_fail_at(
        job->error, has_fixes ? CR_IMPOSSIBLE_FIX : CR_UNSUITABLE_DATA, cr_history_spot(job->data, history, NULL),
        "%s: this history is impossible %s", cr_history_place(job->data, history).text,
        has_fixes ? "with the values that --fix holds; free one of them, or correct the history"
                  : "in this model, which cannot give its symbols in that order; correct it, or choose another model");
}

/* Adds the histories class by class. Of those that are impossible, the first in the data is refused. */
static caprecap_status plant_tree(cr_job *job, const cr_chain *chain, const cr_classes *classes, cr_tree *tree)
{
    const caprecap_dataset *data = job->data;
    size_t *first_of = cr_alloc(job->arena, classes->count, sizeof *first_of); /* Lists, of places plus 1. */
    size_t *next_of = cr_alloc(job->arena, data->history_count, sizeof *next_of);
    uint16_t *events = cr_alloc(job->arena, data->occasions, sizeof *events);
    size_t impossible = CR_NONE;

    if (first_of == NULL || next_of == NULL || events == NULL) {
        return cr_fail_memory(job->error);
    }
    for (size_t i = data->history_count; i-- > 0;) {
        next_of[i] = first_of[classes->of_history[i]];
        first_of[classes->of_history[i]] = i + 1;
    }
    for (size_t c = 0; c < classes->count && !job->watch.cancelled; c++) {
        cr_tree_begin_class(tree, c);
        for (size_t at = first_of[c]; at > 0 && cr_watch_work(&job->watch, 20 * (double)data->occasions);
             at = next_of[at - 1]) {
            const cr_history *history = &data->histories[at - 1];
            const bool is_possible = chain->is_watched ? cr_add_watches(tree, data, history, events)
                                                       : cr_tree_add(tree, sightings_of(data, history, events));
            if (!is_possible && at - 1 < impossible) {
                impossible = at - 1;
            }
        }
    }
    const caprecap_status status = cr_job_status(job);
    return status != CAPRECAP_OK || impossible == CR_NONE ? status : refuse_history(job, &data->histories[impossible]);
}

caprecap_status cr_chain_build(cr_model *model, const cr_chain *chain)
{
    cr_job *job = model->design.job;
    const bool decodes = !job->compared && cr_option_is(job->options, &cr_option_state_table, "true");
    const cr_likelihood likelihood = {.name = chain->name,
                                      .loglik = cr_chain_loglik,
                                      .summarise = cr_chain_summarise,
                                      .resample = cr_chain_resample,
                                      .prepare = cr_chain_prepare,
                                      .decode = decodes ? cr_chain_decode : NULL};
    cr_arcs *arcs = cr_alloc(job->arena, 1, sizeof *arcs);
    cr_classes classes = {0};

    if (chain->states > CR_MOST_STATES) {
        return cr_fail(job->error, CR_TOO_LARGE, "%zu states pass the limit of %d; pool some of them", chain->states,
                       CR_MOST_STATES);
    }
    if (arcs == NULL) {
        return cr_fail_memory(job->error);
    }
    caprecap_status status = decodes ? cr_check_decoding(job, chain->states) : CAPRECAP_OK;
    if (status == CAPRECAP_OK) {
        status = cr_classify(&model->design, &classes);
    }
    if (status == CAPRECAP_OK) {
        status = cr_list_arcs(&model->design, chain, &classes, arcs);
    }
    if (status != CAPRECAP_OK) {
        return status;
    }
    arcs->kept = (chain->is_watched ? cr_watched_shares : cr_released_shares)(job->data, job->arena);
    cr_tree *tree = cr_tree_new(arcs, job->arena);
    model->likelihood = cr_copy(job->arena, &likelihood, 1, sizeof likelihood);
    if (tree == NULL || model->likelihood == NULL) {
        return cr_fail_memory(job->error);
    }
    status = job->set_values == NULL ? plant_tree(job, chain, &classes, tree) : CAPRECAP_OK;
    model->layout = arcs;
    model->observed = tree;
    model->work =
        (double)(tree->count + classes.count * arcs->occasions) * (double)(30 + 3 * arcs->states * arcs->states);
    model->is_multimodal = chain->states > 1;
    model->has_hidden_states = cr_has_hidden_states(arcs);
    return status;
}
