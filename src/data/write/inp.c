/* Histories as MARK's .inp file: a history, a frequency for each group, and the covariates. */
#include <math.h>
#include <string.h>

#include "core/words.h"
#include "data/coding.h"
#include "data/options.h"
#include "data/reduce.h"
#include "data/write/writer.h"

/* Adds a label as one word that can neither end a record nor start or end a comment. */
static void add_word(cr_writer *writer, cr_text *text, const char *label, const char *forbidden)
{
    bool changed = false;

    for (const char *at = label; *at != '\0'; at++) {
        const bool no_break_space = at[0] == '\xC2' && at[1] == '\xA0';
        const bool bad = strchr(forbidden, *at) != NULL || no_break_space ||
                         (*at == '*' && (at[1] == '/' || (at > label && at[-1] == '/')));
        cr_text_add_char(text, (char)(bad ? '_' : *at));
        at += no_break_space;
        changed |= bad;
    }
    if (changed) {
        cr_warn(writer->warnings, CR_RENAMED_IN_CONVERSION,
                "an .inp file cannot hold blanks or some punctuation in a label, so they became '_'");
    }
}

static void add_name(cr_writer *writer, cr_text *names, const char *name)
{
    cr_text_add(names, names->length > 0 ? "," : "");
    add_word(writer, names, name, ",\n");
}

/* The frequency columns stand for the covariate that the groups came from. */
static bool is_written(const caprecap_dataset *data, const cr_covariate *covariate)
{
    return !cr_same(covariate->name, data->group_column);
}

static bool mark_can_read(const cr_covariate *covariate)
{
    for (size_t i = 0; i < covariate->count; i++) {
        if (isnan(covariate->values[i])) {
            return false;
        }
    }
    return covariate->levels == NULL;
}

static void require_names(cr_writer *writer)
{
    const caprecap_dataset *data = writer->data;
    cr_text groups = {0};
    cr_text covariates = {0};
    cr_text unreadable = {0};

    for (size_t group = 0; data->group_names != NULL && group < data->groups; group++) {
        add_name(writer, &groups, data->group_names[group]);
    }
    for (size_t c = 0; c < data->covariate_count; c++) {
        const cr_covariate *covariate = &data->covariates[c];
        if (is_written(data, covariate)) {
            const size_t start = covariates.length + (covariates.length > 0);
            add_name(writer, &covariates, covariate->name);
            cr_require_factor(writer, covariate, covariates.failed ? NULL : cr_text_string(&covariates) + start);
        }
        if (is_written(data, covariate) && !mark_can_read(covariate)) {
            cr_text_add_item(&unreadable, covariate->name);
        }
    }
    if (groups.length > 0 || groups.failed) {
        cr_require_option(writer, &cr_data_option_groups, &groups);
    }
    if (covariates.length > 0 || covariates.failed) {
        cr_require_option(writer, &cr_data_option_covariates, &covariates);
    }
    if (unreadable.length > 0) {
        cr_warn(writer->warnings, CR_LOST_IN_CONVERSION,
                "MARK itself takes only covariates that are numbers without gaps, which leaves out: %s; make groups "
                "of labels with --group-by",
                cr_text_string(&unreadable));
    }
    writer->arena.failed |= unreadable.failed;
    cr_text_free(&groups);
    cr_text_free(&covariates);
    cr_text_free(&unreadable);
}

static void end_record(cr_writer *writer, size_t history)
{
    const caprecap_dataset *data = writer->data;

    for (size_t c = 0; c < data->covariate_count; c++) {
        cr_digits digits;
        const char *value = cr_covariate_text(&data->covariates[c], history, &digits);
        if (is_written(data, &data->covariates[c])) {
            cr_text_add_char(&writer->text, ' ');
            add_word(writer, &writer->text, value == NULL ? "NA" : value, " \t\r\n\f;\"");
        }
    }
    cr_text_add(&writer->text, ";\n");
}

static void write_histories(cr_writer *writer)
{
    const caprecap_dataset *data = writer->data;

    for (size_t i = 0; i < data->history_count; i++) {
        const cr_history *history = &data->histories[i];
        cr_write_history(writer, history);
        for (size_t group = 0; group < data->groups; group++) {
            if (group == history->group) {
                cr_text_printf(&writer->text, " %.0f", history->lost ? -history->freq : history->freq);
            } else {
                cr_text_add(&writer->text, " 0");
            }
        }
        end_record(writer, i);
    }
}

static void write_nests(cr_writer *writer)
{
    const caprecap_dataset *data = writer->data;

    for (size_t group = 0; group < data->groups; group++) {
        cr_text_printf(&writer->text, "nest survival group=%zu;\n", group + 1);
        for (size_t i = 0; i < data->history_count; i++) {
            if (data->histories[i].group == group) {
                cr_write_nest(writer, &data->histories[i], ' ');
                end_record(writer, i);
            }
        }
    }
}

static void write_fate_counts(cr_writer *writer)
{
    const caprecap_dataset *data = writer->data;
    const cr_counts *tallies = cr_reduce(data, CR_DATA_TALLY, &writer->arena);
    const double *deaths = cr_count_deaths(data, &writer->arena);

    for (size_t group = 0; tallies != NULL && deaths != NULL && group < data->groups; group++) {
        cr_text_printf(&writer->text, "known fate group=%zu;\n", group + 1);
        for (size_t j = 0; j < cr_sampled_occasions(data); j++) {
            cr_text_printf(&writer->text, "%.0f %.0f;\n", tallies[group].released[j],
                           deaths[group * data->occasions + j]);
        }
    }
}

void cr_write_inp(cr_writer *writer)
{
    const caprecap_dataset *data = writer->data;

    if (data->coding != CR_FATE_COUNTS) {
        cr_require_states(writer);
    }
    cr_require_form(writer, "inp");
    require_names(writer);
    cr_require_intervals(writer);
    cr_text_printf(&writer->text, "/* %zu occasions%s%s */\n", cr_sampled_occasions(data),
                   writer->options.length > 0 ? "; read with " : "", cr_text_string(&writer->options));
    if (data->coding == CR_NESTS) {
        write_nests(writer);
    } else if (data->coding == CR_FATE_COUNTS) {
        write_fate_counts(writer);
    } else {
        write_histories(writer);
    }
}
