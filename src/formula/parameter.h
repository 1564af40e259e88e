/* A model is a table of parameters. From each line of it come the option for its formula, its names in the option
 * "fix", its rows in the result, and its part in the family of models for `compare`. */
#ifndef CR_FORMULA_PARAMETER_H
#define CR_FORMULA_PARAMETER_H

#include "fit/job.h"
#include "formula/link.h"

/* Besides keys, a value may depend on the animal's own covariates. */
enum { CR_BY_ANIMAL = 1 << CR_KEYS };

typedef struct cr_labels {
    size_t count;
    const char *const *items;
} cr_labels;

/* One entry of a row of a matrix, whose entries are shares of 1. */
typedef struct cr_category {
    size_t parameter; /* CR_NONE for what the others leave. */
    size_t to;
} cr_category;

typedef struct cr_categories {
    size_t count;
    const cr_category *items;
} cr_categories;

/* A table of these ends with one that has no name. */
typedef struct cr_parameter_spec {
    const char *name;
    const char *words;        /* NULL where the name has its usual meaning. */
    const cr_option *formula; /* Without one, it has one value; or if it `varies` by group, one for each. */
    const char *text;         /* A formula that has no option of its own, in place of that. */
    const char *source;       /* How messages name that one. */
    const cr_link *link;
    size_t first;       /* The first occasion that its formula reaches. */
    size_t stops_short; /* The occasions at the end that it lacks. */
    bool is_inner;      /* Only the method sees it: it has no rows, and cannot be fixed. */
    bool is_watched;    /* It counts only in the intervals that begin with a release. */
    bool fixes_first;   /* The option "fix" reaches the first occasion all the same. */
    unsigned varies;    /* What it may depend on, besides the group and, if it has any, the occasion. */
    cr_timing timing;
    /* Under the multinomial link: CR_OCCASION, where the first occasion has eta = 0; or CR_TO, where staying has, or
     * if that is fixed, the first move that is free. */
    cr_key sums_over;
    cr_labels states; /* The values of the keys "state" and "to"; without any, the data's labels. */
    /* Unless NULL, the row of a matrix for each state. The parameter exists only in the entries that name it, and under
     * the multinomial link shares 1 with the others of its row. */
    const cr_categories *rows;
    const char *again;        /* Its name for an animal that was caught before, where the formula looks at that. */
    const char *const *usual; /* The formulas that `compare` tries besides the default; ends with NULL. */
    double start;             /* Where the search starts, on the link scale; per time, over an average interval. */
    const char *if_one;       /* A warning for when it is estimated at 1; may be NULL. */
} cr_parameter_spec;

/* Values of covariates that stand in for their own, in a prediction. */
typedef struct cr_given {
    size_t count;
    const struct cr_variable *const *variables;
    const double *values;
} cr_given;

/* The animals, and the occasion, for which a parameter is wanted. Keys count from 0. */
typedef struct cr_site {
    union {
        struct {
            size_t group, hidden_class, state, to, cohort, session, occasion, caught;
        };
        size_t at[CR_KEYS];
    };
    const cr_history *history; /* NULL for an animal with mean covariates, and the first level of each factor. */
    const cr_given *given;     /* May be NULL. */
} cr_site;

static inline bool cr_is_of_interval(const cr_parameter_spec *spec)
{
    return spec->timing == CR_OVER_INTERVAL || spec->timing == CR_PER_TIME;
}

static inline bool cr_is_multinomial(const cr_parameter_spec *spec)
{
    return spec->link == &cr_multinomial_link;
}

/* All that it may depend on. */
static inline unsigned cr_varies_by(const cr_parameter_spec *spec)
{
    return spec->varies | CR_BY_GROUP | (spec->timing == CR_TIMELESS ? 0 : CR_BY_OCCASION);
}

/* Where its occasions end. One that is timeless has the first. */
static inline size_t cr_occasion_end(const cr_parameter_spec *spec, const caprecap_dataset *data)
{
    return spec->timing == CR_TIMELESS ? 1 : data->occasions - cr_is_of_interval(spec) - spec->stops_short;
}

/* The classes of a mixture. */
enum { CR_LOW, CR_HIGH, CR_CLASSES };

/* The number of values that a key takes; and, of a key that is text, the label of one. `spec` may be NULL. */
size_t cr_key_count(const caprecap_dataset *data, const cr_parameter_spec *spec, cr_key key);
const char *cr_key_label(const caprecap_dataset *data, const cr_parameter_spec *spec, cr_key key, size_t value);

/* Whether the parameter at this place of its table exists from a state to another. Either may be CR_NONE, for any. */
bool cr_has_entry(const cr_parameter_spec *spec, size_t parameter, size_t state, size_t to);

/* Where its formula was given, for a message: "--phi". */
cr_place cr_formula_source(const cr_parameter_spec *spec);

/* Those keys of a site that are in a set, as a result shows them. */
cr_row_keys cr_keys_at(const caprecap_dataset *data, const cr_parameter_spec *spec, const cr_site *site, unsigned keys);

#endif
