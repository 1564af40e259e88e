/* A result as people read it: rounded, folded and put in words. Text and HTML lay out the same page.
 *
 * Every string is valid UTF-8 without control characters. As with tables, no call reports failure: a failed allocation
 * marks the arena. */
#ifndef CR_REPORT_PAGE_H
#define CR_REPORT_PAGE_H

#include "core/index.h"
#include "core/result.h"

typedef struct cr_display_column {
    const char *heading; /* May be empty. */
    bool numeric;
    bool unbroken; /* Its cells are numbers or commands, and must not be wrapped. */
    bool spills;   /* An empty cell means the same as the one above, whose text may run on into it. */
    size_t source; /* Its place among the display's cells. */
} cr_display_column;

/* One section of a page: a table of strings, which may have no rows, and the notes below it. */
typedef struct cr_display {
    const char *table; /* The result's table that it shows. */
    const char *title; /* NULL for none. */
    size_t rows;
    size_t column_count; /* Columns in which every cell is empty are left out. */
    cr_display_column *columns;
    size_t note_count;
    const char **notes;

    struct cr_page *page;
    caprecap_table cells;
    cr_index reasons;
    size_t column_capacity;
    size_t note_capacity;
} cr_display;

typedef struct cr_fact {
    const char *label; /* Such as "Data". */
    const char *value;
} cr_fact;

typedef struct cr_page {
    const char *title;
    const char *own_title; /* The user's, which stands above it; empty without one. */
    size_t fact_count;
    cr_fact *facts;
    size_t section_count;
    cr_display **sections;

    const caprecap_result *result;
    cr_arena *arena;
    size_t fact_capacity;
    size_t section_capacity;
} cr_page;

/* The page of any result, without its warnings, assumptions and reference. NULL if memory ran out. */
const cr_page *cr_page_make(const caprecap_result *result, cr_arena *arena);

/* Whether a section shows this table of the result. */
bool cr_page_shows(const cr_page *page, const char *table);

/* Never NULL. */
const char *cr_display_cell(const cr_display *display, size_t row, size_t column);

/* A copy without control characters, or bytes that are not UTF-8. Empty for NULL, and if memory ran out. */
const char *cr_printable(cr_arena *arena, const char *text);

/* ---- Making a page. Each accepts a NULL display, and adds nothing for a NULL value or note. ---- */

void cr_page_add_fact(cr_page *page, const char *label, const char *value);
cr_display *cr_page_add_section(cr_page *page, const char *table, const char *title);
void cr_display_add_row(cr_display *display);

/* Each sets a cell of the last row. A column takes its place when it is first named, even with a NULL value. Whatever
 * in a heading follows a '#' is not shown, and tells columns apart. */
void cr_display_text(cr_display *display, const char *heading, const char *value);
void cr_display_label(cr_display *display, const char *heading, const char *value);
void cr_display_command(cr_display *display, const char *heading, const char *value);
void cr_display_number(cr_display *display, const char *heading, const char *value);
void cr_display_rounded(cr_display *display, const char *heading, double value, int decimals);

void cr_display_add_note(cr_display *display, const char *note);

/* Sets the cell "Note" to a status other than "ok", with the number of the note that gives the reason. */
void cr_display_status(cr_display *display, const char *status, const char *reason);

/* Drops the empty columns. cr_page_make() calls it. */
void cr_display_finish(cr_display *display);

#endif
