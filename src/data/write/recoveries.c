/* A recovery matrix as CSV, with its groups stacked. */
#include "core/csv.h"
#include "data/coding.h"
#include "data/options.h"
#include "data/reduce.h"
#include "data/write/writer.h"

static void warn_of_what_is_lost(cr_writer *writer)
{
    cr_warn_of_lost_covariates(writer, "a recovery matrix");
    if (cr_first_recaptured(writer->data) != NULL) {
        cr_warn(writer->warnings, CR_LOST_IN_CONVERSION,
                "a recovery matrix cannot hold live recaptures, or losses at them, so each animal counts only by its "
                "marking and its death");
    }
    if (cr_lost_count(writer->data) > 0) {
        cr_warn(writer->warnings, CR_LOST_IN_CONVERSION,
                "a recovery matrix has no place for animals that were never released, so any were left out");
    }
}

void cr_write_recoveries(cr_writer *writer)
{
    const caprecap_dataset *data = writer->data;
    const cr_counts *tables = cr_reduce_recoveries(data, &writer->arena);
    const size_t K = cr_sampled_occasions(data);
    const bool grouped = data->group_names != NULL;
    cr_text *text = &writer->text;

    cr_text_printf(text, "%soccasion,released", grouped ? "group," : "");
    for (size_t j = 0; j < K; j++) {
        cr_text_printf(text, ",d%zu", j + 1);
    }
    cr_text_add_char(text, '\n');
    for (size_t group = 0; tables != NULL && group < data->groups; group++) {
        for (size_t i = 0; i < K; i++) {
            cr_csv_add_text(text, cr_group_name(data, group));
            cr_text_printf(text, "%s%zu,%.0f", grouped ? "," : "", i + 1, tables[group].released[i]);
            for (size_t j = 0; j < K; j++) {
                cr_text_add_char(text, ',');
                cr_text_add(text, j < i ? "" : cr_exact(tables[group].cells[i * K + j]).text);
            }
            cr_text_add_char(text, '\n');
        }
    }
    cr_setting_write(&(cr_setting){cr_data_option_coding.name, cr_coding_name(CR_PAIRS)}, &writer->options);
    cr_require_intervals(writer);
    warn_of_what_is_lost(writer);
}
