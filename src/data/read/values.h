/* What a cell says: a number, a count, yes or no. */
#ifndef CR_DATA_READ_VALUES_H
#define CR_DATA_READ_VALUES_H

#include "data/read/sheet.h"

/* A decimal comma is a point, unless commas split the sheet. */
bool cr_cell_number(const cr_sheet *sheet, const char *cell, double *value);

/* Reads digits in threes with a mark between them, as in 12,000. */
bool cr_read_thousands(const char *cell, const char *mark, double *value);

/* Reads a number with marks between its thousands that cannot be decimal ones: 1 250, 1,250.5 or 1.250,5. */
bool cr_read_grouped(const char *cell, double *value);

/* Refuses anything but a whole number within the limit, which only a frequency may have below 0. A check reads on,
 * with a frequency of 1, or a count of NaN, which contradicts no other. */
caprecap_status cr_read_count(cr_reader *reader, const cr_sheet *sheet, size_t row, size_t column, double *count);
caprecap_status cr_read_frequency(cr_reader *reader, const cr_sheet *sheet, size_t row, size_t column, double *freq);

/* Whether a count is missing, or only a dash or a dot stands for it. */
bool cr_is_dash(const char *cell);

/* The same, or 0. */
bool cr_is_void(const cr_sheet *sheet, const char *cell);

bool cr_same_but_for_case(const char *a, const char *b);

/* Whether the cell is one of the words in "yes|y", whatever its case. */
bool cr_is_one_of(const char *cell, const char *words);

typedef enum cr_answer { CR_NEITHER, CR_NO, CR_YES } cr_answer;

/* 1 and 0, y and n, and the words for yes and no or true and false in the languages whose months are known. */
cr_answer cr_yes_or_no(const char *cell);

/* Whether a cell among numbers is a gap by another name, such as "n/a". */
bool cr_is_gap_word(const char *cell);

/* Whether a cell is a spreadsheet's error, such as #REF!. */
bool cr_is_error_value(const char *cell);

/* Refuses a cell that is missing, in a table whose rows can be left out. */
caprecap_status cr_refuse_gap(cr_reader *reader, const cr_sheet *sheet, size_t row, size_t column);

/* Whether a spreadsheet has turned a cell into the like of 9.85E+14. */
bool cr_is_scientific(const char *cell);

/* Refuses a history or an id, as `what` says, that is such a number. */
caprecap_status cr_check_digits_kept(cr_reader *reader, const cr_sheet *sheet, size_t column, const char *what);

#endif
