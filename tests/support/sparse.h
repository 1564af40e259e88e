/* Small, sparse studies, and several ways to write each down that must not change its fit. */
#ifndef CR_TESTS_SPARSE_H
#define CR_TESTS_SPARSE_H

#include "methods/method.h"
#include "numeric/random.h"

enum { SPARSE_OCCASIONS = 7, SPARSE_ANIMALS = 120, SPARSE_OPTION_SIZE = 64 };

typedef struct sparse_animal {
    char history[SPARSE_OCCASIONS + 1]; /* 0, or the state 1 or 2. */
    size_t first;
    bool lost;
    char site; /* A or B; the groups. */
    char sex;  /* F or M */
    double x;
    double size[SPARSE_OCCASIONS];
} sparse_animal;

typedef struct sparse_study {
    const cr_method *method;
    size_t occasions;
    double time[SPARSE_OCCASIONS];
    size_t count;
    sparse_animal animals[SPARSE_ANIMALS];
    bool grouped;
    const char *formulas[8]; /* For each parameter of the method; NULL for the default. */
    char model[SPARSE_OPTION_SIZE];
    char limits[SPARSE_OPTION_SIZE]; /* Only for the writing AS_DRAWN. */
    double unit;                     /* Of the writing IN_OTHER_UNIT, in the study's own. */
} sparse_study;

typedef enum sparse_writing {
    AS_DRAWN,
    SHUFFLED,
    POOLED,
    LABELS_SWAPPED, /* Those of the groups, and of the states. */
    RESCALED,
    OTHER_FILLER,
    AS_FACTOR, /* The site is a covariate, and there are no groups. */
    IN_OTHER_UNIT,
    WRITING_COUNT
} sparse_writing;

extern const char *const sparse_writing_names[WRITING_COUNT];

/* Draws the animals, and a model from the method's own table of parameters and list of options. */
void sparse_study_draw(sparse_study *study, const cr_method *method, cr_random *random);

/* Whether this writing differs from the first, and is of the same model. */
bool sparse_writing_applies(const sparse_study *study, sparse_writing writing);

/* Adds the file, its data options and the fit's line. */
void sparse_study_write(const sparse_study *study, sparse_writing writing, cr_text *file, cr_text *options,
                        cr_text *fit);

#endif
