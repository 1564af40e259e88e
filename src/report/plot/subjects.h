/* Sorts a table of estimates into what each panel is to show. */
#ifndef CR_REPORT_PLOT_SUBJECTS_H
#define CR_REPORT_PLOT_SUBJECTS_H

#include "report/plot/marks.h"

enum { CR_MOST_SUBJECTS = 36 };

/* A quantity, or the part of it that gets one panel. */
typedef struct cr_subject {
    cr_rows rows;
    cr_rows quantity; /* The rows of all its parts. */
    cr_meaning meaning;
    const char *title;
    const char *series; /* The columns that tell its series apart. */
    bool over_time;
    bool by_age; /* Its column "occasion" counts the occasions since first capture. */
    bool small;  /* One of many groups, which have a panel each. */
} cr_subject;

typedef struct cr_subjects {
    size_t count;
    cr_subject at[CR_MOST_SUBJECTS];
    cr_axis occasions; /* The range that those over time cover. */
    bool has_series;   /* Whether colours have a meaning in some panel. */
} cr_subjects;

/* With the size of the population first. An estimate that the table repeats for each occasion, group, cohort or state
 * is kept once. NULL if memory ran out. */
const cr_subjects *cr_subjects_of(cr_canvas *canvas, const caprecap_table *table);

/* The columns of those keys in which the estimates of these rows' quantity differ: a model that holds survival
 * constant has no need of "occasion". Never NULL. */
const char *cr_telling_columns(const cr_canvas *canvas, cr_rows rows, unsigned keys);

#endif
