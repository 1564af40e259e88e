/* Random studies, kept as plainly as can be: the twin against which readers, writers and reductions are tested. */
#ifndef CR_TESTS_ANIMALS_H
#define CR_TESTS_ANIMALS_H

#include <string.h>

#include "data/dataset.h"
#include "numeric/random.h"
#include "support/support.h"

enum { MOST_ANIMALS = 40, MOST_YEARS = 12 };

typedef struct animal {
    char ch[MOST_YEARS + 1];
    bool lost;
    size_t sex; /* The first animal has 0, and the second 1. */
} animal;

typedef struct field_study {
    cr_random random; /* Goes on to choose how the study is written. */
    size_t occasions;
    int years[MOST_YEARS];
    size_t count;
    animal animals[MOST_ANIMALS];
} field_study;

static inline size_t below(field_study *study, size_t limit)
{
    return (size_t)(cr_random_uniform(&study->random) * (double)limit);
}

/* No two animals have the same, so it tells them apart when they are read back. */
static inline double mass_of(size_t index)
{
    return 10.25 + (double)index;
}

static inline field_study draw_study(uint64_t number)
{
    field_study study = {.random = cr_random_stream(1, number)};

    study.occasions = 2 + below(&study, MOST_YEARS - 1);
    study.count = 2 + below(&study, MOST_ANIMALS - 1);
    for (size_t j = 0; j < study.occasions; j++) {
        study.years[j] = j == 0 ? 1990 : study.years[j - 1] + 1 + (below(&study, 4) == 0);
    }
    for (size_t i = 0; i < study.count; i++) {
        animal *one = &study.animals[i];
        for (size_t j = 0; j < study.occasions; j++) {
            one->ch[j] = below(&study, 3) == 0 ? '1' : '0';
        }
        one->ch[i == 0 ? 1 : below(&study, study.occasions)] = '1';
        one->ch[0] = (char)(i == 0 ? '0' : one->ch[0]); /* So the histories are no live-dead pairs. */
        one->lost = below(&study, 6) == 0;
        one->sex = i < 2 ? i : below(&study, 2);
    }
    return study;
}

static inline void add_intervals(const field_study *study, cr_text *options)
{
    for (size_t j = 1; j < study->occasions; j++) {
        cr_text_printf(options, "%s%d", j == 1 ? " --intervals " : ",", study->years[j] - study->years[j - 1]);
    }
}

/* Grouped by sex. */
static inline caprecap_dataset *dataset_of(const field_study *study)
{
    cr_text text = {0};
    cr_text options = {0};

    cr_text_add(&text, "ch,freq,sex,mass\n");
    for (size_t i = 0; i < study->count; i++) {
        const animal *one = &study->animals[i];
        cr_text_printf(&text, "%s,%d,%c,%zu.25\n", one->ch, one->lost ? -1 : 1, "fm"[one->sex], 10 + i);
    }
    cr_text_add(&options, "--group-by sex");
    add_intervals(study, &options);
    caprecap_dataset *data = data_from(cr_text_string(&text), cr_text_string(&options));
    cr_text_free(&text);
    cr_text_free(&options);
    return data;
}

static inline bool caught_between(const animal *one, size_t from, size_t before)
{
    return from < before && memchr(one->ch + from, '1', before - from) != NULL;
}

/* Counts each cell of a group's table from its definition. */
static inline void assert_table(const field_study *study, size_t sex, cr_kind kind, const cr_counts *table)
{
    const size_t K = study->occasions;

    assert_int_equal(table->occasions, K);
    for (size_t i = 0; i < K; i++) {
        double caught = 0;
        double recaptured = 0;
        double released = 0;
        double cells[MOST_YEARS] = {0};
        for (const animal *one = study->animals; one < study->animals + study->count; one++) {
            const bool here = one->sex == sex && one->ch[i] == '1';
            const bool counted = here && !(kind == CR_DATA_BATCH && caught_between(one, 0, i));
            caught += here;
            recaptured += here && caught_between(one, 0, i);
            released += counted && (!one->lost || caught_between(one, i + 1, K));
            for (size_t j = i + 1; j < K; j++) {
                cells[j] += counted && one->ch[j] == '1' && (kind == CR_DATA_BATCH || !caught_between(one, i + 1, j));
            }
        }
        assert_near(table->caught[i], caught, 0);
        assert_near(table->recaptured[i], recaptured, 0);
        assert_near(table->released[i], released, 0);
        for (size_t j = 0; kind != CR_DATA_TALLY && j < K; j++) {
            assert_near(table->cells[i * K + j], cells[j], 0);
        }
    }
}

#endif
