#include "fit/estimate.h"

#include "core/words.h"
#include "numeric/special.h"

cr_estimate cr_estimated(double value, double variance)
{
    return (cr_estimate){value, variance >= 0 && isfinite(variance) ? sqrt(variance) : NAN, NAN, NAN, CR_OK, NULL};
}

cr_estimate cr_fixed(double value)
{
    return (cr_estimate){value, NAN, NAN, NAN, CR_FIXED, NULL};
}

cr_estimate cr_boundary(double value, const char *reason)
{
    return (cr_estimate){value, NAN, NAN, NAN, CR_BOUNDARY, reason};
}

cr_estimate cr_confounded(const char *reason)
{
    return (cr_estimate){NAN, NAN, NAN, NAN, CR_CONFOUNDED, reason};
}

cr_estimate cr_undefined(const char *reason)
{
    return (cr_estimate){NAN, NAN, NAN, NAN, CR_UNDEFINED, reason};
}

cr_estimate cr_wald_limits(cr_estimate estimate, double z)
{
    estimate.lower = estimate.value - z * estimate.se;
    estimate.upper = estimate.value + z * estimate.se;
    return estimate;
}

cr_estimate cr_logit_limits(cr_estimate estimate, double z)
{
    const double p = estimate.value;
    const double half_width = z * estimate.se / (p * (1 - p));

    estimate.lower = cr_logistic(cr_logit(p) - half_width);
    estimate.upper = cr_logistic(cr_logit(p) + half_width);
    return estimate;
}

cr_estimate cr_lognormal_limits(cr_estimate estimate, double z, double floor)
{
    const double excess = estimate.value - floor;
    const double cv = excess > 0 ? estimate.se / excess : NAN;
    const double C = exp(z * sqrt(log1p(cv * cv)));

    estimate.lower = floor + excess / C;
    estimate.upper = floor + excess * C;
    return estimate;
}

static const char *const verdict_names[] = {"ok", "fixed", "boundary", "confounded", "undefined"};

const char *cr_verdict_name(cr_verdict status)
{
    return verdict_names[status];
}

/* An unknown word is CR_UNDEFINED. */
static cr_verdict verdict_named(const char *name)
{
    cr_verdict status = CR_OK;

    while (status < CR_UNDEFINED && !cr_same(name, verdict_names[status])) {
        status++;
    }
    return status;
}

void cr_set_estimate(caprecap_table *table, cr_estimate estimate)
{
    cr_set_number(table, "estimate", estimate.value);
    cr_set_number(table, "se", estimate.se);
    cr_set_number(table, "lower", estimate.lower);
    cr_set_number(table, "upper", estimate.upper);
    cr_set_text(table, "status", cr_verdict_name(estimate.status));
    cr_set_text(table, "reason", estimate.reason);
}

cr_estimate cr_get_estimate(const caprecap_table *table, size_t row)
{
    return (cr_estimate){
        .value = cr_get_number(table, "estimate", row),
        .se = cr_get_number(table, "se", row),
        .lower = cr_get_number(table, "lower", row),
        .upper = cr_get_number(table, "upper", row),
        .status = verdict_named(cr_get_text(table, "status", row)),
        .reason = cr_get_text(table, "reason", row),
    };
}

void cr_declare_estimates(caprecap_result *result)
{
    static const char *const numbers[] = {"estimate", "se", "lower", "upper"};
    caprecap_table *table = cr_result_table(result, "estimates");

    cr_table_declare(table, "name", CAPRECAP_TYPE_TEXT);
    cr_table_declare(table, "occasion", CAPRECAP_TYPE_INTEGER);
    cr_table_declare(table, "group", CAPRECAP_TYPE_TEXT);
    for (size_t i = 0; i < CR_COUNT(numbers); i++) {
        cr_table_declare(table, numbers[i], CAPRECAP_TYPE_NUMBER);
    }
    cr_table_declare(table, "status", CAPRECAP_TYPE_TEXT);
    cr_table_declare(table, "reason", CAPRECAP_TYPE_TEXT);
}

caprecap_table *cr_add_estimate(caprecap_result *result, const char *name, size_t occasion, const char *group,
                                cr_estimate estimate)
{
    caprecap_table *table = cr_result_add_row(result, "estimates");

    cr_set_text(table, "name", name);
    cr_set_integer(table, "occasion", occasion == 0 ? NAN : (double)occasion);
    cr_set_text(table, "group", group);
    cr_set_estimate(table, estimate);
    return table;
}
