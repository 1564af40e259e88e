/* The chain's likelihood, and its table of states, against a plain sum over every hidden path. Each twin writes out its
 * matrices from the coefficients, by their names. */
#include <string.h>

#include "core/number.h"
#include "core/table.h"
#include "support/likelihood.h"

enum { K = 5, ANIMALS = 400, MOST_STATES = 4, MOST_COEFFICIENTS = 40 };

static const double INTERVALS[K - 1] = {1, 0.5, 2, 1.5};

typedef struct animal {
    char ch[K + 1];
    bool is_male;
    size_t first;
    size_t last; /* The last occasion that counts. */
    double freq;
    double mass;
} animal;

typedef struct point {
    const caprecap_model *model;
    double coefficients[MOST_COEFFICIENTS];
} point;

/* The last state is dead. */
typedef struct twin {
    const char *line;
    const char *symbols;
    size_t states;
    double (*begin)(const point *at, const animal *who, size_t state);
    double (*move)(const point *at, const animal *who, size_t i, size_t from, size_t to);
    double (*show)(const point *at, const animal *who, size_t j, size_t state);
} twin;

/* 0 for a level that has no coefficient. */
static double beta(const point *at, const char *format, ...) CR_PRINTF(2, 3);

static double beta(const point *at, const char *format, ...)
{
    cr_text name = {0};
    va_list arguments;
    double value = 0;

    va_start(arguments, format);
    cr_text_vprintf(&name, format, arguments);
    va_end(arguments);
    for (size_t i = 0; i < caprecap_model_size(at->model); i++) {
        value = strcmp(caprecap_model_name(at->model, i), name.bytes) == 0 ? at->coefficients[i] : value;
    }
    cr_text_free(&name);
    return value;
}

static double logistic(double eta)
{
    return 1 / (1 + exp(-eta));
}

static double survival(const point *at, const animal *who, size_t i, const char *level)
{
    return pow(logistic(beta(at, "phi:(Intercept)") + beta(at, "phi:%s", level) + beta(at, "phi:mass") * who->mass),
               INTERVALS[i]);
}

static double capture_eta(const point *at, const animal *who, size_t j)
{
    return beta(at, "p:(Intercept)") + beta(at, "p:time%zu", j + 1) + (who->is_male ? beta(at, "p:groupM") : 0);
}

static const char *const STATES[] = {"stateA", "stateB", "stateC"};

static double site_begin(const point *at, const animal *who, size_t state)
{
    (void)at;
    return who->ch[who->first] == "ABC-"[state];
}

/* From A to C is fixed at 0.1. */
static double site_move(const point *at, const animal *who, size_t i, size_t from, size_t to)
{
    double weights[3];
    double sum = 0;

    if (from == 3 || to == 3) {
        return from == 3 ? to == 3 : 1 - survival(at, who, i, STATES[from]);
    }
    for (size_t s = 0; s < 3; s++) {
        const double eta = beta(at, "psi:(Intercept)") + beta(at, "psi:to%c", "ABC"[s]);
        sum += weights[s] = s == from ? 1 : from == 0 && s == 2 ? 0 : exp(eta);
    }
    return survival(at, who, i, STATES[from]) *
           (from == 0 && to == 2 ? 0.1 : (from == 0 ? 0.9 : 1) * weights[to] / sum);
}

static double site_show(const point *at, const animal *who, size_t j, size_t state)
{
    const double p = state == 3 ? 0 : logistic(capture_eta(at, who, j) + beta(at, "p:%s", STATES[state]));
    return who->ch[j] == '0' ? 1 - p : who->ch[j] == "ABC-"[state] ? p : 0;
}

static double class_begin(const point *at, const animal *who, size_t state)
{
    const double pi = logistic(beta(at, "pi:(Intercept)") + beta(at, "pi:mass") * who->mass);
    return state == 0 ? pi : state == 1 ? 1 - pi : 0;
}

static double class_move(const point *at, const animal *who, size_t i, size_t from, size_t to)
{
    const double s = from == 2 ? 0 : survival(at, who, i, from == 0 ? "classlow" : "classhigh");
    return to == 2 ? 1 - s : to == from ? s : 0;
}

static double class_show(const point *at, const animal *who, size_t j, size_t state)
{
    const double p = state == 2 ? 0 : logistic(capture_eta(at, who, j) + (state == 1 ? beta(at, "p:classhigh") : 0));
    return who->ch[j] == '0' ? 1 - p : p;
}

/* Three steps between occasions; rows that hold two names; and a first capture that must be rescaled. */
#define DESCRIPTION                                                                                                    \
    "states A B dead; initial; start -> A pi, B rest;"                                                                 \
    "survival; A -> A phi, dead rest; B -> dead rest, B phi;"                                                          \
    "transition; A -> goes leave, A rest; B -> goes leave, B rest; transition; goes -> A home, B rest;"                \
    "event; A -> near p, far q, 0 rest; B -> 0 rest, near p; dead -> 0;"                                               \
    "event; near -> 1 delta, 2 rest; far -> 3;"                                                                        \
    "pi ~ time; phi ~ mass; p ~ time + group"

static double event_begin(const point *at, const animal *who, size_t state)
{
    const double pi = logistic(beta(at, "pi:(Intercept)") + beta(at, "pi:time%zu", who->first + 1));
    const double near = state == 0 ? logistic(capture_eta(at, who, who->first) - beta(at, "q:(Intercept)")) : 1;
    const double delta = logistic(beta(at, "delta:(Intercept)"));
    const char symbol = who->ch[who->first];

    return (state == 0   ? pi
            : state == 1 ? 1 - pi
                         : 0) *
           (symbol == '3' ? 1 - near : near * (symbol == '1' ? delta : 1 - delta));
}

static double event_move(const point *at, const animal *who, size_t i, size_t from, size_t to)
{
    if (from == 2 || to == 2) {
        return from == 2 ? to == 2 : 1 - survival(at, who, i, STATES[from]);
    }
    const double leave = logistic(beta(at, "leave:(Intercept)"));
    const double home = logistic(beta(at, "home:(Intercept)"));
    return survival(at, who, i, STATES[from]) * ((from == to ? 1 - leave : 0) + leave * (to == 0 ? home : 1 - home));
}

static double event_show(const point *at, const animal *who, size_t j, size_t state)
{
    const double near = state == 2 ? 0 : exp(capture_eta(at, who, j));
    const double far = state == 0 ? exp(beta(at, "q:(Intercept)")) : 0;
    const double delta = logistic(beta(at, "delta:(Intercept)"));

    return (double[]){1, near * delta, near * (1 - delta), far}[who->ch[j] - '0'] / (1 + near + far);
}

static const twin twins[] = {
    {"multistate --phi ~state+mass --p ~time+group+state --psi ~to --fix psi[state=A,to=C]=0.1", "ABC", 4, site_begin,
     site_move, site_show},
    {"cjs --classes 2 --phi ~class+mass --p ~time+group+class --pi ~mass", "1", 3, class_begin, class_move, class_show},
    {"multievent --structure '" DESCRIPTION "'", "123", 3, event_begin, event_move, event_show},
};

/* With groups, a covariate, unequal intervals, losses and dots. */
static caprecap_dataset *draw_animals(const twin *model, cr_random *random, animal *animals)
{
    cr_text text = {0};

    cr_text_add(&text, "ch,freq,sex,mass\n");
    for (size_t a = 0; a < ANIMALS; a++) {
        animal *who = &animals[a];
        const bool lost = a % 7 == 0;
        const double p = a % 3 == 0 ? 0.9 : 0.2;
        *who = (animal){"00000", a % 2 == 1, a % K, a % K, (double)(1 + a % 4), (double)(a % 11) / 4 - 1};
        for (size_t j = who->first; j < K; j++) {
            if (j == who->first || cr_random_uniform(random) < p) {
                who->ch[who->last = j] =
                    model->symbols[(size_t)(cr_random_uniform(random) * (double)strlen(model->symbols))];
            } else if (!lost && cr_random_uniform(random) < 0.1) {
                who->ch[j] = '.';
            }
        }
        who->last = lost ? who->last : K - 1;
        cr_text_printf(&text, "%s,%s%zu,%c,%s\n", who->ch, lost ? "-" : "", 1 + a % 4, "FM"[who->is_male],
                       cr_exact(who->mass).text);
    }
    caprecap_dataset *data = data_from(text.bytes, "--coding states --group-by sex --intervals 1,0.5,2,1.5");
    cr_text_free(&text);
    return data;
}

/* The probability of the history from occasion j on. Adds that of each whole path to the states along it. */
static double sum_paths(const twin *model, const point *at, const animal *who, size_t j, size_t state, double so_far,
                        double (*through)[MOST_STATES])
{
    double sum = j == who->last ? so_far : 0;

    for (size_t to = 0; j < who->last && so_far > 0 && to < model->states; to++) {
        const double shown = who->ch[j + 1] == '.' ? 1 : model->show(at, who, j + 1, to);
        sum += sum_paths(model, at, who, j + 1, to, so_far * model->move(at, who, j, state, to) * shown, through);
    }
    through[j][state] += sum;
    return sum;
}

static double probability(const twin *model, const point *at, const animal *who, double (*through)[MOST_STATES])
{
    double sum = 0;

    memset(through, 0, K * sizeof *through);
    for (size_t state = 0; state < model->states; state++) {
        sum += sum_paths(model, at, who, who->first, state, model->begin(at, who, state), through);
    }
    return sum;
}

static void likelihoods_are_sums_over_hidden_paths(void **state)
{
    (void)state;
    for (size_t trial = 0; trial < 3 * CR_COUNT(twins); trial++) {
        const twin *naive = &twins[trial % CR_COUNT(twins)];
        cr_random random = cr_random_stream(trial, 0);
        animal animals[ANIMALS];
        double through[K][MOST_STATES];
        caprecap_dataset *data = draw_animals(naive, &random, animals);
        caprecap_model *model = model_of(data, naive->line);
        point at = {.model = model};
        double loglik = 0;

        for (size_t i = 0; i < MOST_COEFFICIENTS; i++) {
            at.coefficients[i] = cr_random_normal(&random);
        }
        for (size_t a = 0; a < ANIMALS; a++) {
            loglik += animals[a].freq * log(probability(naive, &at, &animals[a], through));
        }
        assert_close(loglik_at(model, at.coefficients, NULL), loglik, 1e-12);
        assert_gradient(data, naive->line, 1, &random);
        caprecap_model_free(model);
        caprecap_dataset_free(data);
    }
}

static void table_of_states_is_the_share_of_the_paths_through_each(void **state)
{
    (void)state;
    for (const twin *naive = twins; naive < twins + CR_COUNT(twins); naive++) {
        cr_random random = cr_random_stream(20, 0);
        animal animals[ANIMALS];
        double through[K][MOST_STATES];
        cr_text line = {0};
        caprecap_dataset *data = draw_animals(naive, &random, animals);
        caprecap_model *model = model_of(data, naive->line);
        point at = {.model = model};
        size_t row = 0;

        cr_text_printf(&line, "%s --state-table true --starts 1", naive->line);
        caprecap_result *fit = fit_of(data, line.bytes);
        const caprecap_table *table = caprecap_result_table(fit, "states");
        for (size_t i = 0; i < caprecap_model_size(model); i++) {
            at.coefficients[i] = cell_of(fit, "coefficients", caprecap_model_name(model, i), "estimate");
        }
        for (const animal *who = animals; who < animals + ANIMALS; who++) {
            const double whole = probability(naive, &at, who, through);
            for (size_t cell = who->first * naive->states; cell < (who->last + 1) * naive->states; cell++, row++) {
                const size_t j = cell / naive->states;
                assert_string_equal(cr_get_text(table, "ch", row), who->ch);
                assert_near(cr_get_number(table, "occasion", row), (double)j + 1, 0);
                assert_near(cr_get_number(table, "probability", row), through[j][cell % naive->states] / whole, 1e-7);
            }
        }
        assert_int_equal(caprecap_table_row_count(table), row);
        assert_string_equal(cr_get_text(table, "state", row - 1), "dead");
        caprecap_result_free(fit);
        caprecap_model_free(model);
        caprecap_dataset_free(data);
        cr_text_free(&line);
    }
}

/* With every value fixed: an animal that is missed at 2 is here with 0.8 * 0.5 * 0.5, away with 0.8 * 0.5, and dead
 * unreported with 0.2 * 0.5; the living must then not be found dead, which has the chance 0.9. */
static void live_dead_animals_are_here_away_or_dead(void **state)
{
    static const double shares[] = {0.18, 0, 0.36, 0.1};
    caprecap_dataset *data = data_from("ch\n1000\n1011\n", "--coding ldld");
    caprecap_result *fit = fit_of(data, "live-dead --fix phi=0.8;p=0.5;r=0.5;fidelity=0.5 --state-table true");
    const caprecap_table *table = caprecap_result_table(fit, "states");

    (void)state;
    for (size_t s = 0; s < CR_COUNT(shares); s++) {
        assert_near(cr_get_number(table, "probability", 4 + s), shares[s] / 0.64, 1e-12);
    }
    assert_string_equal(cr_get_text(table, "ch", 21), "1011");
    assert_string_equal(cr_get_text(table, "state", 21), "found dead");
    assert_near(cr_get_number(table, "probability", 21), 1, 1e-12);
    caprecap_result_free(fit);
    caprecap_dataset_free(data);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(likelihoods_are_sums_over_hidden_paths),
        cmocka_unit_test(table_of_states_is_the_share_of_the_paths_through_each),
        cmocka_unit_test(live_dead_animals_are_here_away_or_dead),
    };
    return RUN_TESTS(tests);
}
