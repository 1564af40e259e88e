#include "support/likelihood.h"

#include <string.h>

#include "core/number.h"
#include "core/options.h"
#include "numeric/optimise.h"

caprecap_dataset *simulated(const char *format, ...)
{
    caprecap_dataset *data = NULL;
    caprecap_error *error = NULL;
    cr_text line = {0};
    va_list arguments;

    va_start(arguments, format);
    cr_text_vprintf(&line, format, arguments);
    va_end(arguments);
    caprecap_options *options = options_from(cr_text_string(&line));
    assert_ok(caprecap_simulate(options, &data, NULL, &error), &error);
    caprecap_options_free(options);
    cr_text_free(&line);
    return data;
}

caprecap_dataset *varied_histories(uint64_t seed)
{
    enum { K = 6, ANIMALS = 250 };
    cr_random random = cr_random_stream(seed, 0);
    cr_text text = {0};

    cr_text_add(&text, "ch,freq,site,sex,mass,size1,size2,size3,size4,size5,size6\n");
    for (int animal = 0; animal < ANIMALS; animal++) {
        const int first = animal % K;
        bool alive = true;
        for (int j = 0; j < K; j++) {
            alive = alive && (j <= first || cr_random_uniform(&random) < 0.75);
            cr_text_add_char(&text,
                             j == first || (j > first && alive && cr_random_uniform(&random) < 0.55) ? '1' : '0');
        }
        const bool lost = cr_random_uniform(&random) < 0.05;
        cr_text_printf(&text, ",%d,%c,%c", lost ? -1 : 1, "ab"[animal / K % 2], "FM"[animal / (2 * K) % 2]);
        for (int j = -1; j < K; j++) {
            cr_text_printf(&text, ",%s", j >= 0 && j < first ? "" : cr_decimals(cr_random_normal(&random), 1).text);
        }
        cr_text_add_char(&text, '\n');
    }
    caprecap_dataset *data = data_from(cr_text_string(&text), "--group-by site --intervals 1,0.5,2,1,1.5 "
                                                              "--occasion-covariate rain=0.3,-1,0.8,0.1,1.2,-0.5 "
                                                              "--occasion-covariate flood=0,1,1,0,0");
    cr_text_free(&text);
    return data;
}

caprecap_model *model_of(const caprecap_dataset *data, const char *line)
{
    caprecap_options options = {0};
    caprecap_model *model = NULL;
    caprecap_error *error = NULL;
    const char *method = NULL;

    assert_ok(cr_options_parse_fit(&options, line, &method, &error), &error);
    assert_ok(caprecap_model_new(data, method, &options, &model, &error), &error);
    cr_arena_free(&options.arena);
    return model;
}

double loglik_at(caprecap_model *model, const double *coefficients, double *gradient)
{
    caprecap_error *error = NULL;
    double loglik = NAN;

    assert_ok(caprecap_model_loglik(model, coefficients, &loglik, gradient, &error), &error);
    return loglik;
}

void assert_gradient(const caprecap_dataset *data, const char *line, double spread, cr_random *random)
{
    enum { MOST = 200 };
    const double h = 1e-5;
    caprecap_model *model = model_of(data, line);
    const size_t n = caprecap_model_size(model);
    double x[MOST] = {0};
    double gradient[MOST] = {0};

    assert_in_range(n, 1, MOST);
    for (size_t i = 0; i < n; i++) {
        x[i] = caprecap_model_start(model)[i] + spread * (2 * cr_random_uniform(random) - 1);
    }
    const double loglik = loglik_at(model, x, gradient);
    for (size_t i = 0; i < n; i++) {
        const double centre = x[i];
        x[i] = centre + h;
        const double above = loglik_at(model, x, NULL);
        x[i] = centre - h;
        const double slope = (above - loglik_at(model, x, NULL)) / (2 * h);
        x[i] = centre;
        if (!(fabs(gradient[i] - slope) < 1e-7 * (1 + fabs(slope)) + 1e-9 * fabs(loglik))) {
            fail_msg("%s: the slope by %s is %.12g, and not %.12g", line, caprecap_model_name(model, i), slope,
                     gradient[i]);
        }
    }
    caprecap_model_free(model);
}

static double evaluate(void *context, const double *x, double *gradient)
{
    double loglik = NAN;

    return caprecap_model_loglik(context, x, &loglik, gradient, NULL) == CAPRECAP_OK ? loglik : -INFINITY;
}

double best_of_random_starts(caprecap_model *model, int starts, cr_random *random)
{
    const size_t n = caprecap_model_size(model);
    cr_arena arena = {0};
    cr_optimiser *optimiser = cr_optimiser_new(&arena, (cr_objective){n, evaluate, model});
    double best = -INFINITY;

    for (int start = 0; optimiser != NULL && start < starts; start++) {
        for (size_t i = 0; i < n; i++) {
            optimiser->x[i] = caprecap_model_start(model)[i] + cr_random_normal(random);
        }
        cr_maximise(optimiser, false);
        best = fmax(best, optimiser->value);
    }
    cr_arena_free(&arena);
    return best;
}
