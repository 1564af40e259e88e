/* Seeded random and degenerate data through every method and option for a closed population. */
#include <stdio.h>

#include "support/catches.h"

static const char *const tally_lines[] = {
    "schnabel",
    "schnabel --ci wald --correction chapman",
    "schumacher-eschmeyer",
    "removal",
    "removal --ci wald",
    "removal --estimator carle-strub",
    "removal --estimator carle-strub --ci lognormal",
    "closed",
    "closed --integer true --ci wald",
    "closed --fix p=0.3",
    "closed --model Mt --c-hat 2",
    "closed --model Mt --fix p[1]=1 --integer true",
    "closed --model Mb --integer true",
    "closed --model Mb --fix c=0.4;p[2]=0 --ci lognormal",
    "closed --model Mtb",
    "closed --model Mtb --fix p[2]=0.2 --integer true --level 0.8",
};

static const char *const history_lines[] = {
    "chao",
    "chao --correction occasions --ci wald",
    "chao --correction none",
    "burnham-overton",
    "burnham-overton --order 3 --ci wald",
    "closure",
    "huggins",
    "huggins --p ~time --ci wald",
    "huggins --p ~b --c-hat 2",
    "huggins --p ~time+b --fix p[1]=0.3",
};

static const char *const mixture_lines[] = {
    "closed --model Mh",
    "closed --model Mth",
    "closed --model Mbh",
    "closed --model Mh --fix pi=0.3 --integer true",
    "closed --model Mth --fix p[2]=0.2 --ci lognormal --c-hat 1.5",
    "closed --model Mbh --fix c=0.5 --integer true --ci wald",
};

static void check_profile(const caprecap_result *fit, const char *what)
{
    const caprecap_table *profile = caprecap_result_table(fit, "profile");
    const double top = caprecap_result_number(fit, "loglik");
    const double slack = 0.3 + 1e-10 * fabs(top); /* A whole N lies a little below the peak. */

    for (size_t row = 0; row < caprecap_table_row_count(profile); row++) {
        if (cr_get_number(profile, "loglik", row) > top + slack) {
            fail_msg("%s: the profile rises above its peak", what);
        }
    }
}

static void try_line(const caprecap_dataset *data, const char *line, uint64_t seed)
{
    char seeded[200]; /* The option changes nothing, but a failure then names the case. */

    snprintf(seeded, sizeof seeded, "%s --seed %d", line, (int)seed);
    caprecap_result *fit = sound_fit_of(data, seeded);
    check_profile(fit, seeded);
    caprecap_result_free(fit);
}

static caprecap_dataset *random_tally(cr_random *random)
{
    const size_t K = 2 + cr_random_bits(random) % 5;
    const double scale = pick(random, 7, COUNTS(1, 2, 5, 50, 1e4, 1e9, 1e12));
    double n[6];
    double m[6];
    double released[6];
    double at_large = 0;

    for (size_t j = 0; j < K; j++) {
        n[j] = round(scale * pick(random, 5, COUNTS(0, 1, 1, cr_random_uniform(random), cr_random_uniform(random))));
        const double most = fmin(n[j], at_large);
        m[j] =
            pick(random, 5, COUNTS(0, fmin(most, 1), most, floor(most / 2), floor(most * cr_random_uniform(random))));
        released[j] = pick(random, 6, COUNTS(0, floor(n[j] / 2), n[j], n[j], n[j], n[j]));
        at_large += released[j] - m[j];
    }
    return tally_of(K, n, m, released);
}

static void random_tallies_give_sensible_results(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 400; seed++) {
        cr_random random = cr_random_stream(seed, 1);
        caprecap_dataset *data = random_tally(&random);
        for (size_t i = 0; i < CR_COUNT(tally_lines); i++) {
            try_line(data, tally_lines[i], seed);
        }
        caprecap_dataset_free(data);
    }
}

static void random_histories_give_sensible_results(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 90; seed++) {
        cr_random random = cr_random_stream(seed, 2);
        closed_study study = {.occasions = 2 + seed % 7, .groups = seed % 5 == 0 ? 2 : 0};
        study.size = (size_t)pick(&random, 5, COUNTS(1, 3, 10, 40, 200));
        study.freq = pick(&random, 6, COUNTS(1, 1, 1, 1e3, 1e7, 4e9));
        study.loss = pick(&random, 4, COUNTS(0, 0, 0.1, 1));
        caprecap_dataset *data = random_closed_histories(&random, study);
        for (size_t i = 0; i < CR_COUNT(history_lines); i++) {
            try_line(data, history_lines[i], seed);
        }
        try_line(data, tally_lines[seed % CR_COUNT(tally_lines)], seed);
        try_line(data, mixture_lines[seed % CR_COUNT(mixture_lines)], seed);
        caprecap_dataset_free(data);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_tallies_give_sensible_results),
        cmocka_unit_test(random_histories_give_sensible_results),
    };
    return RUN_TESTS(tests);
}
