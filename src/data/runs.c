/* Runs of covariates that vary by occasion, when occasions are left out. */
#include <string.h>

#include "core/words.h"
#include "data/arrange.h"

/* The covariates' names as they were, and where each is. */
typedef struct run_finder {
    cr_index names;
    size_t *place;
} run_finder;

/* The covariate whose name is the stem and this number; NULL if there is none. */
static cr_covariate *member(cr_reader *reader, const run_finder *finder, const char *stem, size_t number)
{
    const char *name = cr_format(&reader->arena, "%s%zu", stem, number);
    const size_t found = name == NULL ? CR_NONE : cr_index_find(&finder->names, name, strlen(name));

    return found == CR_NONE ? NULL : &reader->data->covariates[finder->place[found]];
}

/* A covariate that loses its name is dropped. */
static void renumber_run(cr_reader *reader, const run_finder *finder, const char *stem, const cr_selection *selection)
{
    const size_t span = selection->kept[selection->count - 1] - selection->kept[0] + 1;
    size_t length = 0;

    while (member(reader, finder, stem, length + 1) != NULL) {
        length++;
    }
    const bool of_intervals = length + 1 == selection->before;
    const bool complete = length == selection->before || of_intervals;
    const bool renumbered = selection->kept[selection->count - 1] + 1 != selection->count;
    const bool would_seem_complete = length == selection->count || length + 1 == selection->count;
    if (length < 2 || (!complete && !(renumbered && would_seem_complete))) {
        return;
    }
    const size_t kept = !complete || (of_intervals && span > selection->count) ? 0 : selection->count - of_intervals;
    for (size_t j = 0, i = 0; j < length; j++) {
        cr_covariate *covariate = member(reader, finder, stem, j + 1);
        const bool stays = i < kept && selection->kept[i] == j;
        if (covariate != NULL) {
            covariate->name = stays ? cr_format(&reader->data->arena, "%s%zu", stem, ++i) : NULL;
        }
    }
    if (kept == 0 || renumbered) {
        cr_warn(&reader->warnings, CR_OCCASIONS_CHANGED, "the columns %.60s1 to %.60s%zu were %s", stem, stem, length,
                kept == 0 ? "left out, since they do not match the occasions that remain; give one for every occasion"
                          : "renumbered along with the occasions that remain");
    }
}

caprecap_status cr_renumber_runs(cr_reader *reader, const cr_selection *selection)
{
    caprecap_dataset *data = reader->data;
    run_finder finder = {{.arena = &reader->arena}, cr_alloc(&reader->arena, data->covariate_count, sizeof(size_t))};
    size_t kept = 0;

    for (size_t c = 0; c < data->covariate_count && !reader->arena.failed; c++) {
        const size_t number = cr_index_add(&finder.names, data->covariates[c].name, strlen(data->covariates[c].name));
        if (number != CR_NONE) {
            finder.place[number] = c;
        }
    }
    for (size_t n = 0; n < finder.names.count && !reader->arena.failed; n++) {
        const char *name = cr_index_key(&finder.names, n);
        const size_t length = strlen(name);
        /* A column with the stem's own name hides the run from formulas. */
        if (length > 1 && name[length - 1] == '1' && !cr_is_digit(name[length - 2]) &&
            cr_index_find(&finder.names, name, length - 1) == CR_NONE) {
            const char *stem = cr_substring(&reader->arena, name, length - 1);
            renumber_run(reader, &finder, stem == NULL ? "" : stem, selection);
        }
    }
    for (size_t c = 0; c < data->covariate_count; c++) {
        if (data->covariates[c].name != NULL) {
            data->covariates[kept++] = data->covariates[c];
        }
    }
    data->covariate_count = kept;
    return reader->arena.failed || data->arena.failed ? CAPRECAP_ERROR_MEMORY : CAPRECAP_OK;
}
