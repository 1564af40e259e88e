/* A dataset: histories, or one summary table for each group. Inside the library, occasions count from 0. */
#ifndef CR_DATA_DATASET_H
#define CR_DATA_DATASET_H

#include <stdint.h>

#include <caprecap/caprecap.h>

#include "core/index.h"
#include "core/warnings.h"
#include "data/parts.h"

enum { CR_MOST_OCCASIONS = 5000, CR_MOST_GROUPS = 10000, CR_MOST_EVENTS = 255 };
#define CR_LARGEST_COUNT 1e12
#define CR_PLAIN_LABEL "1"

/* What can stand for a state in a history. */
#define CR_STATE_SYMBOLS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz123456789"

/* Histories reduce to each of the others, and an m-array or a batch table to a tally. */
typedef enum cr_kind { CR_DATA_HISTORIES, CR_DATA_M_ARRAY, CR_DATA_BATCH, CR_DATA_TALLY } cr_kind;

/* What the events of histories are: see "data/coding.h". */
typedef enum cr_coding {
    CR_CAPTURES, /* Plain, or in states. */
    CR_PAIRS,
    CR_FATE_COUNTS, /* Pairs in which each watched interval of an animal is a history of its own. */
    CR_NESTS,
    CR_TAGS
} cr_coding;

/* One group's summary table: an m-array, a batch table or a tally. Each array has an element for each occasion. */
typedef struct cr_counts {
    size_t occasions;
    double *caught;     /* Marked or not. */
    double *recaptured; /* The marked ones among them: the totals of the columns of `cells`. */
    double *released;   /* In a batch table, those newly marked; otherwise all that went back with a mark. */
    double *cells;      /* At [i * occasions + j], those of release i caught at j > i. NULL in a tally. */
} cr_counts;

/* Animals with the same history. Only captures and dots are stored, so the size follows that of the input. */
typedef struct cr_history {
    size_t start;      /* In `marks`: the occasions of the captures, rising, and then those of the dots, rising. */
    double freq;       /* At least 1. */
    uint32_t line;     /* Where the input has it, for messages; 0 if nowhere. */
    uint32_t id;       /* Where its id starts in `ids`, plus 1; 0 without one. */
    uint16_t captures; /* At least 1. */
    uint16_t dots;     /* Occasions on which these animals could not have been caught. */
    uint16_t group;
    bool lost; /* Not released after the last capture. */
} cr_history;

/* A value for each history; or, for an occasion covariate, for each occasion or each interval. */
typedef struct cr_covariate {
    const char *name;
    size_t count;
    double *values; /* NaN for a gap. For text, a place in `levels`. */
    size_t level_count;
    const char **levels; /* In byte order, or by size if all spell numbers. NULL for a measurement. */
    bool is_ordered;     /* The levels are in the order of --levels instead. */
} cr_covariate;

struct caprecap_dataset {
    cr_arena arena;
    cr_kind kind;
    cr_coding coding;
    bool events_are_listed; /* By --states, so that a label may have no capture. */
    bool labels_given;      /* By --occasion-labels. */
    bool groups_ordered;    /* By --levels. */
    const char *source;     /* The file's name; NULL if there is none. */
    const char *paths;      /* The files, as words of a command; NULL for data that are from none. */
    cr_parts parts;
    const char *options;   /* The data options that made it, as a line; NULL if there were none. */
    const char *form;      /* In words, as "MARK .inp file". */
    const char *line_word; /* What cr_history.line counts: "line" or "row". */
    const char *time_unit; /* "day", "month" or "year" where that is known; otherwise NULL. */
    const char *title;     /* For reports; NULL if none was given. */
    cr_warnings warnings;

    size_t occasions;
    double *time;             /* Rising. Rates are per unit of this. */
    const char **labels;      /* What the input calls each occasion; NULL if it only numbers them. */
    const char **first_dates; /* Of each occasion, as 2021-05-14, or NULL. Both lists are NULL without dates. */
    const char **last_dates;
    uint16_t *session; /* Each occasion's primary period, rising from 0 in steps of 1; NULL if there are none. */

    size_t groups;            /* At least 1. */
    const char **group_names; /* NULL if the data are not grouped. */
    const char *group_column; /* The covariate that the groups came from; NULL if none. */

    cr_counts *counts; /* For each group, unless the kind is histories. */
    bool catches_only; /* A tally that does not say how many were recaptured, and holds zeros for them. */

    size_t history_count;
    cr_history *histories;
    size_t history_capacity;
    size_t mark_count;
    uint16_t *marks;
    size_t mark_capacity;
    char *ids; /* Each ended by a zero. */
    size_t id_size;
    size_t id_capacity;
    uint8_t *events; /* Beside `marks`: each capture's place in `event_labels`. NULL if all are plain captures. */

    size_t event_count;        /* At least 1: plain captures have the label "1". */
    const char **event_labels; /* In the order of --states, or else in byte order. */

    size_t covariate_count;
    cr_covariate *covariates;
    size_t occasion_covariate_count;
    cr_covariate *occasion_covariates;
};

/* An empty dataset at the times 1, 2, ..., whose tables, if it has any, are all zero. With several groups, the caller
 * names them. NULL if memory ran out. */
caprecap_dataset *cr_dataset_new(cr_kind kind, size_t occasions, size_t groups);

/* Adds a history, whose `start` is set here, from the occasions of its captures followed by those of its dots. */
bool cr_dataset_add_history(caprecap_dataset *data, cr_history history, const uint16_t *marks);

/* The same, with the event of each capture. The caller sets the labels. */
bool cr_dataset_add_events(caprecap_dataset *data, cr_history history, const uint16_t *marks, const uint8_t *events);

/* A failed allocation marks the dataset's arena. */
void cr_dataset_set_id(caprecap_dataset *data, cr_history *history, const char *id);

/* NULL for animals without one. */
static inline const char *cr_id(const caprecap_dataset *data, const cr_history *history)
{
    return history->id == 0 ? NULL : data->ids + history->id - 1;
}

/* The one exit of whatever makes a dataset, as cr_result_finish() is for a result. */
caprecap_status cr_dataset_finish(caprecap_dataset *data, caprecap_status status, caprecap_dataset **out,
                                  caprecap_error **error);

/* A table of zeros, with `cells` unless it is a tally. False if memory ran out. */
bool cr_counts_init(cr_counts *counts, cr_kind kind, size_t occasions, cr_arena *arena);

static inline const uint16_t *cr_captures(const caprecap_dataset *data, const cr_history *history)
{
    return data->marks + history->start;
}

extern const uint8_t cr_plain_events[CR_MOST_OCCASIONS];

/* One for each capture; all 0 where the captures are plain. */
static inline const uint8_t *cr_events(const caprecap_dataset *data, const cr_history *history)
{
    return data->events == NULL ? cr_plain_events : data->events + history->start;
}

static inline const uint16_t *cr_dots(const caprecap_dataset *data, const cr_history *history)
{
    return data->marks + history->start + history->captures;
}

/* The time from an occasion to the next. */
static inline double cr_interval(const caprecap_dataset *data, size_t occasion)
{
    return data->time[occasion + 1] - data->time[occasion];
}

/* Within 1e-9 of their size. */
bool cr_has_equal_intervals(const caprecap_dataset *data);

/* NULL if the data are not grouped. */
const char *cr_group_name(const caprecap_dataset *data, size_t group);

static inline cr_spot cr_group_spot(const caprecap_dataset *data, size_t group)
{
    return (cr_spot){.group = cr_group_name(data, group)};
}

/* "histories", "m-array", "batch" or "tally"; and for messages, "a batch table" and so on. */
const char *cr_kind_name(cr_kind kind);
const char *cr_kind_words(cr_kind kind);

/* The first history with a dot; NULL if there is none. */
const cr_history *cr_first_dotted(const caprecap_dataset *data);

/* Where a history stands, for a message: "voles.csv, line 12". */
typedef struct cr_place {
    char text[256];
} cr_place;

cr_place cr_history_place(const caprecap_dataset *data, const cr_history *history);
cr_place cr_place_in_part(const cr_part *part, size_t line);

/* Where a history stands, for a program, with a column that may be NULL. */
static inline cr_spot cr_history_spot(const caprecap_dataset *data, const cr_history *history, const char *column)
{
    return cr_spot_in_part(&data->parts, (cr_spot){.line = history->line, .column = column});
}

#endif
