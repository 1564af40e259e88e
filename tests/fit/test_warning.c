#include "fit/warning.h"

#include "support/support.h"

static void assert_words(bool grouped, const cr_places *places, const char *wanted)
{
    static const char *names[] = {"F", "M"};
    const caprecap_dataset data = {.group_names = grouped ? names : NULL};
    cr_arena arena = {0};
    cr_warnings warnings = {.arena = &arena};
    cr_job job = {.data = &data, .arena = &arena, .warnings = &warnings};

    cr_warn_at(&job, CR_FEW_RECAPTURES, places, "odd");
    assert_string_equal(warnings.count == 0 ? "" : warnings.items[0].text, wanted);
    cr_arena_free(&arena);
}

static void occasions_are_listed_by_group(void **state)
{
    cr_places places = {0};

    (void)state;
    assert_words(false, &places, "");
    cr_places_add(&places, 0, 1);
    cr_places_add(&places, 0, 1);
    assert_words(false, &places, "occasion 2: odd");
    cr_places_add(&places, 0, 2);
    cr_places_add(&places, 1, 2);
    assert_words(true, &places, "occasions 2, 3 of group F and occasion 3 of group M: odd");
}

static void whole_groups_are_named_only_where_there_are_groups(void **state)
{
    cr_places places = {0};

    (void)state;
    cr_places_add(&places, 0, CR_NONE);
    assert_words(false, &places, "odd");
    cr_places_add(&places, 1, CR_NONE);
    assert_words(true, &places, "group F and group M: odd");
}

static void a_long_list_is_cut_short(void **state)
{
    cr_places places = {0};

    (void)state;
    for (size_t i = 0; i < 100; i++) {
        cr_places_add(&places, 0, i);
    }
    assert_words(false, &places, "occasions 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12 and 88 more: odd");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(occasions_are_listed_by_group),
        cmocka_unit_test(whole_groups_are_named_only_where_there_are_groups),
        cmocka_unit_test(a_long_list_is_cut_short),
    };
    return RUN_TESTS(tests);
}
