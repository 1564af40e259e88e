/* Cormack's (1964) account of an animal after its release. */
#ifndef CR_METHODS_OPEN_FATES_H
#define CR_METHODS_OPEN_FATES_H

#include "engine/rank.h"
#include "methods/open/layout.h"

/* What lies ahead of an animal that is alive just after each occasion. */
typedef struct cr_fates {
    double *chi;      /* Its chance of never being caught again. */
    double *seen;     /* 1 - chi */
    double *tiny_chi; /* ln chi, where chi may have underflowed. */
    double
        *lives; /* If it is never caught again: the chances that it lives to the next occasion, and that it does not. */
    double *dies;
} cr_fates;

/* The first member of each method's workspace. The arrays have an element for each occasion. */
typedef struct cr_open_workspace {
    cr_fates fates;
    double *last;     /* Animals that are alive after it, and never caught again. */
    double *unmarked; /* In a model of entry, psi. */
    double *released; /* Of batch marks. */
    double *slopes;   /* Of the pseudo-likelihood, by the log of the chance of a capture. */
} cr_open_workspace;

void cr_open_workspace_init(cr_open_workspace *work, size_t occasions, cr_arena *arena);

/* Sets the fates from the last occasion back to `from`. */
void cr_find_fates(const cr_state *state, const cr_indices *indices, size_t from, cr_fates *fates);
double cr_log_chi(const cr_fates *fates, size_t occasion);

/* Adds the hits and misses of the animals that were `last` seen at each occasion, from `from` on. */
void cr_count_unseen(cr_state *state, const cr_indices *indices, size_t from, const cr_fates *fates,
                     const double *last);

/* Of the animals that will be caught at this occasion or later, the share that is caught now. */
double cr_share_caught_now(const cr_state *state, const cr_indices *indices, const cr_fates *fates, size_t occasion);

/* Gives the rank the chance of a next capture at each occasion after each that has `released` animals (NULL: all do).
 * With `any_capture`, the chance of any capture there. False once the rank needs no more. */
bool cr_summarise_recaptures(cr_state *state, cr_rank *rank, const cr_indices *indices, const double *released,
                             bool any_capture);

#endif
