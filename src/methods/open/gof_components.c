#include "methods/open/gof_components.h"

#include <math.h>
#include <string.h>

#include "core/number.h"
#include "numeric/distribution.h"

enum { TRANSIENTS };

void cr_add_table_test(cr_table_test *sum, cr_table_test part)
{
    sum->statistic += part.statistic;
    sum->df += part.df;
    sum->root += part.root;
    sum->exact |= part.exact;
}

static double p_of(cr_table_test sum)
{
    return cr_chi_square_tail(sum.statistic, sum.df);
}

static double z_of(const cr_gof *gof, size_t component, cr_table_test sum)
{
    return component < gof->count && gof->components[component].directed && sum.df > 0 ? sum.root / sqrt(sum.df) : NAN;
}

static double c_hat_of(cr_table_test sum)
{
    return sum.df > 0 ? sum.statistic / sum.df : NAN;
}

double cr_gof_z(const cr_gof *gof, size_t component)
{
    return z_of(gof, component, gof->totals[component]);
}

void cr_gof_add(cr_gof *gof, size_t component, size_t occasion, const char *state, cr_table_test part)
{
    cr_add_table_test(&gof->sums[component], part);
    cr_add_table_test(&gof->sums[gof->count], part);
    if (part.df > 0 && !gof->job->brief) {
        caprecap_table *table = cr_result_add_row(gof->job->result, "components");
        cr_set_text(table, "name", gof->components[component].name);
        cr_set_integer(table, "occasion", (double)(occasion + 1));
        cr_set_text(table, "group", cr_group_name(gof->job->data, gof->group));
        cr_set_number(table, "statistic", part.statistic);
        cr_set_integer(table, "df", part.df);
        cr_set_number(table, "p", p_of(part));
        cr_set_number(table, "z", z_of(gof, component, part));
        cr_set_text(table, "test", part.exact ? "fisher" : "pearson");
        if (state != NULL) {
            cr_set_text(table, "state", state);
        }
    }
}

static void report_sums(const cr_gof *gof, const char *group, const cr_table_test *sums)
{
    for (size_t c = 0; c <= gof->count; c++) {
        const cr_table_test sum = sums[c];
        caprecap_table *table = cr_add_test(gof->job, c < gof->count ? gof->components[c].name : "overall", group,
                                            sum.statistic, sum.df, p_of(sum));
        cr_set_number(table, "z", z_of(gof, c, sum));
        cr_set_number(table, "c_hat", c == gof->count ? c_hat_of(sum) : NAN);
    }
}

void cr_gof_end_group(cr_gof *gof)
{
    for (size_t c = 0; c <= gof->count; c++) {
        cr_add_table_test(&gof->totals[c], gof->sums[c]);
    }
    if (gof->job->data->group_names != NULL) {
        report_sums(gof, gof->job->data->group_names[gof->group], gof->sums);
    }
    memset(gof->sums, 0, sizeof gof->sums);
    gof->group++;
}

/* A component's significance counts at the level of the job. Where it has a direction, so does that of its z. */
static bool fails(const cr_gof *gof, size_t component)
{
    return p_of(gof->totals[component]) < 1 - gof->job->level || fabs(cr_gof_z(gof, component)) > gof->job->z;
}

/* A model with a survival of its own for new animals no longer answers for that component. */
static void explain_transients(const cr_gof *gof, const char *method)
{
    const caprecap_dataset *data = gof->job->data;
    const cr_table_test rest = {.statistic = gof->totals[gof->count].statistic - gof->totals[TRANSIENTS].statistic,
                                .df = gof->totals[gof->count].df - gof->totals[TRANSIENTS].df};
    double shortest = INFINITY;

    for (size_t i = 0; i + 1 < data->occasions; i++) {
        shortest = fmin(shortest, cr_interval(data, i));
    }
    cr_warn(gof->job->warnings, CR_POOR_FIT,
            "%s: newly marked animals are caught again less often than others, as when some only pass through or the "
            "young die more, so survival comes out too low; fit '%s --phi ~age --age-bins 0,%s', with --c-hat %s",
            gof->components[TRANSIENTS].name, method, cr_shown(shortest < 1 ? 0.999 * shortest : 1).text,
            cr_decimals(fmax(c_hat_of(rest), 1), 2).text);
}

void cr_gof_conclude(const cr_gof *gof, const char *method, const char *model,
                     const char *(*meaning)(const cr_gof *gof, size_t component))
{
    cr_job *job = gof->job;
    const double c_hat = c_hat_of(gof->totals[gof->count]);
    const char *conclusion = "no lack of fit was found; --c-hat is not needed";

    report_sums(gof, NULL, gof->totals);
    for (size_t c = 0; c < gof->count; c++) {
        if (c == TRANSIENTS && cr_gof_z(gof, c) > job->z) {
            explain_transients(gof, method);
        } else if (c == TRANSIENTS && cr_gof_z(gof, c) < -job->z) {
            cr_warn(job->warnings, CR_POOR_FIT,
                    "%s: newly marked animals are caught again more often than others, as when the old die more; try "
                    "'%s --phi ~age'",
                    gof->components[c].name, method);
        } else if (fails(gof, c)) {
            cr_warn(job->warnings, CR_POOR_FIT, "%s: %s", gof->components[c].name,
                    c == TRANSIENTS ? "on some occasions, new and old animals differ in whether they are caught again; "
                                      "the table 'components' shows which"
                                    : meaning(gof, c));
        }
        conclusion = fails(gof, c) ? "the overall test passes, but not every component" : conclusion;
    }
    if (gof->totals[gof->count].df == 0) {
        conclusion = "nothing could be tested";
        cr_warn(job->warnings, CR_NOT_TESTABLE,
                "too few animals were caught again to test anything; that is no sign of a good fit");
    } else if (fails(gof, gof->count) && c_hat > 1) {
        conclusion = cr_format(job->arena, "the model with %s does not fit", model);
        cr_warn(job->warnings, CR_POOR_FIT,
                "overall, the data vary more than the model allows, so its limits are too narrow; %s %s%s",
                "unless another model removes the cause, fit with --c-hat", cr_decimals(c_hat, 2).text,
                c_hat > 3 ? ", though above 3 that cannot make up for a wrong model" : "");
    }
    cr_set_text(job->result->info, "conclusion", conclusion);
}
