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

caprecap_dataset *shared_data(const char *name, const char *options)
{
    const char *root = getenv("CAPRECAP_ROOT");
    caprecap_dataset *data = NULL;
    caprecap_error *error = NULL;
    char path[4096];

    snprintf(path, sizeof path, "%s/../shared/reference/data/%s", root == NULL ? "." : root, name);
    FILE *file = fopen(path, "rb");
    if (file == NULL) {
        print_message("skipped: %s is missing\n", path);
        skip();
        return NULL;
    }
    fclose(file);
    caprecap_options *parsed = options_from(options);
    assert_ok(caprecap_dataset_read(path, parsed, &data, &error), &error);
    caprecap_options_free(parsed);
    return data;
}
