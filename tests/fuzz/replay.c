/* Stands in for libFuzzer under any compiler: gives a target each file of a folder, whole and cut short. */
#define _POSIX_C_SOURCE 200809L

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>

#include "core/system.h"
#include "fuzz/fuzz.h"

enum { MOST_BYTES = 100000, MOST_CUTS = 200 };

static void replay(const char *folder, const char *name)
{
    cr_text path = {0};
    cr_text input = {0};

    cr_text_printf(&path, "%s/%s", folder, name);
    fprintf(stderr, "%s\n", cr_text_string(&path));
    fuzz_require(cr_read_file(cr_text_string(&path), MOST_BYTES, &input, NULL) == CAPRECAP_OK, "the file can be read");
    for (size_t cut = 0; cut <= input.length; cut += 1 + input.length / MOST_CUTS) {
        LLVMFuzzerTestOneInput((const uint8_t *)cr_text_string(&input), input.length - cut);
    }
    cr_text_free(&input);
    cr_text_free(&path);
}

int main(int count, char **words)
{
    DIR *folder = count == 2 ? opendir(words[1]) : NULL;
    size_t replayed = 0;

    if (folder == NULL) {
        fprintf(stderr, "give a folder of inputs\n");
        return EXIT_FAILURE;
    }
    for (const struct dirent *entry = readdir(folder); entry != NULL; entry = readdir(folder)) {
        if (entry->d_name[0] != '.') {
            replay(words[1], entry->d_name);
            replayed++;
        }
    }
    closedir(folder);
    return replayed > 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
