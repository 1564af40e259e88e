/* Reads what the command line names: data, scenarios and stored results, from files or standard input. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "command.h"

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#endif

/* Ends a stream that never does. The library has its own limits. */
#define MOST_BYTES ((size_t)2000 * 1000 * 1000)

static bool is_standard_input(const char *path)
{
    return strcmp(path, "-") == 0;
}

static const char *name_of(const char *path)
{
    return is_standard_input(path) ? "standard input" : path;
}

bool exists(const char *path)
{
    struct stat about;
    return stat(path, &about) == 0 || errno != ENOENT;
}

static outcome read_stream(FILE *file, const char *name, char **bytes, size_t *size)
{
    for (size_t room = 65536;; room = room > MOST_BYTES / 2 ? MOST_BYTES : 2 * room) {
        char *larger = realloc(*bytes, room + 1);
        if (larger == NULL) {
            return fail_memory();
        }
        *bytes = larger;
        *size += fread(larger + *size, 1, room - *size, file);
        larger[*size] = '\0';
        if (ferror(file)) {
            return fail(REFUSED, "cannot read '%s': %s; check the path", name, strerror(errno));
        }
        if (*size < room) {
            return DONE;
        }
        if (room == MOST_BYTES) {
            return fail(REFUSED, "'%s' is larger than the limit of %zu MB; split it", name, MOST_BYTES / 1000000);
        }
    }
}

outcome read_bytes(const char *path, char **bytes, size_t *size)
{
    FILE *file = is_standard_input(path) ? stdin : fopen(path, "rb");

    *bytes = NULL;
    *size = 0;
    if (file == NULL) {
        return fail(REFUSED, "cannot read '%s': %s; check the path", path, strerror(errno));
    }
#ifdef _WIN32
    _setmode(_fileno(file), _O_BINARY);
#endif
    const outcome status = read_stream(file, name_of(path), bytes, size);
    if (!is_standard_input(path)) {
        fclose(file);
    }
    return status;
}

outcome read_data(cli_work *work)
{
    const char *path = work->request->files[0];
    caprecap_error *error = NULL;
    char *bytes = NULL;
    size_t size = 0;

    if (!is_standard_input(path)) {
        return check(caprecap_dataset_read_files(work->request->file_count, work->request->files, work->data_options,
                                                 &work->data, &error),
                     &error);
    }
    outcome status = read_bytes(path, &bytes, &size);
    if (status == DONE) {
        status = check(caprecap_dataset_from_bytes(bytes, size, name_of(path), work->data_options, &work->data, &error),
                       &error);
    }
    free(bytes);
    return status;
}

outcome read_result(const char *path, caprecap_result **result)
{
    caprecap_error *error = NULL;
    char *json = NULL;
    size_t size = 0;

    outcome status = read_bytes(path, &json, &size);
    if (status == DONE && json != NULL && strlen(json) < size) {
        status = fail(REFUSED, "%s: this is not UTF-8 text; store a result with --output FILE.json", name_of(path));
    }
    if (status == DONE && caprecap_result_from_json(json, result, &error) != CAPRECAP_OK) {
        status = fail(REFUSED, "%s: %s", name_of(path), caprecap_error_message(error));
    }
    caprecap_error_free(error);
    free(json);
    return status;
}
