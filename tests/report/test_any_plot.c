/* What holds of every plot and report, whatever a stored result may contain. */
#include <float.h>

#include "numeric/random.h"
#include "report/document.h"

/* Each table that a plot reads, with its columns. */
static const char *const tables[][2] = {
    {"estimates", "name occasion group class cohort state to estimate se lower upper status"},
    {"model_estimates", "fit name occasion group estimate lower upper status"},
    {"models", "fit weight delta"},
    {"captures", "group occasion label caught recaptured"},
    {"profile", "name occasion group value loglik"},
    {"posterior", "group N probability"},
    {"draws", "group chain draw N p[1] p[2]"},
    {"effects", "name group occasion covariate value estimate lower upper status"},
    {"predictions", "name group occasion covariate value estimate lower upper status"},
    {"residuals", "group cohort occasion observed expected residual"},
    {"trials", "value cv cv_se"},
    {"replicates", "scenario fit name occasion truth estimate used"},
    {"scenarios", "scenario population size"},
    {"truth", "occasion N M B"},
    {"citations", "method assumptions reference"},
    {"info", "fit target vary level profile_drop wanted_cv value estimates_at assumptions"},
};

static size_t below(cr_random *random, size_t count)
{
    return (size_t)(cr_random_uniform(random) * (double)count);
}

static bool is_among(cr_arena *arena, const char *word, const char *words)
{
    return strstr(words, cr_format(arena, " %s ", word)) != NULL;
}

static const char *random_text(cr_random *random, cr_arena *arena, const char *column, bool odd)
{
    static const char *const names[] = {"N", "phi", "p", "B"};
    static const char *const statuses[] = {"ok", "ok", "ok", "fixed", "boundary", "confounded", "undefined"};
    static const char *const oddities[] = {
        NULL, "", "<b>&\"", "]]></svg><b>", "\x01\xFF\xC3", "\xEF\xBF\xBF", "%s%n", "\xE5\x8C\x97\xE6\xB5\xB7 \xCC\x81",
    };

    if (odd) {
        const size_t i = below(random, CR_COUNT(oddities) + 1);
        return i < CR_COUNT(oddities) ? oddities[i] : cr_format(arena, "%0500d", 7);
    }
    return cr_same(column, "name")     ? names[below(random, CR_COUNT(names))]
           : cr_same(column, "status") ? statuses[below(random, CR_COUNT(statuses))]
                                       : names[below(random, 2)];
}

static double random_number(cr_random *random, bool whole, bool odd)
{
    static const double oddities[] = {NAN, INFINITY, -INFINITY, 0, -1, 0.5, 1e-320, 1e-30, 1e17, DBL_MAX, -DBL_MAX};

    if (odd) {
        return oddities[below(random, CR_COUNT(oddities))];
    }
    return whole ? (double)below(random, 4) + 1 : 20 * cr_random_uniform(random);
}

/* `oddness` is the share of cells with an odd value; fewer columns are missing or of the wrong type. */
static caprecap_result *random_result(uint64_t seed, double oddness, size_t rows)
{
    caprecap_result *result = cr_result_new("fit");
    cr_arena *arena = &result->arena;
    cr_random random = cr_random_stream(seed, 0);

    for (size_t t = 0; t < CR_COUNT(tables); t++) {
        const cr_list columns = cr_split(arena, tables[t][1], " ");
        caprecap_table *table = cr_result_table(result, tables[t][0]);
        if (cr_same(table->name, "draws") && seed % 2 == 0) {
            continue; /* Draws take the place of the table "posterior". */
        }
        for (size_t c = 0; c < columns.count; c++) {
            const bool text =
                is_among(arena, columns.items[c],
                         " name group class state to status fit label covariate population method assumptions "
                         "reference target vary estimates_at ");
            const double chance = cr_random_uniform(&random);
            if (chance >= oddness / 8) {
                cr_table_declare(table, columns.items[c],
                                 text == (chance >= oddness / 4) ? CAPRECAP_TYPE_TEXT : CAPRECAP_TYPE_NUMBER);
            }
        }
        for (size_t row = 0; row < (table == result->info ? 1 : rows); row++) {
            cr_table_add_row(table == result->info ? NULL : table);
            for (size_t c = 0; c < table->column_count; c++) {
                const char *name = table->columns[c].name;
                const bool odd = cr_random_uniform(&random) < oddness;
                const bool whole = is_among(arena, name, " occasion cohort scenario chain ");
                cr_set_text(table, name, random_text(&random, arena, name, odd));
                cr_set_number(table, name, random_number(&random, whole, odd));
            }
        }
    }
    return result;
}

static void assert_path_within(const char *path, double width, double height)
{
    for (const char *at = strpbrk(path, "MLHV"); at != NULL; at = strpbrk(at + 1, "MLHV")) {
        const double x = *at == 'V' ? 0 : number_at(at + 1);
        const double y = *at == 'H' ? 0 : *at == 'V' ? number_at(at + 1) : number_at(strchr(at, ' ') + 1);
        if (!(x >= 0 && x <= width && y >= 0 && y <= height)) {
            fail_msg("a path leaves the picture at '%.40s'", at);
        }
    }
}

static void every_plot_is_well_formed_and_within_its_frame(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 150; seed++) {
        caprecap_result *result = random_result(seed, (double)(seed % 5) / 5, 1 + seed % 23);
        for (size_t n = 0; caprecap_result_plot_name(result, n) != NULL; n++) {
            document plot = plot_of(result, caprecap_result_plot_name(result, n));
            for (size_t i = 1; i < plot.count; i++) {
                assert_true(is_among(&plot.arena, plot.at[i].tag, " title desc rect g path text "));
                assert_path_within(attribute(&plot.at[i], "d"), number_at(attribute(plot.at, "width")),
                                   number_at(attribute(plot.at, "height")));
            }
            cr_arena_free(&plot.arena);
        }
        if (seed % 7 == 0) {
            document report = report_of(result, "</pre><b>");
            assert_int_equal(count_of(&report, "b", ""), 0);
            cr_arena_free(&report.arena);
        }
        caprecap_result_free(result);
    }
}

static void a_plot_stays_small_however_many_rows_there_are(void **state)
{
    caprecap_result *result = random_result(1, 0.01, 2000);

    (void)state;
    for (size_t n = 0; caprecap_result_plot_name(result, n) != NULL; n++) {
        char *svg = NULL;
        assert_int_equal(caprecap_result_to_svg(result, caprecap_result_plot_name(result, n), &svg, NULL), CAPRECAP_OK);
        assert_in_range(strlen(svg), 1000, 1000000);
        caprecap_text_free(svg);
    }
    caprecap_result_free(result);
}

typedef struct drawing {
    const caprecap_result *result;
    const char *name;
} drawing;

static caprecap_status attempt_plot(void *context, caprecap_error **error)
{
    const drawing *wanted = context;
    char *svg = NULL;
    const caprecap_status status = caprecap_result_to_svg(wanted->result, wanted->name, &svg, error);

    assert_true((status == CAPRECAP_OK) == (svg != NULL));
    caprecap_text_free(svg);
    return status;
}

static void every_plot_reports_every_failed_allocation(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 2; seed++) {
        caprecap_result *result = random_result(seed, 0, 4);
        size_t n = 0;
        for (; caprecap_result_plot_name(result, n) != NULL; n++) {
            assert_survives_failed_allocations(attempt_plot, &(drawing){result, caprecap_result_plot_name(result, n)},
                                               CAPRECAP_OK);
        }
        assert_true(n >= 10);
        caprecap_result_free(result);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_plot_is_well_formed_and_within_its_frame),
        cmocka_unit_test(a_plot_stays_small_however_many_rows_there_are),
        cmocka_unit_test(every_plot_reports_every_failed_allocation),
    };

    return RUN_TESTS(tests);
}
