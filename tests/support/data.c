/* Datasets for tests. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support/support.h"

caprecap_dataset *data_from(const char *content, const char *options)
{
    caprecap_options *parsed = options_from(options);
    caprecap_dataset *data = NULL;
    caprecap_error *error = NULL;

    assert_ok(caprecap_dataset_from_bytes(content, strlen(content), "test.csv", parsed, &data, &error), &error);
    caprecap_options_free(parsed);
    return data;
}

typedef struct path {
    char text[4096];
} path;

static path path_of(const char *folder, const char *name)
{
    const char *root = getenv("CAPRECAP_ROOT");
    path whole;

    snprintf(whole.text, sizeof whole.text, "%s/%s/%s", root == NULL ? "." : root, folder, name);
    return whole;
}

static caprecap_dataset *read_data(const path *file, const char *options)
{
    caprecap_options *parsed = options_from(options);
    caprecap_dataset *data = NULL;
    caprecap_error *error = NULL;

    assert_ok(caprecap_dataset_read(file->text, parsed, &data, &error), &error);
    caprecap_options_free(parsed);
    return data;
}

caprecap_dataset *shared_data(const char *name, const char *options)
{
    const path whole = path_of("../shared/reference/data", name);
    FILE *file = fopen(whole.text, "rb");

    if (file == NULL) {
        print_message("skipped: %s is missing\n", whole.text);
        skip();
        return NULL;
    }
    fclose(file);
    return read_data(&whole, options);
}

caprecap_dataset *fault_data(const char *name, const char *options)
{
    const path whole = path_of("tests/engine/faults", name);
    return read_data(&whole, options);
}
