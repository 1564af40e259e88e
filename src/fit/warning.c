#include "fit/warning.h"

#include "core/words.h"

/* With more groups than this, a warning for each would bury the result. */
enum { MOST_WARNED_APART = 8 };

typedef struct cr_trouble {
    cr_code code;
    const char *message;
    cr_places groups;
    struct cr_trouble *next;
} cr_trouble;

void cr_places_add(cr_places *places, size_t group, size_t occasion)
{
    if (places->count > 0 && places->last_group == group && places->last_occasion == occasion) {
        return;
    }
    if (places->count < CR_MOST_PLACES) {
        places->group[places->count] = group;
        places->occasion[places->count] = occasion;
    }
    places->count++;
    places->last_group = group;
    places->last_occasion = occasion;
}

/* Writes the places from `first` up to `end`, which are of one group. */
static void write_group(const cr_job *job, const cr_places *places, size_t first, size_t end, cr_text *text)
{
    const char *name = cr_group_name(job->data, places->group[first]);
    const bool whole = places->occasion[first] == CR_NONE;

    for (size_t i = first; i < end && !whole; i++) {
        const char *before = i > first ? ", " : end - first > 1 ? "occasions " : "occasion ";
        cr_text_printf(text, "%s%zu", before, places->occasion[i] + 1);
    }
    if (name != NULL) {
        cr_text_printf(text, "%sgroup %s", whole ? "" : " of ", name);
    }
}

void cr_warn_at(cr_job *job, cr_code code, const cr_places *places, const char *message)
{
    const size_t kept = places->count < CR_MOST_PLACES ? places->count : CR_MOST_PLACES;
    cr_text text = {0};

    if (kept == 0 || message == NULL) {
        return;
    }
    for (size_t first = 0, end = 0; first < kept; first = end) {
        while (end < kept && places->group[end] == places->group[first]) {
            end++;
        }
        cr_text_add(&text, first == 0 ? "" : end == places->count ? " and " : ", ");
        write_group(job, places, first, end, &text);
    }
    if (places->count > kept) {
        cr_text_printf(&text, " and %zu more", places->count - kept);
    }
    const cr_spot spot =
        places->group[0] == places->last_group ? cr_group_spot(job->data, places->last_group) : (cr_spot){0};
    cr_warn_about(job->warnings, code, spot, "%s%s%s", cr_text_string(&text), text.length > 0 ? ": " : "", message);
    job->arena->failed |= text.failed;
    cr_text_free(&text);
}

void cr_warn_of_group(cr_job *job, cr_code code, size_t group, const char *warning)
{
    cr_trouble **trouble = &job->troubles;

    if (job->data->groups <= MOST_WARNED_APART) {
        cr_warn_about(job->warnings, code, cr_group_spot(job->data, group), "%s%s", cr_group_prefix(job, group),
                      warning);
        return;
    }
    while (*trouble != NULL && !cr_same((*trouble)->message, warning)) {
        trouble = &(*trouble)->next;
    }
    if (*trouble == NULL) {
        const cr_trouble fresh = {.code = code, .message = cr_string(job->arena, warning)};
        *trouble = cr_copy(job->arena, &fresh, 1, sizeof fresh);
    }
    if (*trouble != NULL) {
        cr_places_add(&(*trouble)->groups, group, CR_NONE);
    }
}

void cr_warn_of_groups(cr_job *job)
{
    for (; job->troubles != NULL; job->troubles = job->troubles->next) {
        cr_warn_at(job, job->troubles->code, &job->troubles->groups, job->troubles->message);
    }
}
