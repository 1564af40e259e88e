/* What the open-population likelihoods share: their parameters, and where each class of animals finds its cells. */
#ifndef CR_METHODS_OPEN_LAYOUT_H
#define CR_METHODS_OPEN_LAYOUT_H

#include "data/reduce.h"
#include "engine/state.h"
#include "methods/method.h"

/* The places of the parameters in a method's table. */
enum { CR_PHI, CR_P, CR_PENT, CR_UNSEEN };

extern const cr_option cr_option_phi;
extern const cr_option cr_option_p;
extern const char *const cr_by_time[];

/* The names of likelihoods that several methods have. */
#define CR_RECAPTURES_LIKELIHOOD "recaptures of tagged animals"
#define CR_STATES_LIKELIHOOD "recaptures and states of tagged animals"

/* The starts of two lines of that table. The search begins where 0.6 survive an average interval. */
#define CR_SURVIVAL                                                                                                    \
    .name = "phi", .formula = &cr_option_phi, .link = &cr_logit_link, .timing = CR_PER_TIME, .start = 0.4054651081081644
#define CR_CAPTURE .name = "p", .formula = &cr_option_p, .link = &cr_logit_link

/* A class's parameter indices: the cells of some animals that share all their parameters, by occasion, from their
 * first. */
typedef struct cr_indices {
    size_t group;
    size_t first;
    cr_cell_id *phi;
    cr_cell_id *p;
} cr_indices;

/* The first member of each method's layout. In a model of entry, each group is a class. */
typedef struct cr_open_layout {
    size_t occasions;
    size_t groups;
    size_t class_count;
    cr_indices *classes;
    const double *caught; /* [group * occasions + i], marked or not. */
    cr_cell_id *pent;     /* [group * occasions + i]; NULL without a model of entry. */
    cr_cell_id *unseen;   /* For each group. */
} cr_open_layout;

/* The first member of what each method observes. Both are at [group * occasions + i]. */
typedef struct cr_catch {
    double *fresh; /* Caught for the first time. */
    double *lost;  /* Taken out of the population. */
} cr_catch;

/* What the counts of tagged animals add up to. */
typedef struct cr_releases {
    const cr_open_counts *tables; /* For each group. */
    const cr_counts *m_arrays;    /* Likewise; NULL if they are too large to look at. */
    double *marked;               /* [group * occasions + i]: caught for the first time. */
    double *caught;               /* Likewise, marked or not. */
    double captures;
} cr_releases;

/* Also sets the model's animals and recaptures, and its effective size as the releases before the last occasion.
 * Refuses data without any of those. */
caprecap_status cr_count_releases(cr_model *model, cr_releases *releases);

/* Warns if there are none. */
void cr_set_recaptures(cr_model *model, double recaptures);

/* Makes room for so many classes. */
caprecap_status cr_open_layout_start(cr_model *model, cr_open_layout *layout, size_t count);

/* Asks for a class's cells. The site's occasion is its first; p is 0 at each dot of the site's history. */
void cr_fill_indices(cr_model *model, cr_indices *indices, cr_site site);

#endif
