/* What the exact sum and the sampler both report of the posterior of N. */
#include <math.h>

#include "methods/bayes/bayes.h"

double cr_bayes_top_tenth(const cr_bayes *fit)
{
    const double range = fit->max_n - fit->D;
    return range - floor(range / 10);
}

void cr_bayes_report_posterior(const cr_bayes *fit, double low, double high, double thinned,
                               double (*probability)(const void *context, double first, double count),
                               const void *context)
{
    caprecap_table *table = cr_result_table(fit->job->result, "posterior");
    const double share = fmax(1 / (double)fit->job->data->groups, 0.05);
    const double span = log1p((high - low) / (fit->D + low));
    const double growth = high - low < 4000 * share ? 0 : expm1(span / fmax(thinned * share, 50));
    double x = low;

    while (x <= high) {
        const double count = fmin(fmax(ceil(growth * (fit->D + x)), 1), high - x + 1);
        cr_table_add_row(table);
        cr_set_text(table, "group", cr_group_name(fit->job->data, fit->group));
        cr_set_integer(table, "N", fit->D + x);
        cr_set_number(table, "probability", probability(context, x, count));
        x = fmax(x + count, nextafter(x, INFINITY));
    }
}
