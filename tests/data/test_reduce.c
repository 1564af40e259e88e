/* Reductions, against counts made from their definitions. */
#include "data/reduce.h"

#include "data/animals.h"

enum { STUDIES = 300 };

static void histories_reduce_to_each_table(void **state)
{
    (void)state;
    for (uint64_t number = 0; number < STUDIES; number++) {
        const field_study study = draw_study(number);
        caprecap_dataset *data = dataset_of(&study);
        cr_arena arena = {0};
        double lost = 0;
        for (cr_kind kind = CR_DATA_M_ARRAY; kind <= CR_DATA_TALLY; kind++) {
            const cr_counts *tables = cr_reduce(data, kind, &arena);
            assert_table(&study, 0, kind, &tables[0]);
            assert_table(&study, 1, kind, &tables[1]);
        }
        for (size_t i = 0; i < study.count; i++) {
            lost += study.animals[i].lost;
        }
        assert_near(cr_lost_count(data), lost, 0);
        cr_arena_free(&arena);
        caprecap_dataset_free(data);
    }
}

static void assert_open_counts(const field_study *study, size_t sex, const cr_open_counts *counts)
{
    for (size_t j = 0; j < study->occasions; j++) {
        double n = 0, m = 0, R = 0, r = 0, z = 0;
        for (const animal *one = study->animals; one < study->animals + study->count; one++) {
            const bool here = one->sex == sex && one->ch[j] == '1';
            const bool before = caught_between(one, 0, j);
            const bool after = caught_between(one, j + 1, study->occasions);
            n += here;
            m += here && before;
            R += here && (after || !one->lost);
            r += here && after;
            z += one->sex == sex && !here && before && after;
        }
        assert_true(counts->n[j] == n && counts->m[j] == m && counts->R[j] == R && counts->r[j] == r &&
                    counts->z[j] == z);
    }
}

static caprecap_dataset *table_of(const caprecap_dataset *data, const char *to)
{
    caprecap_options *options = options_from(to);
    caprecap_result *written = NULL;
    caprecap_error *error = NULL;

    assert_ok(caprecap_convert(data, options, &written, &error), &error);
    caprecap_dataset *table = data_from(caprecap_result_text(written, "text"), NULL);
    caprecap_result_free(written);
    caprecap_options_free(options);
    return table;
}

static void an_m_array_reduces_as_its_histories_do(void **state)
{
    (void)state;
    for (uint64_t number = 0; number < STUDIES; number++) {
        const field_study study = draw_study(number);
        caprecap_dataset *data = dataset_of(&study);
        caprecap_dataset *m_array = table_of(data, "--to m-array");
        cr_arena arena = {0};
        for (size_t sex = 0; sex < 2; sex++) {
            assert_open_counts(&study, sex, &cr_reduce_open(data, &arena)[sex]);
            assert_open_counts(&study, sex, &cr_reduce_open(m_array, &arena)[sex]);
            assert_table(&study, sex, CR_DATA_TALLY, &cr_reduce(m_array, CR_DATA_TALLY, &arena)[sex]);
        }
        cr_arena_free(&arena);
        caprecap_dataset_free(m_array);
        caprecap_dataset_free(data);
    }
}

/* A batch table cannot hold the loss of a recaptured animal. */
static void a_batch_table_reduces_as_its_histories_do(void **state)
{
    (void)state;
    for (uint64_t number = 0; number < STUDIES; number++) {
        field_study study = draw_study(number);
        for (animal *one = study.animals; one < study.animals + study.count; one++) {
            one->lost &= strchr(one->ch, '1') == strrchr(one->ch, '1');
        }
        caprecap_dataset *data = dataset_of(&study);
        caprecap_dataset *batch = table_of(data, "--to batch");
        cr_arena arena = {0};
        for (size_t sex = 0; sex < 2; sex++) {
            assert_table(&study, sex, CR_DATA_TALLY, &cr_reduce(batch, CR_DATA_TALLY, &arena)[sex]);
        }
        cr_arena_free(&arena);
        caprecap_dataset_free(batch);
        caprecap_dataset_free(data);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(histories_reduce_to_each_table),
        cmocka_unit_test(an_m_array_reduces_as_its_histories_do),
        cmocka_unit_test(a_batch_table_reduces_as_its_histories_do),
    };
    return RUN_TESTS(tests);
}
