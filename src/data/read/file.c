/* Datasets from a file, or from its bytes. */
#include "core/system.h"
#include "data/read/detect.h"

/* A path need not be UTF-8, but every text in a result is. */
static caprecap_status start(cr_reader *reader, const char *name, const caprecap_options *options)
{
    cr_text source = {0};

    cr_reader_start(reader, NULL, options);
    cr_reader_watch(reader);
    if (name != NULL) {
        cr_text_add(&source, name);
        cr_text_make_printable(&source);
        reader->source = cr_keep_text(&reader->arena, &source);
    }
    return cr_options_check(options, cr_data_options, NULL, "data", &reader->error);
}

caprecap_status caprecap_dataset_read(const char *path, const caprecap_options *options, caprecap_dataset **data,
                                      caprecap_error **error)
{
    cr_reader reader;

    if (data == NULL) {
        return cr_fail_null(error, __func__, "data");
    }
    *data = NULL;
    if (path == NULL) {
        return cr_fail_null(error, __func__, "path");
    }
    caprecap_status status = start(&reader, path, options);
    if (status == CAPRECAP_OK) {
        status = cr_read_file(path, CR_MOST_BYTES, &reader.cells.text, &reader.error);
    }
    if (status == CAPRECAP_OK) {
        status = cr_read_content(&reader);
    }
    if (status == CAPRECAP_OK) {
        reader.data->source_is_path = true;
    }
    return cr_reader_finish(&reader, status, data, error);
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
