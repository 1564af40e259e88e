/* Smoothing, by a forward and a backward pass over each history (Rabiner 1989, Proceedings of the IEEE 77, eq. 27). */
#include "engine/chain/decode.h"

#include <math.h>
#include <string.h>

#include "data/coding.h"
#include "engine/chain/pass.h"

enum { MOST_ROWS = 5000000 };

const cr_option cr_option_state_table = {
    .name = "state-table",
    .type = CR_OPTION_CHOICE,
    .value = "true|false",
    .fallback = "false",
    .help = "also give the table 'states': the probability of each state, for each history and occasion",
};

/* Vectors have the dead after the other states. */
typedef struct decoder {
    const cr_arcs *arcs;
    const double *chances;
    size_t width;
    uint16_t *events; /* By occasion, of one history. */
    double *vectors;  /* By occasion: forward ones, and then the probabilities. */
} decoder;

static size_t first_of(const caprecap_dataset *data, const cr_history *history)
{
    return cr_captures(data, history)[0];
}

static size_t end_of(const caprecap_dataset *data, const cr_history *history)
{
    return history->lost ? cr_captures(data, history)[history->captures - 1] + 1U : data->occasions;
}

caprecap_status cr_check_decoding(cr_job *job, size_t states)
{
    const caprecap_dataset *data = job->data;
    double rows = 0;

    for (const cr_history *history = data->histories; history < data->histories + data->history_count; history++) {
        rows += (double)((end_of(data, history) - first_of(data, history)) * (states + 1));
    }
    return rows <= MOST_ROWS ? CAPRECAP_OK
                             : cr_fail(job->error, CR_TOO_LARGE,
                                       "the table 'states' would have %.0f rows, past the limit of %d; fit without "
                                       "it, or pool equal histories",
                                       rows, MOST_ROWS);
}

static void normalise(size_t count, double *vector)
{
    double sum = 0;

    for (size_t s = 0; s < count; s++) {
        sum += vector[s];
    }
    for (size_t s = 0; s < count; s++) {
        vector[s] /= sum;
    }
}

static void weigh_by_event(const decoder *self, cr_arc_range emissions, size_t event, double *vector)
{
    const cr_arc_range own = cr_arcs_giving(self->arcs, emissions, event);
    double chances[CR_MOST_STATES + 1] = {0};

    chances[self->arcs->states] = event == CR_NOT_SEEN;
    for (size_t k = own.first; k < own.end; k++) {
        chances[self->arcs->all[k].state] += self->chances[k];
    }
    for (size_t s = 0; s < self->width; s++) {
        vector[s] *= chances[s];
    }
    normalise(self->width, vector);
}

/* Multiplies a vector by the matrix of moves: from the left to go forward, and from the right to go back. */
static void move(const decoder *self, cr_arc_range moves, bool forward, const double *from, double *to)
{
    const size_t dead = self->arcs->states;

    memset(to, 0, dead * sizeof *to);
    to[dead] = from[dead];
    for (size_t k = moves.first; k < moves.end; k++) {
        const cr_arc *arc = &self->arcs->all[k];
        const size_t target = arc->to == CR_DEAD ? dead : arc->to;
        to[forward ? target : arc->state] += self->chances[k] * from[forward ? arc->state : target];
    }
}

static void smooth(const decoder *self, const cr_occasion_arcs *at, size_t first, size_t end)
{
    double b[CR_MOST_STATES + 1] = {0};
    double later[CR_MOST_STATES + 1] = {0};

    for (size_t s = 0; s < self->width; s++) {
        self->vectors[first * self->width + s] = b[s] = 1;
    }
    weigh_by_event(self, at[first].starts, self->events[first], self->vectors + first * self->width);
    for (size_t j = first + 1; j < end; j++) {
        double *a = self->vectors + j * self->width;
        move(self, at[j - 1].moves, true, a - self->width, a);
        weigh_by_event(self, at[j].emissions, self->events[j], a);
    }
    for (size_t j = end - 1; j > first; j--) {
        double *a = self->vectors + (j - 1) * self->width;
        weigh_by_event(self, at[j].emissions, self->events[j], memcpy(later, b, self->width * sizeof *b));
        move(self, at[j - 1].moves, false, later, b);
        for (size_t s = 0; s < self->width; s++) {
            a[s] *= b[s];
        }
        normalise(self->width, a);
    }
}

/* Labels of more than one character get blanks between them. */
static void spell(const decoder *self, const caprecap_dataset *data, const cr_history *history, cr_text *text)
{
    bool is_spaced = false;
    size_t dot = 0;

    for (size_t event = 0; event < data->event_count; event++) {
        is_spaced |= strlen(data->event_labels[event]) > 1;
    }
    for (size_t j = 0; j < cr_sampled_occasions(data); j++) {
        const bool is_dot = dot < history->dots && cr_dots(data, history)[dot] == j;
        dot += is_dot;
        if (cr_has_pairs(data)) {
            cr_text_add(text, is_dot ? "." : self->events[j] == CR_ALIVE ? "1" : "0");
            cr_text_add(text, self->events[j + 1] == CR_FOUND_DEAD ? "1" : "0");
            continue;
        }
        cr_text_add(text, is_spaced && j > 0 ? " " : "");
        cr_text_add(text, is_dot ? "." : self->events[j] == CR_NOT_SEEN ? "0" : data->event_labels[self->events[j]]);
    }
}

static void add_rows(const decoder *self, cr_job *job, const cr_history *history)
{
    const caprecap_dataset *data = job->data;
    cr_text ch = {0};

    spell(self, data, history, &ch);
    for (size_t j = first_of(data, history); j < end_of(data, history); j++) {
        for (size_t s = 0; s < self->width && self->arcs->labels[s] != NULL; s++) {
            caprecap_table *table = cr_result_add_row(job->result, "states");
            cr_set_text(table, data->ids != NULL ? "id" : "ch",
                        data->ids != NULL ? cr_id(data, history) : cr_text_string(&ch));
            cr_set_text(table, "group", cr_group_name(data, history->group));
            cr_set_integer(table, "occasion", (double)j + 1);
            cr_set_text(table, "state", self->arcs->labels[s]);
            cr_set_number(table, "probability", self->vectors[j * self->width + s]);
            cr_set_integer(table, "freq", history->freq);
            cr_set_integer(table, "line", history->line > 0 ? (double)history->line : NAN);
        }
    }
    job->arena->failed |= ch.failed;
    cr_text_free(&ch);
}

void cr_chain_decode(cr_state *state, cr_job *job)
{
    const caprecap_dataset *data = job->data;
    const cr_arcs *arcs = state->model->layout;
    const decoder self = {arcs, cr_arc_chances(state), arcs->states + 1,
                          cr_alloc(job->arena, arcs->occasions, sizeof(uint16_t)),
                          cr_doubles(job->arena, arcs->occasions * (arcs->states + 1))};

    for (size_t i = 0; i < data->history_count && self.events != NULL && self.vectors != NULL &&
                       cr_watch_work(&job->watch, 200 * (double)(arcs->occasions * self.width));
         i++) {
        const cr_history *history = &data->histories[i];
        for (size_t j = 0; j < arcs->occasions; j++) {
            self.events[j] = CR_NOT_SEEN;
        }
        for (size_t c = 0; c < history->captures; c++) {
            self.events[cr_captures(data, history)[c]] = cr_events(data, history)[c];
        }
        smooth(&self, arcs->classes[arcs->class_of[i]].at, first_of(data, history), end_of(data, history));
        add_rows(&self, job, history);
    }
}
