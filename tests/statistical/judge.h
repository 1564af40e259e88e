/* Measures the bias and coverage of estimates, and holds them to what is claimed. */
#ifndef CR_TESTS_JUDGE_H
#define CR_TESTS_JUDGE_H

#include "statistical/sampling.h"

/* A way to draw data: the options of a study, or else a function. */
typedef struct setting {
    const char *name;
    const char *scenario;
    sampling draw;
} setting;

typedef struct claim {
    const char *fit;
    const setting *setting;
    const char *name; /* Or, with no occasion, a row's whole label: "psi[2,state A,to B]". */
    size_t occasion;
    double bias;     /* As a share of the truth. It must be met within 0.01, and three Monte Carlo errors. */
    double coverage; /* It must be met within three Monte Carlo errors, from above as from below. */
} claim;

/* Prints a Markdown table with a row for each claim, and then fails the test if any does not hold. The list ends with
 * a claim of zeros. */
void judge(const claim *claims, size_t replicates);

#endif
