/* Reductions from a richer kind of data to a poorer one. Dots count as zeros, and deaths are no captures. */
#ifndef CR_DATA_REDUCE_H
#define CR_DATA_REDUCE_H

#include "data/dataset.h"

bool cr_kind_reduces(cr_kind from, cr_kind to);

/* A table for each group, of a kind that the data reduce to. It may be the dataset's own. NULL if memory ran out. */
const cr_counts *cr_reduce(const caprecap_dataset *data, cr_kind kind, cr_arena *arena);

/* What Jolly (1965) and Cormack (1964) take from an m-array. Each array has an element for each occasion. */
typedef struct cr_open_counts {
    double *n; /* Caught. */
    double *m; /* Caught and already marked. */
    double *R; /* Released. */
    double *r; /* Released and caught again. */
    double *z; /* Caught before and after, but not now. */
} cr_open_counts;

/* Those counts for each group of histories or of an m-array. NULL if memory ran out. */
const cr_open_counts *cr_reduce_open(const caprecap_dataset *data, cr_arena *arena);

/* The same from an m-array for each group. NULL for NULL. */
const cr_open_counts *cr_open_counts_of(const cr_counts *m_arrays, size_t groups, cr_arena *arena);

/* The pieces of that reduction, for counts over other sets of animals: histories, and then `z`. A negative `freq`
 * takes animals out again. */
void cr_open_counts_add(cr_open_counts *counts, const uint16_t *captures, size_t count, bool lost, double freq);
void cr_open_counts_complete(cr_open_counts *counts, size_t occasions);

/* The share of the catch that was released, at [group * occasions + i], of histories or an m-array; 1 where nothing
 * was caught. NULL if memory ran out. */
double *cr_released_shares(const caprecap_dataset *data, cr_arena *arena);

/* Those found dead in each interval, at [group * occasions + i]; nests count in the one before their last check. NULL
 * if memory ran out. */
double *cr_count_deaths(const caprecap_dataset *data, cr_arena *arena);

/* Of pairs, each group's recovery matrix, without the closing occasion: the animals by their marking, and in `cells`,
 * the deaths in each interval j >= i. NULL if memory ran out. */
const cr_counts *cr_reduce_recoveries(const caprecap_dataset *data, cr_arena *arena);

/* The animals that were caught and not released, as far as the kind of data tells. */
double cr_lost_count(const caprecap_dataset *data);

#endif
