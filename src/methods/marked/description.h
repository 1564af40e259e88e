/* The description of a multievent model: its states, and steps that are each a matrix from labels to labels. */
#ifndef CR_METHODS_MARKED_DESCRIPTION_H
#define CR_METHODS_MARKED_DESCRIPTION_H

#include "engine/chain/chain.h"

enum {
    CR_LONGEST_DESCRIPTION = 1000000,
    CR_LONGEST_LABEL = 60,
    CR_MOST_STEPS = 16,
    CR_MOST_NAMES = 100,
    CR_MOST_WAYS = 20000 /* From the states through all the steps of an interval, or of an occasion. */
};

/* In their order; but steps of survival and of transition may mix. */
typedef enum cr_step_kind { CR_INITIAL, CR_SURVIVAL_STEP, CR_TRANSITION, CR_EVENT } cr_step_kind;

typedef struct cr_matrix {
    cr_step_kind kind;
    size_t line;
    size_t row_count;
    cr_categories rows[CR_MOST_LABELS]; /* By label. One without entries lets its label pass unchanged. */
    size_t lines[CR_MOST_LABELS];
} cr_matrix;

typedef struct cr_name {
    const char *text;
    size_t step;
    const char *formula; /* NULL if it has none. */
    size_t formula_line; /* 0 if the option gave it. */
} cr_name;

typedef struct cr_description {
    const char *source; /* For messages. */
    const char *text;
    size_t states; /* The first so many labels. */
    size_t label_count;
    const char *labels[CR_MOST_LABELS];
    size_t not_seen; /* The label "0"; CR_NONE if nothing leads there. */
    size_t step_count;
    cr_matrix *steps[CR_MOST_STEPS];
    size_t first_move; /* The steps before it are `initial`, and those from `first_event` on are events. */
    size_t first_event;
    size_t name_count;
    cr_name names[CR_MOST_NAMES];
} cr_description;

/* Reads the text, and refuses what is wrong within a line. */
caprecap_status cr_description_parse(cr_description *description, const char *text, const char *source, cr_arena *arena,
                                     caprecap_error **error);

/* Reads "p ~ time", in place of the formula that the name has. */
caprecap_status cr_description_override(cr_description *description, const char *text, cr_arena *arena,
                                        caprecap_error **error);

/* Refuses steps that do not fit together. */
caprecap_status cr_description_check(const cr_description *description, caprecap_error **error);

/* For each label, the states that lead to it through the steps from `first` to before `end`, a bit for each. With
 * `seen`, entries that lead to "0" do not count. */
void cr_find_origins(const cr_description *description, size_t first, size_t end, bool seen, uint64_t *origins);

/* Refuses a description at one of its lines; with 0, as a whole. */
caprecap_status cr_refuse_description(const cr_description *description, size_t line, caprecap_error **error,
                                      const char *format, ...) CR_PRINTF(4, 5);

#endif
