#include "core/result.h"
#include "support/reading.h"

#define SIZES "ch,freq,size,pond\n101,1,large,2\n011,2,small,10\n110,3,medium,2\n"
#define PLAIN "ch,freq,size,pond 101,1,large,2 011,2,small,10 110,3,medium,2 "
#define TALLY "sex,occasion,caught,recaptured\nf,1,9,0\nf,2,8,2\nm,1,5,0\nm,2,6,1\n"

static void levels_and_labels_are_kept_for_reading_back(void **state)
{
    static const reading cases[] = {
        {SIZES, "--levels Size=small,medium,large", PLAIN "--levels size=small,medium,large", NULL},
        {SIZES, "--levels pond=10,2", PLAIN "--factors pond --levels pond=10,2", NULL},
        {SIZES, "--levels size=tiny,small,medium,large", PLAIN "--levels size=small,medium,large", "'tiny'|reference"},
        {SIZES, "--group-by size --levels group=small,medium,large",
         PLAIN "--group-by size --levels size=small,medium,large", NULL},
        {SIZES, "--occasion-covariate w=dry,wet,dry --levels w=wet,dry",
         PLAIN "--occasion-covariate w=dry,wet,dry --levels w=wet,dry", NULL},
        {TALLY, "--group-by sex --levels sex=m,f",
         "group,occasion,caught,recaptured,released m,1,5,0,5 m,2,6,1,6 f,1,9,0,9 f,2,8,2,8", NULL},
        {SIZES, "--occasion-labels 1981:1983", PLAIN "--occasion-labels 1981,1982,1983", NULL},
        {SIZES, "--occasion-labels 1981,1990:1991", PLAIN "--occasion-labels 1981,1990,1991", NULL},
        {SIZES, "--occasion-labels 06:30,07:30,08:30", PLAIN "--occasion-labels 06:30,07:30,08:30", NULL},
        {"ch\n111\n", "--occasion-labels a,b,c --occasions 2,3", "ch,freq 11,1 --occasion-labels b,c", NULL},
        {"ch\n111\n", "--occasion-labels b,c --occasions 2,3", "ch,freq 11,1 --occasion-labels b,c", NULL},
    };

    (void)state;
    assert_readings(cases);
}

static void what_does_not_fit_is_refused(void **state)
{
    static const refusal faulty[] = {
        {SIZES, "--levels size=small,medium,larg", "line 2|'large'|did you mean 'larg'"},
        {SIZES, "--levels sise=small,medium,large", "'sise'|did you mean 'size'"},
        {SIZES, "--levels group=a,b", "where there are groups"},
        {TALLY, "--group-by sex --levels group=m", "'f' is not among"},
        {SIZES, "--occasion-labels 1:999999999", "999999999 labels|3 occasions"},
    };
    static const refusal misused[] = {
        {SIZES, "--levels size", "COL=A,B"},
        {SIZES, "--levels size=small,small", "twice"},
        {SIZES, "--occasion-labels a,a,b", "twice"},
        {SIZES, "--occasion-labels a,,b", "label 2 is empty"},
    };

    (void)state;
    assert_refusals(faulty);
    assert_misuses(misused);
}

/* Another reference level is the same model, so the estimates stay and the contrast changes its sign. */
static void the_first_level_is_the_reference(void **state)
{
    static const char content[] =
        "ch,freq,sex\n111,9,f\n101,7,f\n110,8,f\n100,9,f\n111,4,m\n101,3,m\n110,9,m\n100,30,m\n";
    static const char *const orders[] = {"--group-by sex --levels sex=m,f", "--group-by sex --levels group=m,f"};
    caprecap_dataset *plain = data_from(content, "--group-by sex");
    caprecap_result *before = fit_of(plain, "cjs --phi ~group");

    (void)state;
    for (size_t i = 0; i < CR_COUNT(orders); i++) {
        caprecap_dataset *data = data_from(content, orders[i]);
        caprecap_result *after = fit_of(data, i == 0 ? "cjs --phi ~sex" : "cjs --phi ~group");
        assert_string_equal(cr_get_text(caprecap_result_table(after, "estimates"), "group", 0), "m");
        assert_near(estimate_in(after, "phi", 1, "m").value, estimate_in(before, "phi", 1, "m").value, 1e-6);
        assert_near(cell_of(after, "coefficients", i == 0 ? "phi:sexf" : "phi:groupf", "estimate"),
                    -cell_of(before, "coefficients", "phi:groupm", "estimate"), 1e-5);
        caprecap_result_free(after);
        caprecap_dataset_free(data);
    }
    caprecap_result_free(before);
    caprecap_dataset_free(plain);
}

static void a_title_is_no_part_of_the_model(void **state)
{
    caprecap_dataset *data = data_from(SIZES, "--title 'Of the data'");
    caprecap_result *plain = fit_of(data, "cjs");
    caprecap_result *titled = fit_of(data, "cjs --title 'Of the fit'");

    (void)state;
    assert_string_equal(caprecap_result_text(plain, "report_title"), "Of the data");
    assert_string_equal(caprecap_result_text(titled, "report_title"), "Of the fit");
    assert_string_equal(caprecap_result_text(titled, "fit"), "cjs");
    assert_fit_survives_failed_allocations(data, "chao --title T");
    caprecap_result_free(plain);
    caprecap_result_free(titled);
    caprecap_dataset_free(data);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(levels_and_labels_are_kept_for_reading_back),
        cmocka_unit_test(what_does_not_fit_is_refused),
        cmocka_unit_test(the_first_level_is_the_reference),
        cmocka_unit_test(a_title_is_no_part_of_the_model),
    };
    return RUN_TESTS(tests);
}
