/* What the open-population likelihoods share: Cormack's (1964) account of an animal after its release. */
#ifndef CR_METHODS_OPEN_TRACK_H
#define CR_METHODS_OPEN_TRACK_H

#include "engine/model.h"
#include "methods/method.h"

/* The parameters, in the order in which they join the design. */
enum { CR_PHI, CR_P, CR_PENT, CR_UNSEEN };

extern const cr_option cr_option_phi;
extern const cr_option cr_option_p;
extern const cr_option cr_option_pent;

/* The usual models for `compare`: each parameter constant, and by time. */
extern const char *const cr_open_family[];
extern const char *const cr_entry_family[];

/* The cells of some animals that share all their parameters, by occasion, from their first. */
typedef struct cr_track {
    size_t group;
    size_t first;
    cr_cell_id *phi;
    cr_cell_id *p;
} cr_track;

/* The first member of each method's layout. In a model of entry, there is one track for each group. */
typedef struct cr_open_layout {
    size_t occasions;
    size_t groups;
    size_t track_count;
    cr_track *tracks;
    cr_cell_id *pent;   /* [group * occasions + i], from the second occasion; NULL without a model of entry. */
    double first_share; /* The share that is present at the start, where that is fixed; otherwise NaN. */
    cr_cell_id *unseen; /* For each group. */
} cr_open_layout;

/* The first member of what each method observes. Both are at [group * occasions + i]. */
typedef struct cr_catch {
    double *fresh; /* Caught for the first time. */
    double *lost;  /* Taken out of the population. */
} cr_catch;

/* The outlook of an animal that is alive just after each occasion. */
typedef struct cr_fates {
    double *chi;      /* Its chance of never being caught again. */
    double *seen;     /* 1 - chi */
    double *tiny_chi; /* ln chi, where chi may have underflowed. */
    double
        *lives; /* If it is never caught again: the chances that it lives to the next occasion, and that it does not. */
    double *dies;
} cr_fates;

/* The first member of each method's scratch. The arrays have an element for each occasion. */
typedef struct cr_open_scratch {
    cr_fates fates;
    double *last;
    double *share;
    double *pool;
    double *weight;
} cr_open_scratch;

void cr_open_scratch_init(cr_open_scratch *scratch, size_t occasions, cr_arena *arena);

/* What a method lets its formulas and the option "fix" reach. */
typedef struct cr_open_form {
    bool has_entry;     /* Adds pent, the animals never caught, and p at the first occasion. */
    bool fixes_first_p; /* Without entry, p at the first occasion may still be fixed. */
    unsigned allows;
} cr_open_form;

/* Reads the formulas, the fixed values and the kind of limits. The data hold so many `animals` and `recaptures`. */
caprecap_status cr_open_model_start(cr_model *model, cr_job *job, cr_open_layout *layout, cr_open_form form,
                                    double animals, double recaptures);

/* Makes room for the tracks. */
caprecap_status cr_tracks_start(cr_model *model, cr_open_layout *layout, size_t count);

/* Asks for a track's cells. The site's occasion is its first; p is 0 at each dot of the site's history. */
void cr_track_fill(cr_model *model, cr_track *track, cr_site site);

/* Adds the rows of phi and p: where a formula looks at cohorts, for each that has `marked` animals, at
 * [group * occasions + i]. */
void cr_add_rate_rows(cr_model *model, const double *marked);

/* Sets the fates from the last occasion back to `from`. */
void cr_find_fates(const cr_state *state, const cr_track *track, size_t from, cr_fates *fates);
double cr_log_chi(const cr_fates *fates, size_t occasion);

/* Adds the hits and misses of the animals that were `last` seen at each occasion, from `from` on. */
void cr_count_unseen(cr_state *state, const cr_track *track, size_t from, const cr_fates *fates, const double *last);

/* Of the animals that will be caught at this occasion or later, the share that is caught now. */
double cr_share_caught_now(const cr_state *state, const cr_track *track, const cr_fates *fates, size_t occasion);

/* Gives the rank the chance of a next capture at each occasion after each that has `released` animals (NULL: all do).
 * With `any_capture`, the chance of any capture there. False once the rank needs no more. */
bool cr_track_structure(cr_state *state, cr_rank *rank, const cr_track *track, const double *released,
                        bool any_capture);

#endif
