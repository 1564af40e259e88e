/* Checks data: reads them as usual, but on past each fault, and lists what was found. */
#include <string.h>

#include "core/diagnostics.h"
#include "data/read/reader.h"
#include "data/summary.h"

typedef struct data_check {
    cr_arena arena;
    cr_faults faults;
    caprecap_options options; /* A view of the caller's, with the faults. */
    caprecap_dataset *data;
    caprecap_error *refusal; /* That which ended the reading. */
} data_check;

static void start(data_check *check, const caprecap_options *options)
{
    *check = (data_check){0};
    if (options != NULL) {
        check->options = *options;
    }
    check->faults.places.arena = check->faults.warnings.arena = &check->arena;
    check->options.faults = &check->faults;
}

/* By the name of the file and by line, and those without one last. */
static bool stands_after(const cr_warning *a, const cr_warning *b)
{
    const int order = a->spot.file == NULL || b->spot.file == NULL ? 0 : strcmp(a->spot.file, b->spot.file);

    return order != 0 ? order > 0 : a->spot.line - 1 > b->spot.line - 1;
}

/* By insertion, which keeps the order of the faults of one line. */
static void sort_faults(cr_faults *faults)
{
    for (size_t i = 1; i < faults->count; i++) {
        const cr_warning fault = faults->items[i];
        size_t j = i;
        for (; j > 0 && stands_after(&faults->items[j - 1], &fault); j--) {
            faults->items[j] = faults->items[j - 1];
        }
        faults->items[j] = fault;
    }
}

static void add_refusal(data_check *check, caprecap_result *result)
{
    const cr_code code = cr_error_code(check->refusal);

    /* That nothing is left may only follow from the rows that were passed over. */
    if (check->faults.count > 0 && (code == CR_NO_DATA || code == CR_TOO_FEW_OCCASIONS)) {
        return;
    }
    if (cr_faults_add(&check->faults, check->refusal)) {
        cr_warn(
            &result->warnings, CR_CHECK_INCOMPLETE,
            "the check could not go on to its end, so there may be more faults; mend what is listed, and check again");
    } else {
        cr_warn(&result->warnings, CR_CHECK_INCOMPLETE,
                "only %d faults are listed, and there are more; mend these, and check again", CR_MOST_FAULTS);
    }
}

static void report(data_check *check, const char *source, caprecap_result *result)
{
    cr_faults *faults = &check->faults;

    if (check->refusal == NULL && faults->count == 0) {
        cr_summarise_data(check->data, result);
    } else {
        cr_text name = {0};
        cr_text_add(&name, source == NULL ? "" : source);
        cr_text_make_printable(&name);
        cr_set_text(result->info, "source", source == NULL ? NULL : cr_keep_text(&check->arena, &name));
        cr_text_free(&name);
        cr_result_take_title(result, &check->options);
        cr_warnings_copy(&result->warnings, &faults->warnings);
    }
    if (check->refusal != NULL) {
        add_refusal(check, result);
    }
    cr_set_integer(result->info, "error_count", (double)faults->count);
    sort_faults(faults);
    for (size_t i = 0; i < faults->count; i++) {
        cr_add_diagnostic(result, &faults->items[i], "error");
    }
}

static caprecap_status finish(data_check *check, caprecap_status status, const char *source, caprecap_result **result,
                              caprecap_error **error)
{
    caprecap_result *made = NULL;

    if (check->arena.failed || caprecap_error_status(check->refusal) == CAPRECAP_ERROR_MEMORY) {
        status = cr_fail_memory(error);
    } else if (status != CAPRECAP_OK && status != CAPRECAP_ERROR_DATA) {
        status = cr_fail_as(error, check->refusal);
    } else {
        status = CAPRECAP_OK;
        made = cr_result_new("check");
    }
    if (made != NULL) {
        report(check, source, made);
        made->arena.failed |= check->arena.failed;
    }
    caprecap_dataset_free(check->data);
    caprecap_error_free(check->refusal);
    cr_arena_free(&check->arena);
    return cr_result_finish(made, status, result, error);
}

caprecap_status caprecap_check(const char *path, const caprecap_options *options, caprecap_result **result,
                               caprecap_error **error)
{
    data_check check;

    if (result == NULL) {
        return cr_fail_null(error, __func__, "result");
    }
    *result = NULL;
    if (path == NULL) {
        return cr_fail_null(error, __func__, "path");
    }
    start(&check, options);
    const caprecap_status status = caprecap_dataset_read(path, &check.options, &check.data, &check.refusal);
    return finish(&check, status, path, result, error);
}

caprecap_status caprecap_check_files(size_t count, const char *const *paths, const caprecap_options *options,
                                     caprecap_result **result, caprecap_error **error)
{
    data_check check;
    cr_text names = {0};

    if (result == NULL) {
        return cr_fail_null(error, __func__, "result");
    }
    *result = NULL;
    start(&check, options);
    const caprecap_status status =
        caprecap_dataset_read_files(count, paths, &check.options, &check.data, &check.refusal);
    for (size_t i = 0; i < count && (status == CAPRECAP_OK || status == CAPRECAP_ERROR_DATA); i++) {
        cr_text_add_item(&names, paths[i]);
    }
    return finish(&check, status, cr_keep_text(&check.arena, &names), result, error);
}

caprecap_status caprecap_check_bytes(const void *bytes, size_t size, const char *name, const caprecap_options *options,
                                     caprecap_result **result, caprecap_error **error)
{
    data_check check;

    if (result == NULL) {
        return cr_fail_null(error, __func__, "result");
    }
    *result = NULL;
    if (bytes == NULL && size > 0) {
        return cr_fail_null(error, __func__, "bytes");
    }
    start(&check, options);
    const caprecap_status status =
        caprecap_dataset_from_bytes(bytes, size, name, &check.options, &check.data, &check.refusal);
    return finish(&check, status, name, result, error);
}

caprecap_status caprecap_check_builder(const caprecap_builder *builder, const caprecap_options *options,
                                       caprecap_result **result, caprecap_error **error)
{
    data_check check;

    if (result == NULL) {
        return cr_fail_null(error, __func__, "result");
    }
    *result = NULL;
    if (builder == NULL) {
        return cr_fail_null(error, __func__, "builder");
    }
    start(&check, options);
    const caprecap_status status = caprecap_dataset_from_builder(builder, &check.options, &check.data, &check.refusal);
    return finish(&check, status, NULL, result, error);
}
