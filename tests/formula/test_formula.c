/* Formulas give the columns that R's model.matrix() gives, under the same names. */
#include <string.h>

#include "formula/formula.h"
#include "support/likelihood.h"

static void columns_are_named_as_in_r(void **state)
{
    static const char *const cases[][2] = {
        {"~1", "(Intercept)"},
        {"~time", "(Intercept), time2, time3, time4, time5"},
        {"~ -1 + group", "groupa, groupb"},
        {"~(mass-1)", "mass"},
        {"~sex+(0+mass)", "sexF, sexM, mass"},
        {"~-1+mass-(sex-1)", "(Intercept), mass"},
        {"~site", "(Intercept), siteb"},
        {"~sex*mass", "(Intercept), sexM, mass, sexM:mass"},
        {"~sex:mass", "(Intercept), sexF:mass, sexM:mass"},
        {"~mass:sex+sex", "(Intercept), sexM, mass:sexF, mass:sexM"},
        {"~(sex+group)*Time-group:Time", "(Intercept), sexM, groupb, Time, sexM:Time"},
        {"~mass+I(mass^2)+mass", "(Intercept), mass, I(mass^2)"},
        {"~age --age-bins 0,1", "(Intercept), age1"},
        {"~time+flood", "(Intercept), time2, time3, time4, time5"},
        {"~time --fix phi[1]=0.5", "(Intercept), time3, time4, time5"},
    };
    caprecap_dataset *data = varied_histories(1);

    (void)state;
    for (size_t i = 0; i < CR_COUNT(cases); i++) {
        cr_text line = {0};
        cr_text names = {0};
        cr_text_printf(&line, "cjs --phi %s", cases[i][0]);
        caprecap_model *model = model_of(data, cr_text_string(&line));
        for (size_t c = 0; c + 1 < caprecap_model_size(model); c++) {
            cr_text_add_item(&names, caprecap_model_name(model, c) + strlen("phi:"));
        }
        assert_string_equal(cr_text_string(&names), cases[i][1]);
        caprecap_model_free(model);
        cr_text_free(&line);
        cr_text_free(&names);
    }
    caprecap_dataset_free(data);
}

static void assert_refused(const char *text)
{
    cr_arena arena = {0};
    cr_formula formula;
    caprecap_error *error = NULL;

    assert_int_equal(cr_formula_parse(&formula, "phi", text, &arena, &error), CAPRECAP_ERROR_USAGE);
    assert_contains(caprecap_error_message(error), "phi");
    caprecap_error_free(error);
    cr_arena_free(&arena);
}

static void faulty_formulas_are_refused(void **state)
{
    static const char *const faulty[] = {"",        "~",          "~time+",  "~(time",      "~time)",
                                         "~time**", "~log(mass)", "~I(mass", "~time group", "~a*b*c*d*e*f*g*h*i"};
    char deep[2 * CR_LONGEST_FORMULA] = {0};

    (void)state;
    for (size_t i = 0; i < CR_COUNT(faulty); i++) {
        assert_refused(faulty[i]);
    }
    assert_refused(memset(deep, '(', CR_LONGEST_FORMULA - 1));
    assert_refused(memset(deep, 'a', sizeof deep - 1));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(columns_are_named_as_in_r),
        cmocka_unit_test(faulty_formulas_are_refused),
    };

    return RUN_TESTS(tests);
}
