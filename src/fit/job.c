#include "fit/job.h"

#include <math.h>

#include "core/words.h"

const cr_option cr_option_level = {
    .name = "level",
    .type = CR_OPTION_NUMBER,
    .value = "P",
    .fallback = "0.95",
    .least = 0.01,
    .most = 0.999999,
    .help = "confidence level of the limits",
};

const cr_option cr_option_c_hat = {
    .name = "c-hat",
    .type = CR_OPTION_NUMBER,
    .value = "C",
    .fallback = "1",
    .least = 0.01,
    .most = 1000,
    .help = "overdispersion: multiplies every variance",
};

caprecap_status cr_job_status(cr_job *job)
{
    return job->arena->failed     ? cr_fail_memory(job->error)
           : job->watch.cancelled ? cr_fail_cancelled(job->error)
                                  : CAPRECAP_OK;
}

void cr_report_likelihood(cr_job *job, const char *likelihood, double loglik, double parameters, double effective_size)
{
    caprecap_table *info = job->result->info;
    const double k = parameters;
    const double small_sample = effective_size > k + 1 ? 2 * k * (k + 1) / (effective_size - k - 1) : NAN;

    cr_set_number(info, "loglik", loglik);
    cr_set_integer(info, "parameters", k);
    cr_set_number(info, "aic", -2 * loglik + 2 * k);
    cr_set_number(info, "aicc", -2 * loglik + 2 * k + small_sample);
    if (cr_option_given(job->options, &cr_option_c_hat)) {
        cr_set_number(info, "qaicc", -2 * loglik / job->c_hat + 2 * k + small_sample);
    }
    cr_set_text(info, "likelihood", likelihood);
    cr_set_integer(info, "effective_size", effective_size);
}

void cr_report_not_converged(cr_job *job)
{
    cr_set_boolean(job->result->info, "converged", false);
    cr_warn(job->warnings, CR_NOT_CONVERGED,
            "the search for the best fit did not settle, so these estimates may be wrong; try a model "
            "with fewer parameters");
}

caprecap_table *cr_add_test(cr_job *job, const char *name, const char *group, double statistic, double df, double p)
{
    caprecap_table *table = cr_result_add_row(job->result, "tests");

    cr_set_text(table, "name", name);
    cr_set_text(table, "group", group);
    cr_set_number(table, "statistic", statistic);
    cr_set_integer(table, "df", df);
    cr_set_number(table, "p", p);
    return table;
}

void cr_add_coefficient(cr_job *job, const char *name, double estimate, double se)
{
    caprecap_table *table = cr_result_add_row(job->result, "coefficients");

    cr_set_text(table, "name", name);
    cr_set_number(table, "estimate", estimate);
    cr_set_number(table, "se", se);
}

void cr_report_covariance(cr_job *job, const double *covariance)
{
    const caprecap_table *coefficients = caprecap_result_table(job->result, "coefficients");
    const size_t n = caprecap_table_row_count(coefficients);
    const double *se = caprecap_table_numbers(coefficients, "se");
    const cr_column *names = n == 0 ? NULL : cr_table_column(coefficients, "name");

    for (size_t i = 0;
         i < n && !job->result->arena.failed && !job->arena->failed && cr_watch_work(&job->watch, 50 * (double)n);
         i++) {
        caprecap_table *table = cr_result_add_row(job->result, "covariance");
        cr_set_text(table, "name", names->texts[i]);
        for (size_t j = 0; j < n; j++) {
            cr_set_number(table, names->texts[j], isnan(se[i] + se[j]) ? NAN : job->c_hat * covariance[i * n + j]);
        }
    }
}

const char *cr_group_prefix(cr_job *job, size_t group)
{
    const char *name = cr_group_name(job->data, group);
    const char *prefix = name == NULL ? NULL : cr_format(job->arena, "group %s: ", name);

    return prefix == NULL ? "" : prefix;
}

int cr_report_choice(cr_job *job, const cr_option *option)
{
    const int choice = cr_option_choice(job->options, option);
    const cr_list words = cr_split(job->arena, option->value, "|");

    if (choice >= 0 && (size_t)choice < words.count) {
        cr_set_text(job->result->info, option->name, words.items[choice]);
    }
    return choice;
}
