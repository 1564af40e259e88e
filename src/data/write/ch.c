/* Histories as CSV: ch and freq, or the days of a nest; the group, and the covariates. */
#include "core/csv.h"
#include "core/words.h"
#include "data/options.h"
#include "data/write/writer.h"

static bool has_covariate(const caprecap_dataset *data, const char *name)
{
    for (size_t c = 0; c < data->covariate_count; c++) {
        if (cr_same_header(data->covariates[c].name, name)) {
            return true;
        }
    }
    return false;
}

/* The header for groups that did not come from a covariate; NULL if there are none. */
static const char *group_header(cr_writer *writer)
{
    const caprecap_dataset *data = writer->data;
    const char *name = "group";

    if (data->group_names == NULL || (data->group_column != NULL && has_covariate(data, data->group_column))) {
        return NULL;
    }
    while (name != NULL && has_covariate(data, name)) {
        name = cr_format(&writer->arena, "sub%s", name);
    }
    return name;
}

/* A covariate must not take on a role when the table is read again. */
static void write_covariate_header(cr_writer *writer, const cr_covariate *covariate)
{
    const char *name = covariate->name;
    const bool has_role = cr_same_header(name, "ch") || cr_same_header(name, "freq") || cr_same_header(name, "dead");
    const char *header = has_role ? cr_format(&writer->arena, "%s_covariate", name) : name;

    if (has_role && header != NULL) {
        cr_warn(writer->warnings, CR_RENAMED_IN_CONVERSION,
                "the covariate '%s' is written as '%s', since its name has another meaning here", name, header);
    }
    cr_text_add_char(&writer->text, ',');
    cr_csv_add_text(&writer->text, header);
    cr_require_factor(writer, covariate, header);
}

void cr_write_ch(cr_writer *writer)
{
    const caprecap_dataset *data = writer->data;
    const char *group = group_header(writer);
    cr_text *text = &writer->text;

    cr_require_states(writer);
    cr_text_add(text, data->coding == CR_NESTS ? "FirstFound,LastPresent,LastChecked,Fate,Freq" : "ch,freq");
    cr_text_printf(text, "%s%s", group == NULL ? "" : ",", group == NULL ? "" : group);
    for (size_t c = 0; c < data->covariate_count; c++) {
        write_covariate_header(writer, &data->covariates[c]);
    }
    cr_text_add_char(text, '\n');
    for (size_t i = 0; i < data->history_count; i++) {
        const cr_history *history = &data->histories[i];
        if (data->coding == CR_NESTS) {
            cr_write_nest(writer, history, ',');
        } else {
            cr_write_history(writer, history);
            cr_text_printf(text, ",%.0f", history->lost ? -history->freq : history->freq);
        }
        cr_text_add(text, group == NULL ? "" : ",");
        cr_csv_add_text(text, group == NULL ? NULL : cr_group_name(data, history->group));
        for (size_t c = 0; c < data->covariate_count; c++) {
            cr_digits digits;
            cr_text_add_char(text, ',');
            cr_csv_add_text(text, cr_covariate_text(&data->covariates[c], i, &digits));
        }
        cr_text_add_char(text, '\n');
    }
    cr_require_form(writer, "ch");
    cr_require_intervals(writer);
    if (data->group_names != NULL) {
        const char *column = group != NULL ? group : data->group_column;
        cr_setting_write(&(cr_setting){cr_data_option_group_by.name, column == NULL ? "" : column}, &writer->options);
    }
}
