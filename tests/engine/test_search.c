/* The search needs no help: on simulated studies, from sparse to rich, it finds what random starts find. */
#include "core/memory.h"
#include "core/number.h"
#include "support/likelihood.h"
#include "support/sense.h"

static const char *const LINES[] = {
    "cjs",
    "cjs --phi ~time",
    "cjs --p ~time",
    "cjs --phi ~time --p ~time",
    "cjs --phi ~Time --p ~time",
    "cjs --phi ~age --age-bins 0,1 --p ~Time",
    "cjs --phi ~cohort",
    "popan",
    "popan --pent ~time",
    "popan --phi ~time --pent ~time",
    "popan --phi ~time --p ~time --pent ~time",
    "batch",
    "batch --phi ~time",
    "batch --phi ~time --p ~time",
    "batch-popan --p ~time",
};

static caprecap_dataset *random_study(cr_random *random, int number)
{
    const double size = round(15 * pow(100, cr_random_uniform(random)));
    const int occasions = 3 + (int)(cr_random_bits(random) % 6);
    const double phi = 0.2 + 0.78 * cr_random_uniform(random);
    const double p = 0.08 + 0.85 * cr_random_uniform(random);

    return simulated("--size %.0f --occasion-count %d --phi %s --p %s --replicate %d", size, occasions,
                     cr_decimals(phi, 3).text, cr_decimals(p, 3).text, number + 1);
}

/* A warning that only says which values are confounded or on a boundary does not excuse a miss. */
static void finds_the_highest_peak_or_warns(void **state)
{
    enum { STUDIES = 2000, STARTS = 5 };
    int misses = 0;
    int warned = 0;

    (void)state;
    for (int study = 0; study < STUDIES; study++) {
        cr_random random = cr_random_stream(1, (uint64_t)study);
        const char *line = LINES[(size_t)study % CR_COUNT(LINES)];
        caprecap_dataset *data = random_study(&random, study);
        caprecap_result *fit = sensible_fit_of(data, line);
        if (fit != NULL && !has_warning(fit, "no marked animal was recaptured")) {
            caprecap_model *model = model_of(data, line);
            const double gap = best_of_random_starts(model, STARTS, &random) - caprecap_result_number(fit, "loglik");
            const bool warns = has_warning(fit, "did not settle") || has_warning(fit, "more than one peak");
            warned += warns;
            if (!(gap <= 1e-6) && !warns) {
                print_message("study %d, %s: %g below, %s\n", study, line, gap, caprecap_result_text(fit, "data"));
                misses++;
            }
            caprecap_model_free(model);
        }
        caprecap_result_free(fit);
        caprecap_dataset_free(data);
    }
    print_message("%d of %d fits warn of several peaks, or that they did not settle\n", warned, STUDIES);
    assert_int_equal(misses, 0);
    assert_in_range(warned, 0, STUDIES / 20);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(finds_the_highest_peak_or_warns)};

    return RUN_TESTS(tests);
}
