/* The writers, one for each form, and what they share. */
#ifndef CR_DATA_WRITE_WRITER_H
#define CR_DATA_WRITE_WRITER_H

#include "core/number.h"
#include "core/option.h"
#include "data/dataset.h"

/* A failed allocation marks `arena`, `text` or `options`. */
typedef struct cr_writer {
    const caprecap_dataset *data;
    cr_arena arena;
    cr_text text;
    cr_text options; /* The data options with which the text reads back as the same dataset. */
    cr_warnings *warnings;
    char symbols[sizeof CR_STATE_SYMBOLS]; /* For each event. */
} cr_writer;

void cr_write_ch(cr_writer *writer);
void cr_write_inp(cr_writer *writer);
void cr_write_table(cr_writer *writer, cr_kind kind);
void cr_write_recoveries(cr_writer *writer);

/* A nest's three days, its fate and its frequency. */
void cr_write_nest(cr_writer *writer, const cr_history *history, char separator);

/* Warns that a table of counts leaves out the covariates of animals, if there are any. */
void cr_warn_of_lost_covariates(cr_writer *writer, const char *form);

/* Fills an empty table, and writes it as CSV. */
void cr_write_animals(cr_writer *writer, caprecap_table *table);

/* Adds to writer->options. The value's memory is freed. */
void cr_require_option(cr_writer *writer, const cr_option *option, cr_text *value);

/* For forms without times: --intervals, unless they are all 1. Within a session they are 0. */
void cr_require_intervals(cr_writer *writer);

/* --from, where the histories could be taken for live-dead pairs. */
void cr_require_form(cr_writer *writer, const char *form);

/* --factors, where a covariate that is written under this name has labels that would read back as numbers. */
void cr_require_factor(cr_writer *writer, const cr_covariate *covariate, const char *name);

/* --coding, or --states, where there are any. Warns if their labels cannot stand in a history, and so become letters.
 */
void cr_require_states(cr_writer *writer);

/* After cr_require_states(). */
void cr_write_history(cr_writer *writer, const cr_history *history);

/* One value of a covariate, as text; NULL for a gap. A number goes into `digits`. */
const char *cr_covariate_text(const cr_covariate *covariate, size_t index, cr_digits *digits);

#endif
