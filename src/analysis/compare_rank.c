/* Which fits may be ranked, and their Akaike weights (Burnham and Anderson 2002, section 2.9). */
#include <math.h>
#include <string.h>

#include "analysis/cite.h"
#include "analysis/compare.h"
#include "core/error.h"
#include "core/index.h"
#include "core/quantity.h"
#include "core/words.h"
#include "fit/estimate.h"

/* The warnings of a model that counts for less than this are not passed on. */
static const double SLIGHT = 0.05;

static bool same_text(const cr_candidate *a, const cr_candidate *b, const char *field)
{
    return cr_same(caprecap_result_text(a->fit, field), caprecap_result_text(b->fit, field));
}

static bool same_number(const cr_candidate *a, const cr_candidate *b, const char *field)
{
    const double left = caprecap_result_number(a->fit, field);
    const double right = caprecap_result_number(b->fit, field);

    return left == right || (isnan(left) && isnan(right));
}

static bool same_groups(const cr_candidate *a, const cr_candidate *b)
{
    const caprecap_table *left = caprecap_result_table(a->fit, "captures");
    const caprecap_table *right = caprecap_result_table(b->fit, "captures");
    bool same = caprecap_table_row_count(left) == caprecap_table_row_count(right);

    for (size_t row = 0; same && row < caprecap_table_row_count(left); row++) {
        same = cr_same(cr_get_text(left, "group", row), cr_get_text(right, "group", row)) &&
               cr_get_number(left, "caught", row) == cr_get_number(right, "caught", row);
    }
    return same;
}

static caprecap_status check_comparable(const cr_candidate *first, const cr_candidate *other, caprecap_error **error)
{
    const char *likelihood = caprecap_result_text(other->fit, "likelihood");
    const char *obstacle = NULL;

    if (likelihood == NULL) {
        return cr_fail(error, CR_NOT_COMPARABLE,
                       "'%.200s' has no likelihood, so AIC cannot rank it; leave it out, or give --rank false to see "
                       "the estimates side by side",
                       other->label);
    }
    if (!same_text(first, other, "likelihood")) {
        return cr_fail(error, CR_NOT_COMPARABLE,
                       "'%.200s' and '%.200s' are not comparable: one likelihood is of the %s, and the other of the "
                       "%s; rank the models of one method, or give --rank false to see the estimates side by side",
                       first->label, other->label, caprecap_result_text(first->fit, "likelihood"), likelihood);
    }
    if (!same_text(first, other, "data_id")) {
        obstacle = "they were fitted to different data or intervals; fit every model to one dataset";
    } else if (!same_groups(first, other)) {
        obstacle = "their data are grouped differently; give every model the same groups, and leave 'group' out of "
                   "the simpler formulas";
    } else if (!same_number(first, other, "c_hat")) {
        obstacle = "their c-hat differs; give every model that of the richest";
    } else if (!same_number(first, other, "level")) {
        obstacle = "their confidence levels differ; give every model the same --level";
    }
    return obstacle == NULL ? CAPRECAP_OK
                            : cr_fail(error, CR_NOT_COMPARABLE, "'%.200s' and '%.200s' are not comparable: %s",
                                      first->label, other->label, obstacle);
}

/* Sorts them, with ties in the order given and those without a score last. Returns how many have one. */
static size_t weigh(size_t count, cr_candidate *candidates)
{
    size_t scored = 0;
    double total = 0;

    for (size_t i = 0; i < count; i++) {
        const cr_candidate moving = candidates[i];
        size_t place = i;
        for (; place > 0 && !isnan(moving.score) && !(candidates[place - 1].score <= moving.score); place--) {
            candidates[place] = candidates[place - 1];
        }
        candidates[place] = moving;
        scored += isnan(moving.score) ? 0 : 1;
    }
    for (size_t i = 0; i < scored; i++) {
        total += candidates[i].weight = exp((candidates[0].score - candidates[i].score) / 2);
    }
    for (size_t i = 0; i < scored; i++) {
        candidates[i].weight /= total;
    }
    return scored;
}

/* A field of the info, if all the fits agree on it. */
static void pass_on_text(size_t count, const cr_candidate *candidates, const char *field, caprecap_result *result)
{
    bool same = true;

    for (size_t i = 1; i < count; i++) {
        same &= same_text(candidates, &candidates[i], field);
    }
    cr_set_text(result->info, field, same ? caprecap_result_text(candidates->fit, field) : NULL);
}

/* The covariates that any of the fits holds at a typical value. */
static void pass_on_typical_animal(size_t count, const cr_candidate *candidates, caprecap_result *result)
{
    cr_index done = {.arena = &result->arena};
    cr_text text = {0};

    for (size_t i = 0; i < count; i++) {
        const char *own = caprecap_result_text(candidates[i].fit, "estimates_at");
        const cr_list items = own != NULL ? cr_split(&result->arena, own, ";") : (cr_list){0};
        for (size_t j = 0; j < items.count; j++) {
            const size_t before = done.count;
            char *key = cr_string(&result->arena, items.items[j]);
            for (char *at = key; at != NULL && *at != '\0'; at++) {
                *at = cr_lower(*at);
            }
            if (key != NULL && cr_index_add(&done, key, strlen(key)) == before) {
                cr_text_printf(&text, "%s%s", before > 0 ? ";" : "", items.items[j]);
            }
        }
    }
    const char *typical = cr_keep_text(&result->arena, &text);
    if (done.count > 0) {
        cr_set_text(result->info, "estimates_at", typical);
    }
}

static void frame(size_t count, const cr_candidate *candidates, const char *criterion, caprecap_result *result)
{
    static const char *const shared[] = {"method", "assumptions", "reference",    "source",
                                         "data",   "time_unit",   "data_options", "data_id"};
    bool converged = true;

    cr_set_text(result->info, "title", criterion == NULL ? "Estimates side by side" : "Comparison of models");
    for (size_t i = 0; i < CR_COUNT(shared); i++) {
        pass_on_text(count, candidates, shared[i], result);
    }
    for (size_t i = 0; i < count; i++) {
        converged &= caprecap_result_number(candidates[i].fit, "converged") != 0;
        cr_cite_method(result, caprecap_result_text(candidates[i].fit, "method"));
    }
    pass_on_typical_animal(count, candidates, result);
    cr_set_text(result->info, "criterion", criterion);
    cr_set_number(result->info, "level", caprecap_result_number(candidates->fit, "level"));
    cr_set_text(result->info, "ci", criterion == NULL ? NULL : "wald");
    cr_set_boolean(result->info, "converged", converged);
    if (cr_same(criterion, "qaicc")) {
        cr_set_number(result->info, "c_hat", caprecap_result_number(candidates->fit, "c_hat"));
    }
}

static void add_model(const cr_candidate *candidate, double best, bool quasi, caprecap_result *result)
{
    caprecap_table *table = cr_result_add_row(result, "models");

    cr_set_text(table, "fit", candidate->label);
    cr_set_number(table, "loglik", caprecap_result_number(candidate->fit, "loglik"));
    cr_set_integer(table, "parameters", caprecap_result_number(candidate->fit, "parameters"));
    cr_set_number(table, "aicc", caprecap_result_number(candidate->fit, "aicc"));
    if (quasi) {
        cr_set_number(table, "qaicc", candidate->score);
    }
    cr_set_number(table, "delta", candidate->score - best);
    cr_set_number(table, "weight", candidate->weight);
    cr_set_boolean(table, "converged", caprecap_result_number(candidate->fit, "converged") != 0);
}

static void add_own_estimates(const cr_candidate *candidate, caprecap_result *result)
{
    const caprecap_table *source = caprecap_result_table(candidate->fit, "estimates");

    for (size_t row = 0; row < caprecap_table_row_count(source); row++) {
        caprecap_table *table = cr_result_add_row(result, "model_estimates");
        cr_set_text(table, "fit", candidate->label);
        cr_set_row(table, source, row);
    }
}

static bool all_warn(size_t count, const cr_candidate *candidates, const char *warning)
{
    bool found = true;

    for (size_t i = 0; i < count && found; i++) {
        const char *text = NULL;
        for (size_t w = 0; (text = caprecap_result_warning(candidates[i].fit, w)) != NULL; w++) {
            if (strcmp(text, warning) == 0) {
                break;
            }
        }
        found = text != NULL;
    }
    return found;
}

static void pass_on_warnings(size_t count, const cr_candidate *candidates, size_t index, caprecap_result *result)
{
    const cr_candidate *own = &candidates[index];
    const bool matters = !(own->weight < SLIGHT) || caprecap_result_number(own->fit, "converged") == 0;

    for (size_t w = 0; w < own->fit->warnings.count; w++) {
        const cr_warning *warning = &own->fit->warnings.items[w];
        if (all_warn(count, candidates, warning->text)) {
            cr_warn_about(&result->warnings, warning->code, warning->spot, "%s", warning->text);
        } else if (matters) {
            cr_warn_about(&result->warnings, warning->code, warning->spot, "'%s': %s", own->label, warning->text);
        }
    }
}

static void warn_of_ranking(const cr_candidate *candidates, size_t index, caprecap_result *result)
{
    const cr_candidate *own = &candidates[index];

    if (isnan(own->score)) {
        cr_warn(&result->warnings, CR_MODEL_LEFT_OUT, "'%s' is neither ranked nor averaged, since %s", own->label,
                isnan(caprecap_result_number(own->fit, "loglik")) ? "its likelihood has no maximum for these data"
                                                                  : "it has too many parameters for so few data");
    } else if (index > 0 && own->score - own[-1].score < 1e-6 && same_number(own, own - 1, "parameters")) {
        cr_warn(&result->warnings, CR_SAME_MODEL,
                "'%s' and '%s' fit exactly alike; if they are one model, it counts twice, so leave one out",
                own[-1].label, own->label);
    }
}

caprecap_status cr_compare(size_t count, cr_candidate *candidates, bool ranked, caprecap_result *result,
                           caprecap_error **error)
{
    const bool quasi = ranked && !isnan(caprecap_result_number(candidates->fit, "c_hat"));
    const char *criterion = !ranked ? NULL : quasi ? "qaicc" : "aicc";

    for (size_t i = 0; i < count; i++) {
        const caprecap_status status = ranked ? check_comparable(candidates, &candidates[i], error) : CAPRECAP_OK;
        if (status != CAPRECAP_OK) {
            return status;
        }
        candidates[i].score = ranked ? caprecap_result_number(candidates[i].fit, criterion) : NAN;
        candidates[i].weight = NAN;
    }
    const size_t scored = weigh(count, candidates);
    frame(count, candidates, criterion, result);
    for (size_t i = 0; i < count; i++) {
        add_model(&candidates[i], candidates->score, quasi, result);
        pass_on_warnings(count, candidates, i, result);
        if (ranked) {
            warn_of_ranking(candidates, i, result);
        }
    }
    cr_declare_estimates(result);
    cr_average(scored, candidates, "estimates", result);
    cr_average(scored, candidates, "predictions", result);
    for (size_t i = 0; i < count; i++) {
        add_own_estimates(&candidates[i], result);
    }
    cr_result_copy_table(result, caprecap_result_table(candidates->fit, "captures"));
    for (size_t i = 0; i < count; i++) {
        cr_add_meanings(result, caprecap_result_table(candidates[i].fit, "estimates"), candidates[i].fit);
    }
    return CAPRECAP_OK;
}
