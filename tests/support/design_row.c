#include "support/design_row.h"

#include <math.h>
#include <string.h>

#include "core/number.h"
#include "core/words.h"
#include "formula/parameter.h"
#include "numeric/special.h"

typedef struct subject {
    const sparse_study *study;
    const cr_parameter_spec *spec;
    cr_row_keys keys;
    bool is_recapture;
    const char *at;
} subject;

/* Of x; or of size on an occasion, over the animals marked by then. */
static double mean_of(const sparse_study *study, size_t occasion)
{
    double sum = 0;
    double count = 0;

    for (const sparse_animal *animal = study->animals; animal < study->animals + study->count; animal++) {
        sum += occasion == CR_NONE ? animal->x : animal->first <= occasion ? animal->size[occasion] : 0;
        count += occasion == CR_NONE || animal->first <= occasion;
    }
    return sum / count;
}

/* What follows a variable's name in a part of a coefficient's; NULL if the part is of another. */
static const char *level_in(const char *part, const char *variable)
{
    return strncmp(part, variable, strlen(variable)) == 0 ? part + strlen(variable) : NULL;
}

static double number_in(const char *level)
{
    double number = NAN;

    cr_parse_number(level, &number);
    return number;
}

static double value_of_part(const subject *of, const char *part)
{
    const size_t occasion = cr_has_key(&of->keys, CR_OCCASION) ? (size_t)of->keys.number[CR_OCCASION] - 1 : 0;
    const double *time = of->study->time;

    for (cr_key key = 0; key < CR_ROW_KEYS; key++) {
        const char *level = level_in(part, key == CR_GROUP ? "site" : cr_keys[key].term);
        if (level != NULL) {
            return key < CR_TEXT_KEYS ? cr_same(level, of->keys.text[key]) : number_in(level) == of->keys.number[key];
        }
    }
    if (level_in(part, "age") != NULL) {
        return number_in(level_in(part, "age")) == time[occasion] - time[(size_t)of->keys.number[CR_COHORT] - 1];
    }
    return cr_same(part, "(Intercept)") ? 1
           : cr_same(part, "Time")      ? time[occasion] - time[of->spec->first]
           : cr_same(part, "b")         ? of->is_recapture
           : cr_same(part, "x")         ? mean_of(of->study, CR_NONE)
           : cr_same(part, "size")      ? mean_of(of->study, occasion)
           : cr_same(part, "sexM")      ? cr_same(of->at, "sex=M")
                                        : NAN;
}

static double eta_of(const subject *of, const caprecap_result *fit)
{
    const caprecap_table *coefficients = caprecap_result_table(fit, "coefficients");
    cr_arena arena = {0};
    double eta = 0;

    for (size_t i = 0; i < caprecap_table_row_count(coefficients); i++) {
        const cr_list parts = cr_split(&arena, cr_get_text(coefficients, "name", i), ":");
        double value = cr_same(parts.items[0], of->spec->name);
        for (size_t k = 1; k < parts.count && value != 0; k++) {
            value *= value_of_part(of, parts.items[k]);
        }
        eta += value == 0 ? 0 : value * cr_get_number(coefficients, "estimate", i);
    }
    cr_arena_free(&arena);
    return eta;
}

/* The first occasion, or staying, has eta = 0. */
static double share_of(const subject *of, const caprecap_result *fit)
{
    const bool over_time = of->spec->sums_over == CR_OCCASION;
    double etas[SPARSE_OCCASIONS] = {0};
    const size_t count = over_time ? of->study->occasions : 2;
    const size_t own =
        over_time ? (size_t)of->keys.number[CR_OCCASION] - 1 : !cr_same(of->keys.text[CR_TO], of->keys.text[CR_STATE]);
    double total = 0;

    for (size_t i = 1; i < count; i++) {
        subject other = *of;
        other.keys.number[CR_OCCASION] = over_time ? (double)i + 1 : other.keys.number[CR_OCCASION];
        other.keys.text[CR_TO] = cr_same(of->keys.text[CR_STATE], "1") ? "2" : "1";
        etas[i] = eta_of(&other, fit);
    }
    for (size_t i = 0; i < count; i++) {
        total += exp(etas[i] - etas[own]);
    }
    return 1 / total;
}

double value_by_coefficients(const sparse_study *study, const caprecap_result *fit, const caprecap_table *table,
                             size_t row)
{
    const char *name = cr_get_text(table, "name", row);
    subject of = {study, study->method->parameters, cr_get_keys(table, row), .at = cr_get_text(table, "at", row)};

    for (; of.spec != NULL && of.spec->name != NULL; of.spec++) {
        of.is_recapture = cr_same(of.spec->again, name);
        if (!of.spec->is_inner && (of.is_recapture || cr_same(of.spec->name, name))) {
            return cr_is_multinomial(of.spec) ? share_of(&of, fit) : cr_logistic(eta_of(&of, fit));
        }
    }
    return NAN;
}
