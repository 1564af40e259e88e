/* The formulas of Jolly (1965) and Seber (1965), as in Seber (1982), section 5.1, and the limits of Manly (1984). */
#ifndef CR_METHODS_OPEN_JOLLY_SEBER_FORMULAS_H
#define CR_METHODS_OPEN_JOLLY_SEBER_FORMULAS_H

#include "data/reduce.h"
#include "fit/estimate.h"

/* One occasion. Here and below, whatever needs a division by zero is NaN. */
typedef struct cr_jolly {
    double n; /* The counts, as in cr_open_counts. */
    double m;
    double R;
    double r;
    double z;
    double M; /* Marked animals alive just before the sample. */
    double A; /* Marked animals alive just after it. */
    double N;
    double h; /* 1/r - 1/R, which is in every variance. */
} cr_jolly;

/* For any occasion but the last. With `corrected`, it has Seber's corrections for bias. */
cr_jolly cr_jolly_at(const cr_open_counts *counts, size_t occasion, bool corrected);

/* A quantity at an occasion, or over the whole interval from there to the next. */
typedef struct cr_jolly_quantity {
    const char *name;
    size_t first;       /* The first occasion that has an estimate. */
    size_t reach;       /* 1 if the next occasion is used too; otherwise 0. */
    const char *beyond; /* Why the other occasions have none. */
    double (*value)(const cr_jolly *at);
    double (*variance)(const cr_jolly *at, double value);
} cr_jolly_quantity;

enum { CR_JOLLY_N, CR_JOLLY_PHI, CR_JOLLY_B, CR_JOLLY_P, CR_JOLLY_M, CR_JOLLY_QUANTITIES };
extern const cr_jolly_quantity cr_jolly_quantities[CR_JOLLY_QUANTITIES];

static inline bool cr_jolly_estimable(const cr_jolly_quantity *quantity, size_t occasion, size_t occasions)
{
    return occasion >= quantity->first && occasion + quantity->reach + 1 < occasions;
}

/* Each returns the estimate with 95% limits. */
cr_estimate cr_manly_abundance_limits(cr_estimate N, const cr_jolly *at, double c_hat);
cr_estimate cr_manly_survival_limits(cr_estimate phi, const cr_jolly *at, double c_hat);

#endif
