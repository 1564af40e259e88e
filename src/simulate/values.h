/* Numbers that a scenario gives by state, move and occasion: "0.5", "0.5 0.6 0.7", "A=0.8 B=0.6 0.7 0.8", "A:B=0.1". */
#ifndef CR_SIMULATE_VALUES_H
#define CR_SIMULATE_VALUES_H

#include "formula/design.h"

/* The numbers after a label, or before any. */
typedef struct cr_run_of_values {
    const char *label; /* May be NULL. */
    const char *to;    /* Where a move ends; NULL if the label is no move. */
    size_t count;
    double *numbers;
} cr_run_of_values;

typedef struct cr_values {
    const char *name; /* Of the option. */
    size_t count;
    cr_run_of_values *runs;
} cr_values;

/* Whether a word can stand as a label, here and in a history. */
bool cr_is_label(const char *word);

caprecap_status cr_read_values(cr_values *values, const cr_setting *setting, cr_arena *arena, caprecap_error **error);

/* In one spelling, however they were typed. NULL if memory ran out. */
const char *cr_write_values(const cr_values *values, cr_arena *arena);

/* The same, as whole numbers in the same proportions, with this as the largest. */
const char *cr_write_counts(const cr_values *values, double largest, cr_arena *arena);

/* Refuses a label that is not among the known ones, and lists those. Any of them may be NULL. */
caprecap_status cr_find_label(const cr_values *values, const char *label, size_t count, const char *const *known,
                              size_t *place, caprecap_error **error);

/* Fixes the parameter that they name. A later run overrides an earlier one, and a move that none names is never made.
 */
caprecap_status cr_fix_values(cr_design *design, const cr_values *values);

#endif
