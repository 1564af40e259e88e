/* The picture of moves between states. */
#include "core/quantity.h"
#include "report/document.h"

static const char *const names[] = {"<b>&\"", "2", "Marsh"};

/* Each move's chance is (1 + from + 2 to) / 100 on the first occasion, and changes by `drift` on each later one. */
static caprecap_result *moves_among(size_t states, size_t occasions, double drift, cr_timing timing)
{
    caprecap_result *result = cr_result_new("fit");

    cr_add_meaning(result, (cr_meaning){.name = "hop", .scale = CR_PROBABILITY, .timing = timing});
    for (size_t row = 0; row < states * states * occasions; row++) {
        const size_t places[] = {row / occasions / states, row / occasions % states};
        const double value = (double)(1 + places[0] + 2 * places[1]) / 100 + drift * (double)(row % occasions);
        caprecap_table *table = cr_result_add_row(result, "estimates");
        cr_row_keys keys = cr_no_keys();
        for (size_t i = 0; i < 2; i++) {
            keys.text[CR_STATE + i] =
                places[i] < CR_COUNT(names) ? names[places[i]] : cr_format(&result->arena, "S%zu", places[i]);
        }
        keys.number[CR_OCCASION] = (double)(row % occasions + 1);
        cr_set_keys(table, "hop", &keys);
        cr_set_number(table, "estimate", value);
        cr_set_number(table, "lower", value - 0.01);
        cr_set_number(table, "upper", value + 0.01);
        cr_set_text(table, "status", "ok");
    }
    return result;
}

static document picture_of(size_t states, size_t occasions, double drift)
{
    caprecap_result *result = moves_among(states, occasions, drift, CR_OVER_INTERVAL);
    const document plot = plot_of(result, "movement");

    caprecap_result_free(result);
    return plot;
}

/* How far, across the picture, the arrowhead of a move is from a state's name. */
static double miss(const document *plot, const char *move, const char *state)
{
    const element *head = &plot->at[place_of(plot, "title", move) + 2];
    return fabs(number_at(strpbrk(attribute(head, "d"), "ML") + 1) -
                number_at(attribute(&plot->at[place_of(plot, "text", state)], "x")));
}

static double width_of(const document *plot, const char *move)
{
    return number_at(attribute(&plot->at[place_of(plot, "title", move) + 1], "stroke-width"));
}

static void arrows_point_the_right_way_and_carry_their_numbers(void **state)
{
    document plot = picture_of(3, 4, 0);

    (void)state;
    assert_true(miss(&plot, "Marsh to <b>&\"", names[0]) < miss(&plot, "Marsh to <b>&\"", "Marsh"));
    assert_true(miss(&plot, "<b>&\" to Marsh", names[0]) > miss(&plot, "<b>&\" to Marsh", "Marsh"));
    assert_true(width_of(&plot, "2 to Marsh") > width_of(&plot, "2 to <b>"));
    assert_int_equal(count_of(&plot, "text", "0.05-0.07"), 1); /* From 2 to Marsh. */
    assert_int_equal(count_of(&plot, "text", "stays 0.07"), 1);
    assert_int_equal(count_of(&plot, "b", ""), 0);
    cr_arena_free(&plot.arena);
}

static void each_interval_has_a_panel_if_they_differ(void **state)
{
    document plot = picture_of(2, 4, 0.1);

    (void)state;
    assert_int_equal(count_of(&plot, "text", "occasion "), 4);
    assert_int_equal(count_of(&plot, "text", "stays 0.34"), 1);
    cr_arena_free(&plot.arena);
}

static void every_move_has_its_number_however_many_states(void **state)
{
    (void)state;
    for (size_t states = 2; states <= 16; states++) {
        document plot = picture_of(states, 1, 0);
        assert_true(count_of(&plot, "text", "0.") + count_of(&plot, "text", "stays") >=
                    (states <= 12 ? 2 : 1) * states * states);
        cr_arena_free(&plot.arena);
    }
}

static void what_happens_at_an_occasion_is_no_move(void **state)
{
    caprecap_result *result = moves_among(2, 2, 0, CR_AT_OCCASION);

    (void)state;
    assert_null(caprecap_result_plot_name(result, 1));
    caprecap_result_free(result);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(arrows_point_the_right_way_and_carry_their_numbers),
        cmocka_unit_test(each_interval_has_a_panel_if_they_differ),
        cmocka_unit_test(every_move_has_its_number_however_many_states),
        cmocka_unit_test(what_happens_at_an_occasion_is_no_move),
    };
    return RUN_TESTS(tests);
}
