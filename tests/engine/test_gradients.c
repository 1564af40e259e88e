/* Analytic gradients against differences, for every term of every likelihood on the engine. */
#include "core/memory.h"
#include "support/likelihood.h"

static const char *const ANY[] = {"1",         "time",       "Time",       "group",      "rain",  "flood",
                                  "I(Time^2)", "time+group", "time*group", "Time:group", "0+time"};
static const char *const COHORTS[] = {"cohort", "age", "Age", "age+time", "Age*group", "age --age-bins 0,1.2"};
static const char *const ANIMALS[] = {"mass", "sex", "size", "mass*sex", "I(mass^2)+mass", "mass:time", "size+age"};

static void check_terms(const char *start, const char *const *terms, size_t count)
{
    caprecap_dataset *data = varied_histories(1);
    cr_random random = cr_random_stream(1, 0);

    for (size_t i = 0; i < count; i++) {
        cr_text line = {0};
        cr_text_printf(&line, "%s ~%s", start, terms[i]);
        assert_gradient(data, cr_text_string(&line), 0.3, &random);
        cr_text_free(&line);
    }
    caprecap_dataset_free(data);
}

static void by_occasion_and_group(void **state)
{
    static const char *const starts[] = {"cjs --phi",   "cjs --p",   "popan --phi",       "popan --pent",
                                         "batch --phi", "batch --p", "batch-popan --phi", "batch-popan --pent"};

    (void)state;
    for (size_t i = 0; i < CR_COUNT(starts); i++) {
        check_terms(starts[i], ANY, CR_COUNT(ANY));
    }
    check_terms("popan --p", ANY, 5);
    check_terms("batch-popan --p", ANY, 5);
}

static void by_cohort_and_age(void **state)
{
    static const char *const starts[] = {"cjs --phi", "cjs --p", "batch --phi", "batch --p"};

    (void)state;
    for (size_t i = 0; i < CR_COUNT(starts); i++) {
        check_terms(starts[i], COHORTS, CR_COUNT(COHORTS));
    }
}

static void by_individual_covariates(void **state)
{
    (void)state;
    check_terms("cjs --phi", ANIMALS, CR_COUNT(ANIMALS));
    check_terms("cjs --p", ANIMALS, CR_COUNT(ANIMALS));
}

static void with_fixed_values_and_mark_loss(void **state)
{
    static const char *const starts[] = {"cjs --fix phi[2]=1;p[4]=0.3 --phi",
                                         "popan --fix p[1]=1;p[6]=1 --p",
                                         "popan --fix pent[3]=0.1;pent[5]=0 --pent",
                                         "batch --fix phi[2]=1;p[4]=0.3 --p",
                                         "batch --retention 0.9 --phi",
                                         "batch --retention 0.9 --retention-se 0.03 --phi",
                                         "batch-popan --fix pent[1]=0.2;phi[1]=1 --p"};

    (void)state;
    for (size_t i = 0; i < CR_COUNT(starts); i++) {
        check_terms(starts[i], ANY, 4);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(by_occasion_and_group),
        cmocka_unit_test(by_cohort_and_age),
        cmocka_unit_test(by_individual_covariates),
        cmocka_unit_test(with_fixed_values_and_mark_loss),
    };

    return RUN_TESTS(tests);
}
