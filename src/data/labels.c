/* Names the occasions as --occasion-labels says. */
#include <math.h>
#include <string.h>

#include "core/number.h"
#include "core/words.h"
#include "data/arrange.h"
#include "data/coding.h"

typedef struct label_list {
    size_t count; /* Of all that were given, of which no more are kept than there are occasions. */
    size_t capacity;
    const char **labels;
} label_list;

static bool read_range(const char *item, double *first, double *last)
{
    const size_t length = strspn(item, "0123456789");

    return length > 0 && length < 10 && item[length] == ':' && cr_scan_number(item, length, first) == length &&
           cr_parse_number(item + length + 1, last) && *last == floor(*last) && *first <= *last && *last < 1e9;
}

/* Where there are as many items as occasions, none is a range, so 06:30 can be a label. */
static void expand(cr_reader *reader, cr_list items, bool has_ranges, label_list *list)
{
    for (size_t i = 0; i < items.count; i++) {
        double first = 0;
        double last = 0;
        const bool is_range = has_ranges && read_range(items.items[i], &first, &last);
        const size_t count = is_range ? (size_t)(last - first) + 1 : 1;
        for (size_t n = 0; n < count && list->count + n < list->capacity; n++) {
            cr_text label = {0};
            cr_text_add(&label, is_range ? cr_exact(first + (double)n).text : items.items[i]);
            cr_text_make_printable(&label);
            list->labels[list->count + n] = cr_keep_text(&reader->data->arena, &label);
        }
        list->count += count;
    }
}

static caprecap_status check_labels(cr_reader *reader, const label_list *list, const cr_selection *selection)
{
    cr_index seen = {.arena = &reader->arena};

    if (list->count != selection->before && list->count != selection->count) {
        return cr_refuse(reader, CR_OPTION_MISMATCH, 0,
                         "--occasion-labels has %zu label%s, and the data have %zu occasions; give one for each",
                         list->count, list->count == 1 ? "" : "s", selection->before);
    }
    for (size_t j = 0; j < list->count; j++) {
        const char *label = list->labels[j];
        if (*label == '\0') {
            return cr_fail(&reader->error, CR_BAD_OPTION,
                           "--occasion-labels: label %zu is empty; give labels with commas between them", j + 1);
        }
        if (cr_index_add(&seen, label, strlen(label)) != j) {
            return cr_fail(&reader->error, CR_BAD_OPTION, "--occasion-labels has '%.60s' twice; give each label once",
                           label);
        }
    }
    return CAPRECAP_OK;
}

caprecap_status cr_label_occasions(cr_reader *reader, const cr_selection *chosen)
{
    caprecap_dataset *data = reader->data;
    const size_t closing = cr_has_pairs(data);
    const cr_selection *selection = &(cr_selection){chosen->before - closing, chosen->count - closing, chosen->kept};
    const char *text = cr_option_text(reader->options, &cr_data_option_occasion_labels);

    if (text == NULL) {
        return CAPRECAP_OK;
    }
    const cr_list items = cr_split(&reader->arena, text, strchr(text, ',') != NULL ? "," : " \t");
    label_list list = {0, selection->before, cr_alloc(&data->arena, chosen->before, sizeof *list.labels)};
    if (list.labels != NULL) {
        expand(reader, items, items.count != selection->before && items.count != selection->count, &list);
    }
    const caprecap_status status = list.labels == NULL || reader->arena.failed || data->arena.failed
                                       ? CAPRECAP_ERROR_MEMORY
                                       : check_labels(reader, &list, selection);
    if (status != CAPRECAP_OK) {
        return status;
    }
    for (size_t j = 0; list.count == selection->before && j < selection->count; j++) {
        list.labels[j] = list.labels[selection->kept[j]];
    }
    if (closing) {
        list.labels[selection->count] = CR_CLOSING_LABEL;
    }
    data->labels = list.labels;
    data->labels_given = true;
    return CAPRECAP_OK;
}
