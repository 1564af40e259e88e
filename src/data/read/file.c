/* Datasets from files, or from the bytes of one. */
#include "core/quote.h"
#include "core/system.h"
#include "data/read/detect.h"

static caprecap_status start(cr_reader *reader, const char *name, const caprecap_options *options)
{
    cr_reader_start(reader, NULL, options);
    cr_reader_watch(reader);
    if (name != NULL) {
        cr_name_source(reader, name);
    }
    return cr_options_check(options, cr_data_options, NULL, "data", &reader->error);
}

/* The names as a list, or where there are many, the first and the last. */
static void name_files(cr_reader *reader, size_t count, const char *const *paths)
{
    enum { MOST_LISTED = 4 };
    cr_text names = {0};

    for (size_t i = 0; i < count; i++) {
        if (count <= MOST_LISTED || i < 2 || i + 1 == count) {
            cr_text_add_item(&names, count > MOST_LISTED && i == 1 ? "..." : paths[i]);
        }
    }
    cr_name_source(reader, cr_text_string(&names));
    reader->arena.failed |= names.failed;
    cr_text_free(&names);
}

static void keep_paths(caprecap_dataset *data, size_t count, const char *const *paths)
{
    cr_text words = {0};

    for (size_t i = 0; i < count; i++) {
        cr_text_add(&words, i > 0 ? " " : "");
        cr_add_path_of_command(&words, paths[i]);
    }
    cr_text_make_printable(&words);
    data->paths = cr_keep_text(&data->arena, &words);
}

static caprecap_status read_files(size_t count, const char *const *paths, const caprecap_options *options,
                                  caprecap_dataset **data, caprecap_error **error)
{
    cr_reader reader;

    caprecap_status status = start(&reader, NULL, options);
    name_files(&reader, count, paths);
    if (status == CAPRECAP_OK && count == 1) {
        status = cr_read_file(paths[0], CR_MOST_BYTES, &reader.cells.text, &reader.error);
    }
    if (status == CAPRECAP_OK) {
        status = count == 1 ? cr_read_content(&reader) : cr_read_joined(&reader, count, paths);
    }
    if (status == CAPRECAP_OK) {
        keep_paths(reader.data, count, paths);
    }
    return cr_reader_finish(&reader, status, data, error);
}

caprecap_status caprecap_dataset_read(const char *path, const caprecap_options *options, caprecap_dataset **data,
                                      caprecap_error **error)
{
    if (data == NULL) {
        return cr_fail_null(error, __func__, "data");
    }
    *data = NULL;
    return path == NULL ? cr_fail_null(error, __func__, "path") : read_files(1, &path, options, data, error);
}

caprecap_status caprecap_dataset_read_files(size_t count, const char *const *paths, const caprecap_options *options,
                                            caprecap_dataset **data, caprecap_error **error)
{
    if (data == NULL) {
        return cr_fail_null(error, __func__, "data");
    }
    *data = NULL;
    if (count == 0) {
        return cr_fail(error, CR_BAD_ARGUMENT, "%s: there are no files; give at least one", __func__);
    }
    for (size_t i = 0; i < count; i++) {
        if (paths == NULL || paths[i] == NULL) {
            return cr_fail_null(error, __func__, "paths");
        }
    }
    return read_files(count, paths, options, data, error);
}

caprecap_status caprecap_dataset_from_bytes(const void *bytes, size_t size, const char *name,
                                            const caprecap_options *options, caprecap_dataset **data,
                                            caprecap_error **error)
{
    cr_reader reader;

    if (data == NULL) {
        return cr_fail_null(error, __func__, "data");
    }
    *data = NULL;
    if (bytes == NULL && size > 0) {
        return cr_fail_null(error, __func__, "bytes");
    }
    caprecap_status status = start(&reader, name, options);
    if (status == CAPRECAP_OK && size > CR_MOST_BYTES) {
        status = cr_refuse(&reader, CR_TOO_LARGE, 0, "the data are larger than the limit of %zu MB; split them",
                           CR_MOST_BYTES / 1000000);
    }
    if (status == CAPRECAP_OK) {
        cr_text_add_bytes(&reader.cells.text, bytes, size);
        status = reader.cells.text.failed ? CAPRECAP_ERROR_MEMORY : cr_read_content(&reader);
    }
    return cr_reader_finish(&reader, status, data, error);
}
