/* A dataset from another: a copy, arranged anew. */
#include <string.h>

#include "core/words.h"
#include "data/read/detect.h"

static const char **copy_texts(cr_arena *arena, const char *const *texts, size_t count)
{
    const char **copy = texts == NULL ? NULL : cr_alloc(arena, count, sizeof *copy);

    for (size_t i = 0; copy != NULL && i < count; i++) {
        copy[i] = cr_string(arena, texts[i]);
    }
    return copy;
}

static cr_covariate *copy_covariates(cr_arena *arena, const cr_covariate *covariates, size_t count)
{
    cr_covariate *copy = cr_copy(arena, covariates, count, sizeof *copy);

    for (size_t i = 0; copy != NULL && i < count; i++) {
        copy[i].name = cr_string(arena, covariates[i].name);
        copy[i].values = cr_copy(arena, covariates[i].values, covariates[i].count, sizeof(double));
        copy[i].levels = copy_texts(arena, covariates[i].levels, covariates[i].level_count);
    }
    return copy;
}

static void copy_counts(cr_counts *copy, const cr_counts *table)
{
    const size_t size = table->occasions * sizeof(double);

    memcpy(copy->caught, table->caught, size);
    memcpy(copy->recaptured, table->recaptured, size);
    memcpy(copy->released, table->released, size);
    if (table->cells != NULL) {
        memcpy(copy->cells, table->cells, table->occasions * size);
    }
}

/* NULL if memory ran out at once; otherwise its arena tells. */
static caprecap_dataset *copy_dataset(const caprecap_dataset *source)
{
    caprecap_dataset *copy = cr_dataset_new(source->kind, source->occasions, source->groups);

    if (copy == NULL) {
        return NULL;
    }
    cr_arena *arena = &copy->arena;
    copy->coding = source->coding;
    copy->paths = cr_string(arena, source->paths);
    copy->options = cr_string(arena, source->options);
    copy->form = cr_string(arena, source->form);
    copy->time_unit = cr_string(arena, source->time_unit);
    memcpy(copy->time, source->time, source->occasions * sizeof *copy->time);
    copy->labels = copy_texts(arena, source->labels, source->occasions);
    if (source->session != NULL) {
        copy->session = cr_copy(arena, source->session, source->occasions, sizeof *copy->session);
    }
    copy->labels_given = source->labels_given;
    copy->first_dates = copy_texts(arena, source->first_dates, source->occasions);
    copy->last_dates = copy_texts(arena, source->last_dates, source->occasions);
    copy->title = cr_string(arena, source->title);
    copy->groups_ordered = source->groups_ordered;
    copy->group_names = copy_texts(arena, source->group_names, source->groups);
    copy->group_column = cr_string(arena, source->group_column);
    for (size_t group = 0; source->counts != NULL && group < source->groups; group++) {
        copy_counts(&copy->counts[group], &source->counts[group]);
    }
    copy->catches_only = source->catches_only;
    copy->histories = cr_copy(arena, source->histories, source->history_count, sizeof *copy->histories);
    copy->history_count = copy->history_capacity = source->history_count;
    copy->marks = cr_copy(arena, source->marks, source->mark_count, sizeof *copy->marks);
    copy->mark_count = copy->mark_capacity = source->mark_count;
    copy->events = source->events == NULL ? NULL : cr_copy(arena, source->events, source->mark_count, 1);
    copy->event_labels = copy_texts(arena, source->event_labels, source->event_count);
    copy->event_count = source->event_count;
    copy->events_are_listed = source->events_are_listed;
    copy->ids = cr_copy(arena, source->ids, source->id_size, 1);
    copy->id_size = copy->id_capacity = source->id_size;
    copy->covariates = copy_covariates(arena, source->covariates, source->covariate_count);
    copy->covariate_count = source->covariate_count;
    copy->occasion_covariates = copy_covariates(arena, source->occasion_covariates, source->occasion_covariate_count);
    copy->occasion_covariate_count = source->occasion_covariate_count;
    cr_warnings_copy(&copy->warnings, &source->warnings);
    return copy;
}

static caprecap_status check_options(cr_reader *reader, const caprecap_dataset *source)
{
    const char *group_by = cr_option_text(reader->options, &cr_data_option_group_by);

    for (size_t i = 0; reader->options != NULL && i < reader->options->count; i++) {
        const char *name = reader->options->settings[i].name;
        if (cr_option_find(cr_data_options, name) != NULL && cr_option_find(cr_arrange_options, name) == NULL) {
            return cr_fail(&reader->error, CR_UNKNOWN_OPTION,
                           "--%s says how to read a file, and this dataset has been read; give it where the dataset is "
                           "first made",
                           name);
        }
    }
    if (group_by != NULL && source->kind != CR_DATA_HISTORIES &&
        (source->group_names == NULL || !cr_same_header(group_by, "group"))) {
        return cr_refuse(reader, CR_OPTION_MISMATCH, 0,
                         "%s keeps no columns to group by; give --group-by where it is read",
                         cr_kind_words(source->kind));
    }
    return cr_options_check(reader->options, cr_data_options, NULL, "data", &reader->error);
}

caprecap_status caprecap_dataset_derive(const caprecap_dataset *source, const caprecap_options *options,
                                        caprecap_dataset **data, caprecap_error **error)
{
    cr_reader reader;

    if (data == NULL) {
        return cr_fail_null(error, __func__, "data");
    }
    *data = NULL;
    if (source == NULL) {
        return cr_fail_null(error, __func__, "source");
    }
    cr_reader_start(&reader, source->source, options);
    reader.line_word = source->line_word;
    reader.parts = source->parts;
    caprecap_status status = check_options(&reader, source);
    if (status == CAPRECAP_OK) {
        reader.data = copy_dataset(source);
        status = reader.data == NULL || reader.data->arena.failed ? CAPRECAP_ERROR_MEMORY : CAPRECAP_OK;
    }
    return cr_reader_finish(&reader, status, data, error);
}
