/* The models that no scenario describes. Each draws one dataset. */
#ifndef CR_TESTS_SAMPLING_H
#define CR_TESTS_SAMPLING_H

#include <caprecap/caprecap.h>

#include "numeric/random.h"

typedef struct sample {
    caprecap_dataset *data;
    double N;
    double phi;
    char options[100]; /* What the biologist knows besides, to be added to the fit. */
} sample;

typedef sample (*sampling)(cr_random *random);

/* 100 of 1000 animals are marked, and 100 are sighted with replacement. */
sample sample_with_replacement(cr_random *random);

/* 100 of 1000 animals are marked, and others are caught until 10 of them have been. */
sample sample_inversely(cr_random *random);

/* 500 animals on 8 occasions; 60% have p = 0.15 and the rest 0.5. */
sample sample_two_classes(cr_random *random);

/* 300 animals on 5 occasions, with logit p = -1 + 0.7 mass, and mass standard normal. */
sample sample_by_mass(cr_random *random);

/* One catch, with N uniform up to 400 and p uniform. */
sample sample_from_prior(cr_random *random);

/* 1000 animals on 7 occasions, with phi = 0.8 and p = 0.5, and marks of which 90% last an interval. That share is
 * estimated from 200 other marks, and is given with its standard error, or as if it were exact. */
sample sample_with_trial(cr_random *random);
sample sample_trusting_trial(cr_random *random);

#endif
