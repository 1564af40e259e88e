#include "methods/marked/deaths.h"

const cr_option cr_option_r = {
    .name = "r",
    .value = "FORMULA",
    .fallback = "~1",
    .help = "what the chance that a death is found and reported depends on, as for --phi",
};

void cr_start_living(cr_step *t, size_t states)
{
    (void)states;
    cr_emit(t, CR_LIVING, CR_ALIVE, CR_SURE, CR_SURE);
}

void cr_list_reported(cr_step *t)
{
    cr_emit(t, CR_REPORTED, CR_FOUND_DEAD, CR_SURE, CR_SURE);
    cr_move(t, CR_REPORTED, CR_DEAD, CR_SURE, CR_SURE);
}

/* `marked` is by group and occasion. */
static cr_deaths count_animals(cr_model *model, double *marked)
{
    const caprecap_dataset *data = model->design.job->data;
    cr_deaths deaths = {0};

    for (const cr_history *history = data->histories; history < data->histories + data->history_count; history++) {
        marked[history->group * data->occasions + cr_captures(data, history)[0]] += history->freq;
        deaths.marked += history->freq;
        deaths.found += cr_is_found_dead(data, history) ? history->freq : 0;
        model->recaptures += history->freq * (history->captures - 1);
        model->effective_size += history->freq * (double)(cr_live_captures(data, history) - history->lost);
    }
    model->animals = deaths.marked;
    return deaths;
}

caprecap_status cr_build_deaths(cr_model *model, const cr_chain *chain, cr_deaths *deaths)
{
    cr_job *job = model->design.job;
    double *marked = cr_doubles(job->arena, job->data->groups * job->data->occasions);

    if (marked == NULL) {
        return cr_fail_memory(job->error);
    }
    *deaths = count_animals(model, marked);
    if (model->effective_size == 0) {
        return cr_fail(job->error, CR_TOO_FEW_ANIMALS, "%s, so nothing is known of survival; check the data",
                       job->data->coding == CR_NESTS ? "no nest was seen on two days" : "no animal was released");
    }
    const caprecap_status status = cr_chain_build(model, chain);
    model->is_multimodal = false;
    for (size_t parameter = 0; parameter < model->design.parameter_count && status == CAPRECAP_OK; parameter++) {
        cr_add_parameter_rows(model, parameter, marked);
    }
    return status;
}
