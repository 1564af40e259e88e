#include "data/read/frequencies.h"

#include <math.h>

#include "core/words.h"

static bool names_counts(const char *header)
{
    static const char *const words[] = {"number",
                                        "numbers",
                                        "num",
                                        "no",
                                        "nr",
                                        "count",
                                        "n",
                                        "counts",
                                        "freqs",
                                        "frequencies",
                                        "total",
                                        "animals",
                                        "individuals",
                                        "n animals",
                                        "number of animals",
                                        "number of individuals",
                                        "anzahl",
                                        "nombre",
                                        "effectif",
                                        "aantal",
                                        "antal",
                                        "antall",
                                        "numero",
                                        "cantidad"};

    for (size_t i = 0; i < CR_COUNT(words); i++) {
        if (cr_same_header(header, words[i])) {
            return true;
        }
    }
    return false;
}

/* Whole numbers, not all 0 and 1, that neither number the rows nor total their captures. */
static bool may_count_animals(const caprecap_dataset *data, const cr_covariate *covariate)
{
    bool any_above_one = false;
    bool numbers_rows = data->history_count > 2;
    bool totals_captures = true;

    for (size_t i = 0; covariate->levels == NULL && i < covariate->count; i++) {
        const double value = covariate->values[i];
        if (value != floor(value)) {
            return false;
        }
        any_above_one |= value > 1;
        numbers_rows &= i == 0 || value > covariate->values[i - 1];
        totals_captures &= value == data->histories[i].captures;
    }
    return any_above_one && !numbers_rows && !totals_captures;
}

/* Whether no two rows agree in their history and all their labels, as where like animals were counted together. */
static bool are_all_unlike(cr_reader *reader)
{
    const caprecap_dataset *data = reader->data;
    cr_index keys = {.arena = &reader->arena};

    for (size_t i = 0; i < data->history_count; i++) {
        const cr_history *history = &data->histories[i];
        uint64_t key = cr_hash(history->lost, cr_captures(data, history), history->captures * sizeof *data->marks);
        for (size_t c = 0; c < data->covariate_count; c++) {
            if (data->covariates[c].levels != NULL) {
                key = cr_hash(key, &data->covariates[c].values[i], sizeof(double));
            }
        }
        if (cr_index_add(&keys, &key, sizeof key) != i) {
            return false;
        }
    }
    return true;
}

/* The number of pairs of rows that would be alike if each were an animal, and all histories as likely, which is the
 * least that can be expected; infinite if every history is there. */
static double expected_pairs(const caprecap_dataset *data)
{
    const double rows = (double)data->history_count;
    double kinds = pow(2, (double)data->occasions) - 1;

    for (size_t c = 0; c < data->covariate_count; c++) {
        kinds *= data->covariates[c].levels == NULL ? 1 : (double)data->covariates[c].level_count;
    }
    return rows == kinds ? INFINITY : rows * (rows - 1) / 2 / kinds;
}

caprecap_status cr_doubt_frequencies(cr_reader *reader, bool has_ids, const char *form)
{
    enum { FEWEST_ROWS = 8, MANY_PAIRS = 4 };
    const caprecap_dataset *data = reader->data;
    const double pairs = expected_pairs(data);
    const bool should_repeat = pairs >= (data->history_count < FEWEST_ROWS ? MANY_PAIRS : 0.5);
    const cr_covariate *found = NULL;

    for (size_t c = 0; c < data->covariate_count; c++) {
        const cr_covariate *covariate = &data->covariates[c];
        if ((names_counts(covariate->name) || (found == NULL && should_repeat && !has_ids)) &&
            may_count_animals(data, covariate)) {
            found = covariate;
        }
    }
    const bool unlike = found != NULL && are_all_unlike(reader);
    if (found == NULL || (!unlike && !names_counts(found->name)) || (has_ids && !(unlike && should_repeat))) {
        return CAPRECAP_OK;
    }
    const cr_spot spot = {.column = found->name};
    const char *advice = cr_suggest(reader, &cr_data_option_rename, "%s=freq", found->name);
    if (unlike && names_counts(found->name) && pairs >= MANY_PAIRS && !has_ids) {
        return cr_refuse_at(reader, CR_AMBIGUOUS_COLUMN, spot,
                            "no two rows have the same history, and '%.60s' seems to count the animals of each; give "
                            "%s, or if each row is one animal, --from %s",
                            found->name, advice, form);
    }
    cr_warn_about(&reader->warnings, CR_UNUSED_COLUMN, spot,
                  "each row counts as one animal, and '%.60s' as a covariate; if it counts animals, give %s, and "
                  "otherwise --from %s",
                  found->name, advice, form);
    return CAPRECAP_OK;
}
