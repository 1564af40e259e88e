/* What summary tables share: a row for each occasion, stacked by group, with optional numbers and times. */
#ifndef CR_DATA_READ_STACK_H
#define CR_DATA_READ_STACK_H

#include "data/read/sheet.h"

typedef struct cr_stack {
    size_t occasions;
    size_t groups;
    size_t *rows; /* At [group * occasions + j]. */
    size_t group_column;
    size_t time_column;
    bool is_numbered; /* By a column "occasion". */
    size_t lead;      /* The occasions without a row before the first, */
    size_t trail;     /* and after the last: 0 or 1 each, but in a recovery matrix. */
} cr_stack;

/* Sorts the rows into groups, and checks that each has the occasions 1 to K. */
caprecap_status cr_find_stack(cr_reader *reader, cr_sheet *sheet, cr_stack *stack);

/* Sorts each group's rows by a column such as "pass", or warns that they seem out of order. */
caprecap_status cr_order_rows(cr_reader *reader, cr_sheet *sheet, cr_stack *stack);

/* Makes reader->data with the stack's groups and times. Call it once all columns have their roles: it warns of the
 * others. */
caprecap_status cr_start_tables(cr_reader *reader, const cr_sheet *sheet, const cr_stack *stack, cr_kind kind);

/* Refuses an occasion with more recaptured, or more put back, than were caught. */
caprecap_status cr_check_catch(cr_reader *reader, size_t line, const cr_counts *table, size_t occasion);

#endif
