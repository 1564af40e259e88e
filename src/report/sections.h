/* The facts and sections of each kind of result. Any table, column or field may be missing from a stored one. */
#ifndef CR_REPORT_SECTIONS_H
#define CR_REPORT_SECTIONS_H

#include "report/page.h"

/* A cell as text; NULL where it is missing. */
const char *cr_plain_cell(cr_arena *arena, const cr_column *column, size_t row);

void cr_page_of_fit(cr_page *page);
void cr_page_of_comparison(cr_page *page);
void cr_page_of_description(cr_page *page);
void cr_page_of_study(cr_page *page);
void cr_page_of_design(cr_page *page);
void cr_page_of_truth(cr_page *page);
void cr_page_of_methods(cr_page *page);
void cr_page_of_options(cr_page *page);
void cr_page_of_check(cr_page *page);
void cr_page_of_codes(cr_page *page);

/* Adds an empty section for one of the result's tables. NULL, and none is added, if that has no rows. */
cr_display *cr_section_for(cr_page *page, const char *table, const char *title);

/* The same, filled with the table's columns as they are. */
cr_display *cr_show_plainly(cr_page *page, const char *name, const char *title);

/* The same for the table "captures", with the new animals. */
cr_display *cr_show_captures(cr_page *page, const char *title);

/* A section with a row, which `add_cells` fills, for each of the table "methods" for this kind of population. */
void cr_show_methods(cr_page *page, const char *population, const char *title,
                     void (*add_cells)(cr_display *display, const caprecap_table *table, size_t row));

/* Adds the facts "File" and "Data". */
void cr_show_data(cr_page *page);

/* A name such as "mean_se" as a heading, "Mean se". */
const char *cr_heading(cr_arena *arena, const char *name);

/* A field of the result, or `otherwise` if it is missing. */
const char *cr_field(const cr_page *page, const char *name, const char *otherwise);

#endif
