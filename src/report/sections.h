/* The facts and sections of each kind of result. Any table, column or field may be missing from a stored one. */
#ifndef CR_REPORT_SECTIONS_H
#define CR_REPORT_SECTIONS_H

#include "report/page.h"

void cr_page_of_fit(cr_page *page);
void cr_page_of_comparison(cr_page *page);
void cr_page_of_methods(cr_page *page);
void cr_page_of_options(cr_page *page);

/* Each adds a section for one of the result's tables, unless it has no rows, and returns it or NULL. */

/* For a table with the columns of "estimates". Runs of equal rows are folded. */
cr_display *cr_show_estimates(cr_page *page, const char *table, const char *title);

/* For any table: its columns as they are. */
cr_display *cr_show_plainly(cr_page *page, const char *table, const char *title);

/* Adds the fact "Data": the source, and what was read from it. */
void cr_show_data(cr_page *page);

/* A name such as "mean_se" as a heading, "Mean se". */
const char *cr_heading(cr_arena *arena, const char *name);

/* A field of the result, or `otherwise` if it is missing. */
const char *cr_field(const cr_page *page, const char *name, const char *otherwise);

#endif
