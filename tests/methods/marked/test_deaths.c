/* The models of deaths and of tag loss, against likelihoods that are written out plainly, and against the truth behind
 * animals that are drawn one by one. Each parameter is ~Time+x, at unequal intervals, with losses and dots. */
#include <string.h>

#include "support/likelihood.h"

enum { K = 5, TERMS = 3, MOST_PARAMETERS = 4 };

static const double times[K + 1] = {0, 1, 3, 3.5, 4.5, 6};
#define PAIRS "--coding ldld --intervals 1,2,0.5,1,1.5"

typedef struct animal {
    char symbols[2 * K + 1];
    size_t first;
    size_t last; /* Seen alive. */
    size_t end;  /* The interval of its reported death, or K for none. Of a nest, its last check. */
    bool lost;
    double x;
} animal;

typedef double coefficients[MOST_PARAMETERS][TERMS];

/* A chance at an occasion, for a parameter whose trend starts at `origin`. */
static double chance(const double *beta, const animal *own, size_t i, size_t origin)
{
    return 1 / (1 + exp(-beta[0] - beta[1] * (times[i] - times[origin]) - beta[2] * own->x));
}

static double lasts(const double *beta, const animal *own, size_t i)
{
    return pow(chance(beta, own, i, 0), times[i + 1] - times[i]);
}

static bool happens(cr_random *random, double probability)
{
    return cr_random_uniform(random) < probability;
}

/* ---- Recoveries ---- */

static double recovery_rate(const coefficients b, const animal *own, size_t i, bool is_brownie)
{
    return chance(b[1], own, i, 0) * (is_brownie ? 1 : 1 - lasts(b[0], own, i));
}

static double recovered(const coefficients b, const animal *own, bool is_brownie)
{
    double alive = 1;
    double never = 1;

    for (size_t i = own->first; i < K && !own->lost; i++) {
        if (i == own->end) {
            return alive * recovery_rate(b, own, i, is_brownie);
        }
        never -= alive * recovery_rate(b, own, i, is_brownie);
        alive *= lasts(b[0], own, i);
    }
    return never;
}

static double seber(const coefficients b, const animal *own)
{
    return recovered(b, own, false);
}

static double brownie(const coefficients b, const animal *own)
{
    return recovered(b, own, true);
}

static void draw_recovery(const coefficients b, animal *own, cr_random *random,
                          double (*twin)(const coefficients, const animal *))
{
    double left = cr_random_uniform(random);

    own->symbols[2 * own->first] = '1';
    own->lost = happens(random, 0.02);
    for (own->end = own->lost ? K : own->first; own->end < K && (left -= twin(b, own)) > 0; own->end++) {
    }
    if (own->end < K) {
        own->symbols[2 * own->end + 1] = '1';
    }
}

static void draw_seber(const coefficients b, animal *own, cr_random *random)
{
    draw_recovery(b, own, random, seber);
}

static void draw_brownie(const coefficients b, animal *own, cr_random *random)
{
    draw_recovery(b, own, random, brownie);
}

/* ---- Live and dead: phi, p, r, fidelity ---- */

/* Of an animal that dies in one interval and leaves in another; K is never. */
static double path(const coefficients b, const animal *own, size_t dies, size_t leaves)
{
    const size_t stop = own->lost ? own->last : K;
    double product = 1;

    for (size_t i = own->first; i < stop && i < K; i++) {
        if (i == dies) {
            const double r = chance(b[2], own, i, 0);
            return product * (1 - lasts(b[0], own, i)) * (own->end == i ? r : 1 - r);
        }
        product *= lasts(b[0], own, i);
        if (i + 1 < K && i <= leaves) {
            product *= i == leaves ? 1 - lasts(b[3], own, i) : lasts(b[3], own, i);
        }
        if (i + 1 < K && i < leaves && own->symbols[2 * i + 2] != '.') {
            const double p = chance(b[1], own, i + 1, 1);
            product *= own->symbols[2 * i + 2] == '1' ? p : 1 - p;
        }
    }
    return product;
}

static double burnham(const coefficients b, const animal *own)
{
    double sum = 0;

    if (own->lost) {
        return path(b, own, K, K);
    }
    for (size_t dies = own->last; dies <= K; dies++) {
        for (size_t leaves = own->last; leaves <= K && (own->end == K || own->end == dies); leaves++) {
            sum += leaves == K || (leaves < dies && leaves + 1 < K) ? path(b, own, dies, leaves) : 0;
        }
    }
    return sum;
}

static void draw_burnham(const coefficients b, animal *own, cr_random *random)
{
    bool is_here = true;

    if (own->first + 2 < K && happens(random, 0.2)) {
        own->symbols[2 * own->first + 4] = '.';
    }
    for (size_t i = own->first; i < K; i++) {
        if (i == own->first || (is_here && own->symbols[2 * i] != '.' && happens(random, chance(b[1], own, i, 1)))) {
            own->symbols[2 * i] = '1';
            own->last = i;
            if ((own->lost = happens(random, 0.02))) {
                return;
            }
        }
        if (!happens(random, lasts(b[0], own, i))) {
            own->end = happens(random, chance(b[2], own, i, 0)) ? i : K;
            own->symbols[2 * i + 1] = own->end == i ? '1' : '0';
            return;
        }
        is_here &= happens(random, lasts(b[3], own, i));
    }
}

/* ---- Known fates ---- */

static double known_fate(const coefficients b, const animal *own)
{
    double product = 1;

    for (size_t i = 0; i < K; i++) {
        if (own->symbols[2 * i] == '1' && !(own->lost && i == own->last)) {
            product *= own->symbols[2 * i + 1] == '1' ? 1 - lasts(b[0], own, i) : lasts(b[0], own, i);
        }
    }
    return product;
}

static void draw_known_fate(const coefficients b, animal *own, cr_random *random)
{
    for (size_t i = own->first; i < K; i++) {
        const bool is_watched = i == own->first || happens(random, 0.7);
        if (is_watched) {
            own->symbols[2 * i] = '1';
            own->last = i;
        }
        if (is_watched && (own->lost = happens(random, 0.05))) {
            return;
        }
        if (!happens(random, lasts(b[0], own, i))) {
            own->symbols[2 * i + 1] = is_watched ? '1' : '0';
            return;
        }
    }
}

/* ---- Nests ---- */

static double nest(const coefficients b, const animal *own)
{
    double present = 1;
    double between = 1;

    for (size_t i = own->first; i < own->end && i < K; i++) {
        *(i < own->last ? &present : &between) *= lasts(b[0], own, i);
    }
    return present * (own->end > own->last ? 1 - between : 1);
}

static void draw_nest(const coefficients b, animal *own, cr_random *random)
{
    bool is_active = true;

    for (own->end = own->first; own->end < K && own->end == own->last;) {
        for (bool is_visited = false; own->end < K && !is_visited; own->end++) {
            is_active &= happens(random, lasts(b[0], own, own->end));
            is_visited = happens(random, 0.4);
        }
        own->last = is_active ? own->end : own->last;
    }
}

/* ---- Tags: phi, p, retention ---- */

/* Of an animal that has these tags, a bit for each, at an occasion. */
static double onward(const coefficients b, const animal *own, size_t i, unsigned tags, const char *names)
{
    const size_t stop = own->lost ? own->last : K - 1;
    double weights[4] = {0};
    double gone = 0;

    weights[tags] = 1;
    for (; i < stop && i + 1 < K; i++) {
        const double k = lasts(b[2], own, i);
        const double p = chance(b[1], own, i + 1, 1);
        const char seen = own->symbols[i + 1];
        double next[4] = {0};
        for (unsigned from = 1; from < 4; from++) {
            gone += weights[from] * (1 - lasts(b[0], own, i));
            for (unsigned kept = 0; kept < 4; kept++) {
                next[from & kept] +=
                    weights[from] * lasts(b[0], own, i) * (kept & 1 ? k : 1 - k) * (kept & 2 ? k : 1 - k);
            }
        }
        gone = seen == '0' ? gone + next[0] : 0;
        for (unsigned to = 1; to < 4; to++) {
            weights[to] = next[to] * (seen == '0' ? 1 - p : seen == names[to] ? p : 0);
        }
    }
    return gone + weights[1] + weights[2] + weights[3];
}

static double sides(const coefficients b, const animal *own)
{
    return onward(b, own, own->first, own->symbols[own->first] == '2' ? 3 : 1, "0LR2");
}

static double tag_counts(const coefficients b, const animal *own)
{
    return onward(b, own, own->first, own->symbols[own->first] == '2' ? 3 : 1, "0112");
}

static void draw_tags(const coefficients b, animal *own, cr_random *random, const char *names)
{
    unsigned tags = happens(random, 0.9) ? 3 : 1;

    own->symbols[K] = '\0';
    for (size_t i = own->first; i < K && tags != 0 && !own->lost; i++) {
        if (i == own->first || happens(random, chance(b[1], own, i, 1))) {
            own->symbols[i] = names[tags];
            own->last = i;
            own->lost = happens(random, 0.02);
        }
        tags &= happens(random, lasts(b[0], own, i)) ? 3U : 0U;
        tags &= happens(random, lasts(b[2], own, i)) ? 3U : 1U;
        tags &= happens(random, lasts(b[2], own, i)) ? 3U : 2U;
    }
}

static void draw_sides(const coefficients b, animal *own, cr_random *random)
{
    draw_tags(b, own, random, "0LR2");
}

static void draw_tag_counts(const coefficients b, animal *own, cr_random *random)
{
    draw_tags(b, own, random, "0112");
}

/* ---- The trials ---- */

typedef struct family {
    const char *line;
    const char *options;
    size_t parameters;
    coefficients truth;
    void (*draw)(const coefficients b, animal *own, cr_random *random);
    double (*twin)(const coefficients b, const animal *own);
} family;

#define PHI " --phi ~Time+x"
#define TAGGED "double-tag --p ~Time+x --retention ~Time+x" PHI
#define TAGS "--coding tags --intervals 1,2,0.5,1"

static const family families[] = {
    {"recovery --r ~Time+x" PHI, PAIRS, 2, {{0.5, 0.1, 0.3}, {-0.5, -0.1, 0.2}}, draw_seber, seber},
    {"recovery --recovery ~Time+x" PHI, PAIRS, 2, {{0.5, 0.1, 0.3}, {-2, -0.1, 0.2}}, draw_brownie, brownie},
    {"live-dead --p ~Time+x --r ~Time+x --fidelity ~Time+x" PHI,
     PAIRS,
     4,
     {{1, 0.1, 0.3}, {0.3, 0.1, -0.2}, {-0.3, -0.1, 0.2}, {1.2, 0.1, -0.2}},
     draw_burnham,
     burnham},
    {"known-fate" PHI, PAIRS, 1, {{1, 0.1, 0.3}}, draw_known_fate, known_fate},
    {"nest" PHI, "--intervals 1,2,0.5,1,1.5", 1, {{1.5, 0.1, 0.3}}, draw_nest, nest},
    {TAGGED, TAGS, 3, {{1, 0.1, 0.3}, {0.3, 0.1, -0.2}, {1.5, -0.1, 0.2}}, draw_sides, sides},
    {TAGGED, TAGS, 3, {{1, 0.1, 0.3}, {0.3, 0.1, -0.2}, {1.5, -0.1, 0.2}}, draw_tag_counts, tag_counts},
};

/* `loglik` receives the twin's at these coefficients. */
static caprecap_dataset *draw_study(const family *kind, size_t animals, const coefficients at, double *loglik)
{
    cr_random random = cr_random_stream(14, (uint64_t)(kind - families));
    cr_text file = {0};

    *loglik = 0;
    cr_text_add(&file, kind->twin == nest ? "FirstFound,LastPresent,LastChecked,Fate,x\n" : "ch,freq,x\n");
    for (size_t i = 0; i < animals; i++) {
        animal own = {"0000000000", i % K, i % K, K, .x = (double)(i % 3) - 1};
        kind->draw(kind->truth, &own, &random);
        *loglik += log(kind->twin(at, &own));
        if (kind->twin == nest) {
            cr_text_printf(&file, "%zu,%zu,%zu,%d", own.first + 1, own.last + 1, own.end + 1, own.end > own.last);
        } else {
            cr_text_printf(&file, "%s,%d", own.symbols, own.lost ? -1 : 1);
        }
        cr_text_printf(&file, ",%.0f\n", own.x);
    }
    caprecap_dataset *data = data_from(cr_text_string(&file), kind->options);
    cr_text_free(&file);
    return data;
}

static void likelihoods_match_their_plain_twins(void **state)
{
    cr_random random = cr_random_stream(15, 0);

    (void)state;
    for (size_t trial = 0; trial < 3 * CR_COUNT(families); trial++) {
        const family *kind = &families[trial % CR_COUNT(families)];
        family moved = *kind;
        double flat[MOST_PARAMETERS * TERMS];
        double expected = 0;
        for (size_t i = 0; i < kind->parameters * TERMS; i++) {
            flat[i] = moved.truth[i / TERMS][i % TERMS] += 0.2 * (cr_random_uniform(&random) - 0.5);
        }
        caprecap_dataset *data = draw_study(kind, 400, ((const family *)&moved)->truth, &expected);
        caprecap_model *model = model_of(data, kind->line);
        assert_close(loglik_at(model, flat, NULL), expected, 1e-11);
        assert_gradient(data, kind->line, 0.1, &random);
        caprecap_model_free(model);
        caprecap_dataset_free(data);
    }
}

static void estimates_find_the_truth(void **state)
{
    (void)state;
    for (const family *kind = families; kind < families + CR_COUNT(families); kind++) {
        double at_truth = 0;
        caprecap_dataset *data = draw_study(kind, 30000, kind->truth, &at_truth);
        caprecap_result *fit = fit_of(data, kind->line);
        const caprecap_table *table = caprecap_result_table(fit, "coefficients");
        assert_int_equal(caprecap_result_number(fit, "parameters"), kind->parameters * TERMS);
        assert_true(caprecap_result_number(fit, "loglik") >= at_truth);
        for (size_t i = 0; i < kind->parameters * TERMS; i++) {
            assert_true(cr_get_number(table, "se", i) < 0.2);
            assert_near(cr_get_number(table, "estimate", i), kind->truth[i / TERMS][i % TERMS],
                        3.5 * cr_get_number(table, "se", i));
        }
        caprecap_result_free(fit);
        caprecap_dataset_free(data);
    }
}

/* With many animals, every kind of limits is near Wald's. */
static void every_kind_of_limits_agrees_on_rich_data(void **state)
{
    static const char *const kinds[] = {"profile", "bootstrap --resamples 200",
                                        "posterior --iterations 400 --chains 2"};

    (void)state;
    for (const family *kind = families; kind < families + CR_COUNT(families); kind++) {
        double ignored = 0;
        caprecap_dataset *data = draw_study(kind, 3000, kind->truth, &ignored);
        const char *name = kind->twin == seber ? "recovery" : kind->parameters == 1 ? "survival" : "phi";
        cr_text line = {0};
        cr_text_add_bytes(&line, kind->line, strcspn(kind->line, " "));
        cr_text_add(&line, kind->twin == brownie ? " --recovery ~1" : "");
        const size_t length = line.length;
        caprecap_result *fit = fit_of(data, cr_text_string(&line));
        const cr_estimate wald = estimate_of(fit, name, 3);
        for (size_t i = 0; i < CR_COUNT(kinds); i++) {
            line.length = length;
            cr_text_printf(&line, " --ci %s", kinds[i]);
            caprecap_result *other = fit_of(data, cr_text_string(&line));
            assert_near(estimate_of(other, name, 3).lower, wald.lower, 0.6 * wald.se);
            assert_near(estimate_of(other, name, 3).upper, wald.upper, 0.6 * wald.se);
            caprecap_result_free(other);
        }
        cr_text_free(&line);
        caprecap_result_free(fit);
        caprecap_dataset_free(data);
    }
}

/* Kaplan and Meier's product, with Greenwood's variance. */
static void known_fates_by_time_give_the_product_limit(void **state)
{
    caprecap_dataset *data = data_from("known fate group=1; 40 4; 50 10; 0 0; 20 5;", NULL);
    caprecap_result *fit = fit_of(data, "known-fate --phi ~time");

    (void)state;
    assert_near(estimate_of(fit, "survival", 2).value, 0.72, 1e-6);
    assert_near(estimate_of(fit, "survival", 2).se, 0.72 * sqrt(4.0 / (40 * 36) + 10.0 / (50 * 40)), 1e-6);
    assert_near(estimate_of(fit, "phi", 4).value, 0.75, 1e-6);
    assert_int_equal(caprecap_result_number(fit, "parameters"), 3);
    assert_int_equal(estimate_of(fit, "phi", 3).status, CR_CONFOUNDED); /* No animal was watched then. */
    assert_int_equal(estimate_of(fit, "survival", 4).status, CR_CONFOUNDED);
    caprecap_result_free(fit);
    caprecap_dataset_free(data);
}

static void derived_rows_are_predicted_at_covariates(void **state)
{
    caprecap_dataset *data =
        data_from("ch,freq,x\n1010,8,0\n1011,2,0\n1100,2,0\n1010,3,1\n1100,4,1\n", "--coding ldld");
    caprecap_result *fit = fit_of(data, "known-fate --phi ~x --at x=1");
    const caprecap_table *table = caprecap_result_table(fit, "predictions");

    (void)state;
    assert_string_equal(cr_get_text(table, "name", 3), "survival");
    assert_near(cr_get_number(table, "estimate", 3), 0.6 * 0.6, 1e-6); /* 4 deaths in 10 intervals. */
    caprecap_result_free(fit);
    caprecap_dataset_free(data);
}

static void the_age_of_a_nest_is_a_run_of_columns(void **state)
{
    caprecap_dataset *data =
        data_from("FirstFound,LastPresent,LastChecked,Fate,Freq,AgeDay1,a1,a2,a3\n1,4,4,0,9,2,2,3,4\n"
                  "1,1,3,1,3,2,2,3,4\n2,4,4,0,7,-1,,0,1\n2,3,4,1,4,-1,,0,1\n1,2,3,1,2,5,5,6,\n",
                  NULL);
    caprecap_result *by_age = fit_of(data, "nest --phi ~NestAge --at AgeDay1=2");
    caprecap_result *by_run = fit_of(data, "nest --phi ~a");

    (void)state;
    assert_near(cell_of(by_age, "coefficients", "phi:NestAge", "estimate"),
                cell_of(by_run, "coefficients", "phi:a", "estimate"), 1e-5);
    assert_near(cell_of(by_age, "coefficients", "phi:(Intercept)", "estimate"),
                cell_of(by_run, "coefficients", "phi:(Intercept)", "estimate"), 1e-5);
    double success = 1;
    for (int age = 2; age <= 4; age++) {
        success /= 1 + exp(-cell_of(by_age, "coefficients", "phi:(Intercept)", "estimate") -
                           age * cell_of(by_age, "coefficients", "phi:NestAge", "estimate"));
    }
    assert_near(cr_get_number(caprecap_result_table(by_age, "predictions"), "estimate", 5), success, 1e-9);
    caprecap_result_free(by_age);
    caprecap_result_free(by_run);
    caprecap_dataset_free(data);
}

/* Left to itself, the first cohort would have recoveries that add up to more than 1. */
static void brownies_recoveries_never_pass_1(void **state)
{
    caprecap_dataset *data = data_from("recovery matrix group=1; 6 4; 5; 10 20;", NULL);
    caprecap_model *model = model_of(data, "recovery --recovery ~time");

    (void)state;
    assert_true(isfinite(loglik_at(model, (double[]){2, 0, -1}, NULL))); /* phi + f is above 1, but the sum is not. */
    assert_true(!isfinite(loglik_at(model, (double[]){2, 2, -1}, NULL)));
    caprecap_model_free(model);
    caprecap_dataset_free(data);
}

static void a_refusal_names_the_method_that_fits(void **state)
{
    static const struct {
        const char *content;
        const char *options;
        const char *line;
        const char *words;
    } cases[] = {
        {"1001 1;\n1010 1;\n", "--coding ldld", "cjs", "use 'live-dead'"},
        {"1001 1;\n1010 1;\n", "--coding ldld", "recovery", "line 2: this animal was caught alive again"},
        {"1010 1;\n1001 1;\n", "--coding ldld", "known-fate", "line 2: pair 2 is 01"},
        {"1011 1;\n", "--coding ldld", "multistate", "'known-fate' or 'live-dead'"},
        {"released,d1,d2\n9,2,1\n", NULL, "popan", "use 'recovery'"},
        {"known fate group=1; 9 1; 8 1;", NULL, "recovery", "use 'known-fate'"},
        {"known fate group=1; 9 1; 8 1;", NULL, "known-fate --phi ~age", "needs each animal's history"},
        {"nest survival group=1; 1 2 4 1 1;", NULL, "known-fate", "use 'nest'"},
        {"nest survival group=1; 1 2 4 1 1;", NULL, "nest --phi ~NestAge", "AgeDay1"},
        {"210 1;\n", "--coding tags", "cjs", "use 'double-tag'"},
        {"110 1;\n", "--coding tags", "double-tag", "no animal has two tags"},
        {"1010 1;\n", NULL, "live-dead", "--coding ldld"},
        {"1010 1;\n", NULL, "nest", "'cjs'"},
        {"AB0 1;\n", "--coding states", "double-tag", "use 'multistate', or read them with --coding tags"},
        {"1000 1;\n1001 1;\n", "--coding ldld", "recovery --fix r[2]=0", "line 2: this history is impossible"},
    };

    (void)state;
    for (size_t i = 0; i < CR_COUNT(cases); i++) {
        caprecap_dataset *data = data_from(cases[i].content, cases[i].options);
        assert_fit_refused(data, cases[i].line, CAPRECAP_ERROR_DATA, cases[i].words);
        caprecap_dataset_free(data);
    }
}

static void options_keep_to_the_parameters_that_exist(void **state)
{
    static const char *const cases[][2] = {
        {"recovery --r ~1 --recovery ~1", "the one or the other"},
        {"recovery --recovery ~1 --fix phi[3]=1", "occasions 1 to 2"},
        {"recovery --fix recovery=0.1", "phi, r"},
        {"live-dead --fix p[4]=0", "occasions 2 to 3"},
        {"live-dead --fix fidelity[3]=1", "occasions 1 to 2"},
    };
    caprecap_dataset *data = data_from("100100 2;\n100000 9;\n", "--coding ldld");

    (void)state;
    for (size_t i = 0; i < CR_COUNT(cases); i++) {
        assert_fit_refused(data, cases[i][0], CAPRECAP_ERROR_USAGE, cases[i][1]);
    }
    caprecap_dataset_free(data);
}

static void fits_report_every_failed_allocation(void **state)
{
    (void)state;
    for (const family *kind = families; kind < families + CR_COUNT(families); kind++) {
        double ignored = 0;
        caprecap_dataset *data = draw_study(kind, 100, kind->truth, &ignored);
        cr_text line = {0};
        cr_text_add_bytes(&line, kind->line, strcspn(kind->line, " "));
        cr_text_add(&line, kind->twin == brownie ? " --recovery ~1" : " --phi ~x --at x=1");
        assert_fit_survives_failed_allocations(data, cr_text_string(&line));
        cr_text_free(&line);
        caprecap_dataset_free(data);
    }
}

static void survival_through_a_time_without_data_is_warned_of(void **state)
{
    static const char *const cases[][4] = {
        {"FirstFound,LastPresent,LastChecked,Fate,Freq\n4,9,9,0,9\n5,6,8,1,5\n",
         "FirstFound,LastPresent,LastChecked,Fate,Freq\n1,6,6,0,9\n2,3,5,1,5\n", NULL, "nest"},
        {"ch,freq\n0000001010,9\n0000001011,3\n0000001100,2\n", "ch,freq\n1010,9\n1011,3\n1100,2\n", "--coding ldld",
         "known-fate"},
    };

    (void)state;
    for (size_t i = 0; i < CR_COUNT(cases); i++) {
        cr_arena arena = {0};
        caprecap_dataset *late = data_from(cases[i][0], cases[i][2]);
        caprecap_dataset *early = data_from(cases[i][1], cases[i][2]);
        caprecap_result *plain = fit_of(late, cases[i][3]);
        caprecap_result *fixed = fit_of(late, cr_format(&arena, "%s --fix phi[1:3]=1", cases[i][3]));
        caprecap_result *renumbered = fit_of(early, cases[i][3]);
        assert_true(has_warning(plain, "--fix 'phi[1:3]=1'"));
        assert_false(has_warning(fixed, "counts from") || has_warning(renumbered, "counts from"));
        assert_close(estimate_of(fixed, "survival", 5).value, estimate_of(renumbered, "survival", 2).value, 1e-6);
        assert_close(estimate_of(fixed, "survival", 5).se, estimate_of(renumbered, "survival", 2).se, 1e-4);
        caprecap_result_free(plain);
        caprecap_result_free(fixed);
        caprecap_result_free(renumbered);
        caprecap_dataset_free(late);
        caprecap_dataset_free(early);
        cr_arena_free(&arena);
    }
}

static void a_recovery_rate_over_unequal_intervals_is_warned_of(void **state)
{
    static const char *const cases[][2] = {
        {"--coding ldld --intervals 1,1,3", "recovery --recovery ~1"},
        {"--coding ldld --intervals 2,2,2", "recovery --recovery ~1"},
        {"--coding ldld --intervals 1,1,3", "recovery"},
    };

    (void)state;
    for (size_t i = 0; i < CR_COUNT(cases); i++) {
        caprecap_dataset *data = data_from("110000 9;\n100100 5;\n100001 3;\n100000 60;\n", cases[i][0]);
        caprecap_result *fit = fit_of(data, cases[i][1]);
        assert_int_equal(has_warning(fit, "however long"), i == 0);
        caprecap_result_free(fit);
        caprecap_dataset_free(data);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(likelihoods_match_their_plain_twins),
        cmocka_unit_test(estimates_find_the_truth),
        cmocka_unit_test(every_kind_of_limits_agrees_on_rich_data),
        cmocka_unit_test(known_fates_by_time_give_the_product_limit),
        cmocka_unit_test(derived_rows_are_predicted_at_covariates),
        cmocka_unit_test(the_age_of_a_nest_is_a_run_of_columns),
        cmocka_unit_test(brownies_recoveries_never_pass_1),
        cmocka_unit_test(a_refusal_names_the_method_that_fits),
        cmocka_unit_test(options_keep_to_the_parameters_that_exist),
        cmocka_unit_test(fits_report_every_failed_allocation),
        cmocka_unit_test(survival_through_a_time_without_data_is_warned_of),
        cmocka_unit_test(a_recovery_rate_over_unequal_intervals_is_warned_of),
    };

    return RUN_TESTS(tests);
}
