/* Plots are read back as a person reads them: a mark's value is found from the labels on its panel's axes. */
#include "report/document.h"

typedef struct pixel {
    double x;
    double y;
} pixel;

/* The start of a path, or with `nth`, a later one of the points that it gives in full. False past the last. */
static bool find_pixel(const element *path, size_t nth, pixel *found)
{
    const char *at = strpbrk(attribute(path, "d"), "ML");

    for (; at != NULL && nth > 0; nth--) {
        at = strpbrk(at + 1, "ML");
    }
    if (at != NULL) {
        *found = (pixel){number_at(at + 1), number_at(strchr(at, ' ') + 1)};
    }
    return at != NULL;
}

static pixel pixel_of(const element *path, size_t nth)
{
    pixel found = {NAN, NAN};

    assert_true(find_pixel(path, nth, &found));
    return found;
}

/* What a pixel stands for on the axis "x" or "y" of the panel that holds an element, by its first and last ticks. */
static double reading(const document *plot, size_t place, const char *axis, double at)
{
    double pixels[2] = {NAN, NAN};
    double values[2] = {NAN, NAN};

    while (strcmp(attribute(&plot->at[place], "data-axis"), axis) != 0) {
        assert_true(place-- > 0);
    }
    for (size_t i = place + 1; i < plot->at[place].end; i++) {
        if (matches(&plot->at[i], "text", "")) {
            const pixel tick = pixel_of(&plot->at[i - 1], 0);
            const bool later = !isnan(values[0]);
            pixels[later] = *axis == 'x' ? tick.x : tick.y;
            values[later] = number_at(plot->at[i].text);
        }
    }
    return values[0] + (at - pixels[0]) * (values[1] - values[0]) / (pixels[1] - pixels[0]);
}

static pixel value_of(const document *plot, size_t place, size_t nth)
{
    const pixel at = pixel_of(&plot->at[place], nth);
    return (pixel){reading(plot, place, "x", at.x), reading(plot, place, "y", at.y)};
}

/* The far corner of a box, whose near one is value_of(). */
static pixel corner_of(const document *plot, size_t place)
{
    const char *path = attribute(&plot->at[place], "d");
    return (pixel){reading(plot, place, "x", number_at(strchr(path, 'H') + 1)),
                   reading(plot, place, "y", number_at(strchr(path, 'V') + 1))};
}

/* The last path with this value of an attribute. */
static size_t last_path(const document *plot, const char *name, const char *value)
{
    size_t place = plot->count - 1;

    while (strcmp(attribute(&plot->at[place], name), value) != 0) {
        assert_true(place-- > 0);
    }
    return place;
}

static cr_estimate between(double lower, double value, double upper)
{
    return (cr_estimate){value, 1, lower, upper, CR_OK, NULL};
}

/* Frees the result. */
static document plot_once(caprecap_result *result, const char *name)
{
    const document plot = plot_of(result, name);

    caprecap_result_free(result);
    return plot;
}

static caprecap_result *result_from(const char *content, const char *line)
{
    caprecap_dataset *data = data_from(content, NULL);
    caprecap_result *result = fit_of(data, line);

    caprecap_dataset_free(data);
    return result;
}

static const char tally[] = "occasion,caught,recaptured\n1,30,0\n2,25,8\n3,40,19\n";

static void estimates_and_limits_stand_at_their_values(void **state)
{
    static const size_t lengths[] = {3, 60};

    (void)state;
    for (size_t k = 0; k < CR_COUNT(lengths); k++) {
        caprecap_result *result = cr_result_new("fit");
        for (size_t j = 1; j <= lengths[k]; j++) {
            const double N = 500 + 200 * sin((double)j);
            cr_add_estimate(result, "N", j, NULL, between(N - 50, N, N + 120));
        }
        document plot = plot_once(result, "estimates");
        for (size_t j = 1; j <= lengths[k]; j++) {
            const size_t tip = place_of(&plot, "title", cr_format(&plot.arena, "occasion %zu:", j));
            const double N = 500 + 200 * sin((double)j);
            assert_near(value_of(&plot, tip + 1, 1).y, N - 50, 1);
            assert_near(value_of(&plot, tip + 2, 1).y, N + 120, 1);
            assert_near(value_of(&plot, tip + 3, 0).y, N, 1);
            assert_near(value_of(&plot, tip + 3, 0).x, (double)j, 0.03);
        }
        cr_arena_free(&plot.arena);
    }
}

static void a_constant_is_drawn_once_with_its_numbers(void **state)
{
    caprecap_result *result = cr_result_new("fit");

    (void)state;
    for (size_t j = 1; j <= 5; j++) {
        cr_add_estimate(result, "phi", j, "male", between(0.5, 0.6, 0.7));
        cr_add_estimate(result, "phi", j, "female", between(0.7, 0.8, 0.9));
        cr_add_estimate(result, "p", j, "male", between(0.2, 0.3, 0.4));
        cr_add_estimate(result, "p", j, "female", between(0.2, 0.3, j == 5 ? 0.41 : 0.4));
    }
    document plot = plot_once(result, NULL);
    const size_t marker = place_of(&plot, "title", "female: 0.800 (0.700 to 0.900)") + 3;
    assert_near(reading(&plot, marker, "x", pixel_of(&plot.at[marker], 0).x), 0.8, 0.001);
    assert_int_equal(count_of(&plot, "text", "Survival (phi), the same for each occasion"), 1);
    assert_int_equal(count_of(&plot, "text", "Capture probability (p), the same"), 0);
    assert_int_equal(count_of(&plot, "title", "female, occasion"), 5);
    cr_arena_free(&plot.arena);
}

static void doubtful_estimates_are_marked_and_explained(void **state)
{
    static const char *const keys[] = {"undefined", "confounded",      "hollow: on a boundary", "fixed",
                                       "pale: no",  "no finite limit", "goes beyond the axis"};
    const cr_estimate estimates[] = {
        cr_undefined("none"),  cr_confounded("both"),     cr_boundary(40, "edge"), cr_fixed(50),
        cr_estimated(55, NAN), between(30, 45, INFINITY), between(35, 60, 1e9),    between(40, 50, 60),
        between(42, 52, 62),   between(44, 54, 64),
    };
    caprecap_result *result = cr_result_new("fit");

    (void)state;
    for (size_t j = 0; j < CR_COUNT(estimates); j++) {
        cr_add_estimate(result, "N", j + 1, NULL, estimates[j]);
    }
    document plot = plot_once(result, NULL);
    for (size_t i = 0; i < CR_COUNT(keys); i++) {
        assert_int_equal(count_of(&plot, "text", keys[i]), 1);
    }
    const size_t cross = place_of(&plot, "title", "occasion 1: undefined") + 1;
    assert_true(value_of(&plot, cross, 0).y < 0); /* It cannot be taken for an estimate of 0. */
    assert_string_equal(attribute(&plot.at[place_of(&plot, "title", "occasion 3: 40") + 1], "fill"), "#FFFFFF");
    assert_true(value_of(&plot, place_of(&plot, "title", "occasion 7:") + 2, 1).y <
                500); /* Nor is the rest flattened. */
    cr_arena_free(&plot.arena);
}

static document plot_of_groups(size_t count)
{
    caprecap_result *result = cr_result_new("fit");

    for (size_t g = 1; g <= count; g++) {
        for (size_t j = 1; j <= 3; j++) {
            const double N = (double)(10 * g + j);
            cr_add_estimate(result, "N", j, cr_format(&result->arena, "site %zu", g), between(N - 1, N, N + 1));
        }
    }
    return plot_once(result, NULL);
}

static void groups_differ_in_both_colour_and_shape(void **state)
{
    document plot = plot_of_groups(7);
    const element *markers[7];

    (void)state;
    for (size_t g = 0; g < 7; g++) {
        markers[g] = &plot.at[place_of(&plot, "title", cr_format(&plot.arena, "site %zu, occasion 2", g + 1)) + 3];
        const element *key = &plot.at[place_of(&plot, "text", cr_format(&plot.arena, "site %zu", g + 1)) - 1];
        assert_string_equal(attribute(key, "fill"), attribute(markers[g], "fill"));
        for (size_t other = 0; other < g; other++) {
            assert_string_not_equal(attribute(markers[g], "fill"), attribute(markers[other], "fill"));
            assert_string_not_equal(strchr(attribute(markers[g], "d"), 'm'),
                                    strchr(attribute(markers[other], "d"), 'm'));
        }
    }
    cr_arena_free(&plot.arena);
}

static void many_groups_get_a_panel_each_and_a_note_counts_the_rest(void **state)
{
    document plot = plot_of_groups(50);

    (void)state;
    assert_int_equal(count_of(&plot, "text", "N: site "), 36);
    assert_int_equal(count_of(&plot, "text", "Only the first 36 of 50 panels"), 1);
    cr_arena_free(&plot.arena);
}

static void captures_are_stacked_and_accumulated(void **state)
{
    document plot = plot_once(result_from(tally, "schnabel"), "captures");
    const size_t bar = place_of(&plot, "title", "occasion 3: 21 new, 19 recaptured");

    (void)state;
    assert_near(value_of(&plot, bar + 1, 0).y, 0, 0.1);
    assert_near(corner_of(&plot, bar + 1).y, 21, 0.1);
    assert_near(corner_of(&plot, bar + 2).y, 40, 0.1);
    assert_near(value_of(&plot, place_of(&plot, "title", "by occasion 3") + 1, 0).y, 30 + 17 + 21, 0.1);
    cr_arena_free(&plot.arena);
}

/* Half of 3.841, the 95% point of chi-square on one degree of freedom. */
static void a_profile_crosses_the_dashed_line_at_the_limits(void **state)
{
    caprecap_result *result = result_from(tally, "closed --ci profile");
    const cr_estimate N = estimate_of(result, "N", 0);
    document plot = plot_once(result, "profile");
    const size_t curve = last_path(&plot, "stroke-width", "2");
    size_t crossings = 0;
    pixel unused;

    (void)state;
    assert_near(value_of(&plot, last_path(&plot, "stroke-dasharray", "4 3"), 0).y, -1.92, 0.01);
    for (size_t i = 1; find_pixel(&plot.at[curve], i, &unused); i++) {
        const pixel a = value_of(&plot, curve, i - 1);
        const pixel b = value_of(&plot, curve, i);
        if ((a.y > -1.92) != (b.y > -1.92)) {
            assert_near(a.x + (b.x - a.x) * (-1.92 - a.y) / (b.y - a.y), crossings++ == 0 ? N.lower : N.upper, 0.2);
        }
    }
    assert_int_equal(crossings, 2);
    cr_arena_free(&plot.arena);
}

static void a_posterior_is_shaded_between_its_limits(void **state)
{
    caprecap_result *result = result_from(tally, "bayes-closed");
    const cr_estimate N = estimate_of(result, "N", 0);
    const double median = estimate_of(result, "N_median", 0).value;
    document plot = plot_once(result, "posterior");
    const size_t shade = last_path(&plot, "fill-opacity", "0.3");
    const size_t curve = last_path(&plot, "stroke-width", "2");
    double total = 0;
    pixel unused;

    (void)state;
    assert_near(value_of(&plot, shade, 0).x, N.lower, 0.05);
    assert_near(value_of(&plot, shade, (size_t)(N.upper - N.lower)).x, N.upper, 0.05);
    assert_near(value_of(&plot, last_path(&plot, "stroke-dasharray", "4 3"), 0).x, median, 0.05);
    for (size_t i = 0; find_pixel(&plot.at[curve], i, &unused); i++) {
        total += value_of(&plot, curve, i).y;
    }
    assert_near(total, 1, 0.01);
    cr_arena_free(&plot.arena);
}

static void draws_give_a_histogram_and_a_trace_for_each_chain(void **state)
{
    caprecap_result *result = cr_result_new("fit");
    double total = 0;

    (void)state;
    for (int chain = 1; chain <= 2; chain++) {
        for (int draw = 1; draw <= 50; draw++) {
            caprecap_table *table = cr_result_add_row(result, "draws");
            cr_set_integer(table, "chain", chain);
            cr_set_integer(table, "draw", 10 * draw);
            cr_set_number(table, "phi[1]", 0.3 * chain + 0.1 * sin(draw));
        }
    }
    document plot = plot_once(result, "posterior");
    const size_t trace = last_path(&plot, "stroke-width", "0.6");
    for (size_t i = 0; i < 50; i++) {
        assert_near(value_of(&plot, trace, i).x, 10 * ((double)i + 1), 0.5);
        assert_near(value_of(&plot, trace, i).y, 0.6 + 0.1 * sin((double)i + 1), 0.002);
    }
    for (size_t i = 0; i < plot.count; i++) {
        total += cr_same(attribute(&plot.at[i], "stroke-width"), "0.5") ? corner_of(&plot, i).y : 0;
    }
    assert_near(total, 1, 0.01);
    assert_int_equal(count_of(&plot, "text", "Survival (phi[1])"), 1);
    cr_arena_free(&plot.arena);
}

static void an_effect_follows_its_covariate(void **state)
{
    caprecap_result *result = cr_result_new("fit");

    (void)state;
    for (int mass = 10; mass <= 30; mass++) {
        caprecap_table *table = cr_result_add_row(result, "effects");
        cr_set_text(table, "name", "phi");
        cr_set_text(table, "covariate", "mass");
        cr_set_number(table, "value", mass);
        cr_set_estimate(table, between(mass / 50.0, mass / 40.0, mass / 35.0));
    }
    cr_set_text(result->info, "estimates_at", "mass=20;sex=female");
    document plot = plot_once(result, "effects");
    const size_t band = last_path(&plot, "fill-opacity", "0.2");
    assert_near(value_of(&plot, band + 1, 10).x, 20, 0.02);
    assert_near(value_of(&plot, band + 1, 10).y, 20 / 40.0, 0.002);
    assert_near(value_of(&plot, band, 0).y, 10 / 35.0, 0.002);
    assert_near(value_of(&plot, band, 21).y, 30 / 50.0, 0.002);
    assert_int_equal(count_of(&plot, "text", "mass"), 1);
    assert_int_equal(count_of(&plot, "text", "The effect of mass is drawn for sex=female."), 1);
    cr_arena_free(&plot.arena);
}

static void the_levels_of_a_factor_stand_side_by_side(void **state)
{
    caprecap_result *result = cr_result_new("fit");

    (void)state;
    cr_set_text(result->info, "estimates_at", "mass=20;sex=female");
    for (int male = 0; male <= 1; male++) {
        caprecap_table *table = cr_result_add_row(result, "predictions");
        cr_set_text(table, "name", "phi");
        cr_set_text(table, "covariate", "sex");
        cr_set_text(table, "at", male ? "sex=male" : "sex=female");
        cr_set_estimate(table, between(0.5, male ? 0.6 : 0.8, 0.9));
    }
    document plot = plot_once(result, "effects");
    const size_t marker = place_of(&plot, "title", "sex=male: ") + 3;
    assert_near(reading(&plot, marker, "x", pixel_of(&plot.at[marker], 0).x), 0.6, 0.002);
    assert_int_equal(count_of(&plot, "title", "sex=female: 0.8"), 1);
    assert_int_equal(count_of(&plot, "text", "The effect of sex is drawn for mass=20."), 1);
    cr_arena_free(&plot.arena);
}

static void observed_recaptures_stand_against_the_expected(void **state)
{
    caprecap_result *result = result_from(
        "occasion,caught,released,r2,r3,r4\n1,100,100,30,12,9\n2,110,80,,25,11\n3,90,53,,,17\n4,95,0,,,\n", "batch");
    const double expected = cr_get_number(caprecap_result_table(result, "residuals"), "expected", 0);
    document plot = plot_once(result, "residuals");
    const pixel point = value_of(&plot, place_of(&plot, "title", "cohort 1, occasion 2: 30 observed") + 1, 0);

    (void)state;
    assert_near(point.x, expected, 0.05);
    assert_near(point.y, 30, 0.05);
    cr_arena_free(&plot.arena);
}

static void models_have_their_weights_and_sizes_side_by_side(void **state)
{
    caprecap_dataset *data = data_from(tally, NULL);
    caprecap_result *fits[] = {fit_of(data, "closed"), fit_of(data, "closed --model Mt")};
    caprecap_result *result = NULL;

    (void)state;
    assert_int_equal(caprecap_compare_fits(2, (const caprecap_result *const *)fits, &result, NULL), CAPRECAP_OK);
    const double weight = cr_get_number(caprecap_result_table(result, "models"), "weight", 1);
    document plot = plot_once(result, NULL);
    const size_t marker = place_of(&plot, "title", "closed --model Mt:") + 3;
    const size_t bar = last_path(&plot, "fill", "#555555");
    assert_near(reading(&plot, marker, "x", pixel_of(&plot.at[marker], 0).x), estimate_of(fits[1], "N", 0).value, 0.05);
    assert_near(reading(&plot, bar, "x", number_at(strchr(attribute(&plot.at[bar], "d"), 'H') + 1)), weight, 0.001);
    assert_int_equal(count_of(&plot, "title", "average:"), 1);
    cr_arena_free(&plot.arena);
    caprecap_result_free(fits[0]);
    caprecap_result_free(fits[1]);
    caprecap_dataset_free(data);
}

/* By hand: the nine that are used have the quartiles 30, 50 and 70, and 140 is more than 1.5 * 40 above 70. */
static void a_box_has_tukeys_five_numbers(void **state)
{
    static const double estimates[] = {50, 10, 140, 30, 70, 20, 60, 40, 80, 999, 999, 999};
    caprecap_result *result = cr_result_new("study");

    (void)state;
    for (size_t i = 0; i < CR_COUNT(estimates); i++) {
        caprecap_table *table = cr_result_add_row(result, "replicates");
        cr_set_integer(table, "scenario", 1);
        cr_set_text(table, "fit", "closed");
        cr_set_text(table, "name", "N");
        cr_set_number(table, "truth", 45);
        cr_set_number(table, "estimate", estimates[i]);
        cr_set_boolean(table, "used", estimates[i] != 999);
    }
    document plot = plot_once(result, "boxes-N");
    const size_t tip = place_of(&plot, "title", "closed: median 50, truth 45; 9 drawn, 3 left out");
    const struct {
        size_t place;
        size_t nth;
        double value;
    } marks[] = {{tip + 1, 0, 30}, {tip + 1, 1, 10},  {tip + 2, 0, 70},        {tip + 2, 1, 80},
                 {tip + 4, 0, 50}, {tip + 5, 0, 140}, {tip + 6, 0, 500 / 9.0}, {tip + 8, 0, 45}};
    for (size_t i = 0; i < CR_COUNT(marks); i++) {
        assert_near(reading(&plot, tip, "y", pixel_of(&plot.at[marks[i].place], marks[i].nth).y), marks[i].value, 0.1);
    }
    assert_int_equal(count_of(&plot, "text", "3 of 12 estimates are left out"), 1);
    cr_arena_free(&plot.arena);
}

static void assert_refused(const caprecap_result *result, const char *name, const char *words)
{
    caprecap_error *error = NULL;
    char *svg = NULL;

    assert_int_equal(caprecap_result_to_svg(result, name, &svg, &error), CAPRECAP_ERROR_USAGE);
    assert_null(svg);
    assert_contains(caprecap_error_message(error), words);
    caprecap_error_free(error);
}

static void a_plot_that_a_result_lacks_is_refused_with_a_remedy(void **state)
{
    caprecap_result *result = result_from(tally, "schnabel");
    caprecap_result *empty = cr_result_new("fit");

    (void)state;
    assert_string_equal(caprecap_result_plot_name(result, 0), "estimates");
    assert_string_equal(caprecap_result_plot_name(result, 1), "captures");
    assert_null(caprecap_result_plot_name(result, 2));
    assert_null(caprecap_result_plot_name(NULL, 0));
    assert_refused(result, "estimate", "did you mean 'estimates'");
    assert_refused(result, "profile", "needs --ci profile, and it has: estimates, captures");
    assert_refused(empty, NULL, "it has only tables");
    assert_refused(NULL, NULL, "result");
    assert_int_equal(caprecap_result_to_svg(result, NULL, NULL, NULL), CAPRECAP_ERROR_USAGE);
    caprecap_result_free(result);
    caprecap_result_free(empty);
}

static void a_limit_without_end_has_room_for_its_dashes(void **state)
{
    caprecap_result *result = result_from("occasion,caught,recaptured\n1,100,0\n2,80,0\n", "petersen");
    const double lower = estimate_of(result, "N", 0).lower;
    document plot = plot_once(result, "estimates");
    const size_t dashes = last_path(&plot, "stroke-dasharray", "4 3");

    (void)state;
    assert_near(value_of(&plot, dashes, 0).x, lower, 1);
    assert_true(pixel_of(&plot.at[dashes], 1).x - pixel_of(&plot.at[dashes], 0).x > 50);
    cr_arena_free(&plot.arena);
}

static void a_fit_that_did_not_converge_says_so_in_its_plot(void **state)
{
    caprecap_result *result = result_from(tally, "closed");

    (void)state;
    cr_set_boolean(result->info, "converged", false);
    document plot = plot_once(result, "estimates");
    assert_int_equal(count_of(&plot, "text", "DID NOT CONVERGE: closed"), 1);
    cr_arena_free(&plot.arena);
}

/* Survival is 0.5 just after marking and 0.8 later, in each of more cohorts than there are colours. */
static void add_survival_by_age(caprecap_result *result, const char *name, const char *fit)
{
    for (int cohort = 1; cohort <= 9; cohort++) {
        for (int occasion = cohort; occasion <= 9; occasion++) {
            caprecap_table *table = cr_result_add_row(result, name);
            cr_set_text(table, "name", "phi");
            cr_set_integer(table, "occasion", occasion);
            cr_set_integer(table, "cohort", cohort);
            cr_set_estimate(table, between(0.4, occasion == cohort ? 0.5 : 0.8, 0.9));
            if (fit != NULL) {
                cr_set_text(table, "fit", fit);
            }
        }
    }
}

static void what_depends_only_on_age_is_drawn_against_it(void **state)
{
    caprecap_result *result = cr_result_new("fit");

    (void)state;
    add_survival_by_age(result, "estimates", NULL);
    document plot = plot_once(result, "estimates");
    assert_int_equal(count_of(&plot, "title", "since marking"), 9);
    for (int age = 0; age < 9; age++) {
        const size_t tip = place_of(&plot, "title", cr_format(&plot.arena, "since marking %d:", age));
        assert_near(value_of(&plot, tip + 3, 0).x, age, 0.02);
        assert_near(value_of(&plot, tip + 3, 0).y, age == 0 ? 0.5 : 0.8, 0.002);
    }
    cr_arena_free(&plot.arena);
}

static void models_with_and_without_cohorts_share_a_panel(void **state)
{
    caprecap_result *result = cr_result_new("comparison");

    (void)state;
    cr_set_text(cr_result_add_row(result, "models"), "fit", "aged");
    cr_set_text(cr_result_add_row(result, "models"), "fit", "plain");
    add_survival_by_age(result, "model_estimates", "aged");
    caprecap_table *table = cr_result_add_row(result, "model_estimates");
    cr_set_text(table, "fit", "plain");
    cr_set_text(table, "name", "phi");
    cr_set_integer(table, "occasion", 1);
    cr_set_estimate(table, between(0.6, 0.7, 0.8));
    cr_table_add_row(table); /* A group that has no first cohort. */
    cr_set_row(table, table, 9);
    cr_set_text(table, "group", "late");
    document plot = plot_once(result, "models");
    assert_int_equal(count_of(&plot, "text", "Survival (phi)"), 2);
    assert_int_equal(count_of(&plot, "text", "Survival (phi): late"), 1);
    assert_int_equal(count_of(&plot, "title", "aged, occasion"), 10);
    assert_int_equal(count_of(&plot, "title", "plain, occasion 1"), 1);
    assert_int_equal(count_of(&plot, "text", "What depends on age or cohort"), 1);
    cr_arena_free(&plot.arena);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(estimates_and_limits_stand_at_their_values),
        cmocka_unit_test(a_constant_is_drawn_once_with_its_numbers),
        cmocka_unit_test(doubtful_estimates_are_marked_and_explained),
        cmocka_unit_test(groups_differ_in_both_colour_and_shape),
        cmocka_unit_test(many_groups_get_a_panel_each_and_a_note_counts_the_rest),
        cmocka_unit_test(captures_are_stacked_and_accumulated),
        cmocka_unit_test(a_profile_crosses_the_dashed_line_at_the_limits),
        cmocka_unit_test(a_posterior_is_shaded_between_its_limits),
        cmocka_unit_test(draws_give_a_histogram_and_a_trace_for_each_chain),
        cmocka_unit_test(an_effect_follows_its_covariate),
        cmocka_unit_test(the_levels_of_a_factor_stand_side_by_side),
        cmocka_unit_test(observed_recaptures_stand_against_the_expected),
        cmocka_unit_test(models_have_their_weights_and_sizes_side_by_side),
        cmocka_unit_test(a_box_has_tukeys_five_numbers),
        cmocka_unit_test(a_plot_that_a_result_lacks_is_refused_with_a_remedy),
        cmocka_unit_test(a_limit_without_end_has_room_for_its_dashes),
        cmocka_unit_test(a_fit_that_did_not_converge_says_so_in_its_plot),
        cmocka_unit_test(what_depends_only_on_age_is_drawn_against_it),
        cmocka_unit_test(models_with_and_without_cohorts_share_a_panel),
    };

    return RUN_TESTS(tests);
}
