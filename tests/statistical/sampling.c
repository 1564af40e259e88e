#include "statistical/sampling.h"

#include <stdio.h>

#include "core/number.h"
#include "numeric/special.h"
#include "support/support.h"

static caprecap_dataset *two_samples(double marked, double caught, double recaptured)
{
    const double catches[] = {marked, caught};
    const double recaptures[] = {0, recaptured};
    caprecap_dataset *data = NULL;
    caprecap_error *error = NULL;

    assert_ok(caprecap_dataset_from_counts("tally", 2, catches, NULL, recaptures, NULL, &data, &error), &error);
    return data;
}

sample sample_with_replacement(cr_random *random)
{
    return (sample){.data = two_samples(100, 100, cr_random_binomial(random, 100, 0.1)), .N = 1000};
}

sample sample_inversely(cr_random *random)
{
    int caught = 0;

    for (int recaptured = 0; recaptured < 10; caught++) {
        recaptured += cr_random_uniform(random) * (1000 - caught) < 100 - recaptured;
    }
    return (sample){.data = two_samples(100, caught, 10), .N = 1000};
}

sample sample_from_prior(cr_random *random)
{
    double N = 0;
    double caught = 0;

    while (caught == 0) {
        N = ceil(400 * cr_random_uniform(random));
        caught = cr_random_binomial(random, N, cr_random_uniform(random));
    }
    return (sample){.data = two_samples(caught, 0, 0), .N = N};
}

enum { MOST_ANIMALS = 500, MOST_OCCASIONS = 8 };

/* Those never caught are left out in the reading. */
static caprecap_dataset *histories(cr_random *random, size_t animals, size_t occasions, const double *p,
                                   const double *mass)
{
    caprecap_options *options = options_from(mass != NULL ? "--covariates mass" : NULL);
    double captures[MOST_ANIMALS * MOST_OCCASIONS];
    caprecap_dataset *data = NULL;
    caprecap_error *error = NULL;

    for (size_t cell = 0; cell < animals * occasions; cell++) {
        captures[cell] = cr_random_uniform(random) < p[cell / occasions];
    }
    assert_ok(
        caprecap_dataset_from_histories(animals, occasions, captures, NULL, mass != NULL, mass, options, &data, &error),
        &error);
    caprecap_options_free(options);
    return data;
}

sample sample_two_classes(cr_random *random)
{
    double p[500];

    for (size_t i = 0; i < CR_COUNT(p); i++) {
        p[i] = cr_random_uniform(random) < 0.6 ? 0.15 : 0.5;
    }
    return (sample){.data = histories(random, CR_COUNT(p), 8, p, NULL), .N = 500};
}

sample sample_by_mass(cr_random *random)
{
    double mass[300];
    double p[300];

    for (size_t i = 0; i < CR_COUNT(p); i++) {
        mass[i] = cr_random_normal(random);
        p[i] = cr_logistic(-1 + 0.7 * mass[i]);
    }
    return (sample){.data = histories(random, CR_COUNT(p), 5, p, mass), .N = 300};
}

static sample shedding(cr_random *random, bool with_se)
{
    caprecap_options *options = options_from("--size 1000 --occasion-count 7 --phi 0.8 --p 0.5 --retention 0.9");
    const double kept = cr_random_binomial(random, 200, 0.9) / 200;
    caprecap_error *error = NULL;
    sample drawn = {.N = NAN, .phi = 0.8};

    assert_ok(caprecap_options_set_number(options, "seed", (double)(cr_random_bits(random) >> 32), &error), &error);
    assert_ok(caprecap_simulate(options, &drawn.data, NULL, &error), &error);
    snprintf(drawn.options, sizeof drawn.options, "--retention %.20s --retention-se %.30s", cr_exact(kept).text,
             cr_exact(with_se ? sqrt(kept * (1 - kept) / 200) : 0).text);
    caprecap_options_free(options);
    return drawn;
}

sample sample_with_trial(cr_random *random)
{
    return shedding(random, true);
}

sample sample_trusting_trial(cr_random *random)
{
    return shedding(random, false);
}
