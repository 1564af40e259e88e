/* An m-array, a batch table or a tally as CSV, with its groups stacked. */
#include "core/csv.h"
#include "data/reduce.h"
#include "data/write/writer.h"

static bool needs_times(const caprecap_dataset *data)
{
    for (size_t j = 0; j < data->occasions; j++) {
        if (data->time[j] != (double)(j + 1)) {
            return true;
        }
    }
    return false;
}

static void write_row(cr_writer *writer, const cr_counts *table, size_t i)
{
    const size_t K = table->occasions;

    cr_text_printf(&writer->text, ",%.0f", table->caught[i]);
    if (writer->data->catches_only) {
        cr_text_add_char(&writer->text, ',');
    } else if (table->cells == NULL) {
        cr_text_printf(&writer->text, ",%.0f", table->recaptured[i]);
    }
    cr_text_printf(&writer->text, ",%.0f", table->released[i]);
    for (size_t j = 1; table->cells != NULL && j < K; j++) {
        if (j <= i || table->cells[i * K + j] == 0) {
            cr_text_add(&writer->text, j <= i ? "," : ",0");
        } else {
            cr_text_printf(&writer->text, ",%.0f", table->cells[i * K + j]);
        }
    }
    cr_text_add_char(&writer->text, '\n');
}

static void warn_of_what_is_lost(cr_writer *writer, cr_kind kind)
{
    const caprecap_dataset *data = writer->data;

    cr_warn_of_lost_covariates(writer, cr_kind_words(kind));
    if (data->events != NULL) {
        cr_warn(writer->warnings, CR_LOST_IN_CONVERSION, "%s cannot hold states, so each counts as a plain capture",
                cr_kind_words(kind));
    }
    if (data->session != NULL) {
        cr_require_intervals(writer);
    }
    if (cr_first_dotted(data) != NULL) {
        cr_warn(writer->warnings, CR_LOST_IN_CONVERSION,
                "%s cannot hold dots, so they count as occasions on which the animal was missed", cr_kind_words(kind));
    }
    for (size_t i = 0; kind == CR_DATA_BATCH && i < data->history_count; i++) {
        if (data->histories[i].lost && data->histories[i].captures > 1) {
            cr_warn(writer->warnings, CR_LOST_IN_CONVERSION,
                    "a batch table cannot hold the loss of a recaptured animal, so those count as "
                    "released, which makes survival look lower");
            break;
        }
    }
    if (data->kind == CR_DATA_BATCH && kind == CR_DATA_TALLY && cr_lost_count(data) > 0) {
        cr_warn(writer->warnings, CR_LOST_IN_CONVERSION,
                "animals that were caught and not marked count as not released in a tally");
    }
}

void cr_write_table(cr_writer *writer, cr_kind kind)
{
    const caprecap_dataset *data = writer->data;
    const cr_counts *tables = cr_reduce(data, kind, &writer->arena);
    const bool grouped = data->group_names != NULL;
    const bool timed = needs_times(data);
    cr_text *text = &writer->text;

    cr_text_printf(text, "%soccasion%s,caught%s,released", grouped ? "group," : "", timed ? ",time" : "",
                   kind == CR_DATA_TALLY ? ",recaptured" : "");
    for (size_t j = 1; kind != CR_DATA_TALLY && j < data->occasions; j++) {
        cr_text_printf(text, ",%c%zu", kind == CR_DATA_BATCH ? 'r' : 'm', j + 1);
    }
    cr_text_add_char(text, '\n');
    for (size_t group = 0; tables != NULL && group < data->groups; group++) {
        for (size_t i = 0; i < data->occasions; i++) {
            cr_csv_add_text(text, cr_group_name(data, group));
            cr_text_printf(text, "%s%zu", grouped ? "," : "", i + 1);
            if (timed) {
                cr_text_printf(text, ",%s", cr_exact(data->time[i]).text);
            }
            write_row(writer, &tables[group], i);
        }
    }
    warn_of_what_is_lost(writer, kind);
}
