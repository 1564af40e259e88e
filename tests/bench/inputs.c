#define _DEFAULT_SOURCE
#define _DARWIN_C_SOURCE

#include "bench/inputs.h"

#include <stdio.h>
#include <stdlib.h>

#include "bench/bench.h"
#include "core/number.h"
#include "core/text.h"
#include "numeric/random.h"
#include "numeric/special.h"

const char bench_cowen_scenarios[] = "size,phi,p\n"
                                     "200,0.2,0.2\n200,0.2,0.5\n200,0.2,0.8\n"
                                     "200,0.5,0.2\n200,0.5,0.5\n200,0.5,0.8\n"
                                     "200,0.8,0.2\n200,0.8,0.5\n200,0.8,0.8\n"
                                     "1000,0.2,0.2\n1000,0.2,0.5\n1000,0.2,0.8\n"
                                     "1000,0.5,0.2\n1000,0.5,0.5\n1000,0.5,0.8\n"
                                     "1000,0.8,0.2\n1000,0.8,0.5\n1000,0.8,0.8\n";

const char *const bench_draws[BENCH_DRAWS][2] = {
    {"draw 1000 animals, 7 occasions", "--size 1000 --occasion-count 7 --phi 0.8 --p 0.5"},
    {"draw 1e9 animals, 7 occasions", "--size 1e9 --occasion-count 7 --phi 0.8 --p 0.5"},
    {"draw 1e9 animals, 100 occasions, batch", "--size 1e9 --occasion-count 100 --phi 0.8 --p 0.5 --to batch"},
    {"draw 1000 animals, 200 occasions", "--size 1000 --occasion-count 200 --population closed --p 0.5"},
    {"draw 1e6 that differ, 7 occasions", "--size 1e6 --occasion-count 7 --phi 0.8 --p 0.5 --heterogeneity 1"},
};

caprecap_dataset *bench_cohorts(double size, size_t K)
{
    cr_random random = cr_random_stream(1, 0);
    double *released = calloc(K + K * K, sizeof *released);
    caprecap_dataset *data = NULL;
    caprecap_error *error = NULL;

    for (size_t i = 0; released != NULL && i + 1 < K; i++) {
        double alive = released[i] = size;
        for (size_t j = i + 1; j < K; j++) {
            alive = cr_random_binomial(&random, alive, 0.8);
            released[K + i * K + j] = cr_random_binomial(&random, alive, 0.3);
        }
    }
    bench_check(caprecap_dataset_from_counts("batch", K, NULL, released, released == NULL ? NULL : released + K, NULL,
                                             &data, &error),
                &error);
    free(released);
    return data;
}

void bench_write_histories(const char *path, int animals)
{
    enum { OCCASIONS = 15 };
    cr_random random = cr_random_stream(1, 0);
    cr_text text = {0};
    caprecap_error *error = NULL;

    cr_text_add(&text, "ch,mass\n");
    for (int animal = 0; animal < animals; animal++) {
        const int first = animal % (OCCASIONS - 1);
        const double size = cr_random_normal(&random);
        bool alive = true;
        for (int j = 0; j < OCCASIONS; j++) {
            alive = alive && (j <= first || cr_random_uniform(&random) < cr_logistic(1 + 0.4 * size));
            const bool caught = j == first || (j > first && alive && cr_random_uniform(&random) < 0.4 + 0.1 * (j % 3));
            cr_text_add_char(&text, caught ? '1' : '0');
        }
        cr_text_printf(&text, ",%s\n", cr_decimals(20 + 3 * size, 6).text);
    }
    bench_check(caprecap_text_save(cr_text_string(&text), path, NULL, &error), &error);
    cr_text_free(&text);
}

void bench_write_states(const char *path, int animals)
{
    enum { OCCASIONS = 12, STATES = 4 };
    cr_random random = cr_random_stream(1, 0);
    cr_text text = {0};
    caprecap_error *error = NULL;

    cr_text_add(&text, "ch,freq\n");
    for (int animal = 0; animal < animals; animal++) {
        const int first = animal % (OCCASIONS - 1);
        int state = (int)(cr_random_bits(&random) % STATES);
        bool alive = true;
        for (int j = 0; j < OCCASIONS; j++) {
            if (j > first) {
                const double move = cr_random_uniform(&random);
                alive = alive && cr_random_uniform(&random) < 0.7 + 0.05 * state;
                state = (state + (move > 0.7) + (move > 0.85) + (move > 0.95)) % STATES;
            }
            const bool caught = j == first || (j > first && alive && cr_random_uniform(&random) < 0.6 - 0.1 * state);
            cr_text_add_char(&text, caught ? "ABCD"[state] : '0');
        }
        cr_text_add(&text, ",1\n");
    }
    bench_check(caprecap_text_save(cr_text_string(&text), path, NULL, &error), &error);
    cr_text_free(&text);
}

static void write_log(FILE *file, size_t captures)
{
    cr_random random = cr_random_stream(1, captures);

    fprintf(file, "tag,date,sex,mass\n");
    for (size_t i = 0; i < captures; i++) {
        const unsigned long long tag = cr_random_bits(&random) % (captures / 3);
        const unsigned draw = (unsigned)cr_random_bits(&random);
        fprintf(file, "985121%09llu,%u-%02u-%02u,%s,%u.%u\n", tag, 2001 + draw % 20, 1 + draw / 20 % 12,
                1 + draw / 240 % 28, tag % 2 == 0 ? "female" : "male", 15 + draw / 6720 % 20, draw / 134400 % 10);
    }
}

bool bench_save_log(char *path, size_t captures)
{
    const int descriptor = mkstemp(path);
    FILE *file = descriptor < 0 ? NULL : fdopen(descriptor, "w");

    if (file != NULL) {
        write_log(file, captures);
    }
    if (file == NULL || fclose(file) != 0) {
        perror(path);
        return false;
    }
    return true;
}
