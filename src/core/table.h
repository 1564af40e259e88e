/* Tables: named columns of numbers or text, filled a row at a time.
 *
 * No call here reports failure, and each accepts a NULL table. A failed allocation marks the table's arena, and
 * cr_result_finish() reports it. */
#ifndef CR_CORE_TABLE_H
#define CR_CORE_TABLE_H

#include <caprecap/caprecap.h>

#include "core/memory.h"

typedef struct cr_column {
    const char *name;
    caprecap_type type;
    double *numbers;    /* NULL in a column of text. */
    const char **texts; /* NULL in any other. */
    size_t capacity;
} cr_column;

struct caprecap_table {
    cr_arena *arena;
    const char *name;
    size_t rows;
    size_t column_count;
    cr_column *columns;
    size_t column_capacity;
    bool is_supplied;   /* A stored result lacked it, and is written back without it. */
    size_t next_column; /* Where to look first: rows are mostly filled from left to right. */
};

/* Adds a column, with every cell missing, unless the table has it. NULL if memory ran out. */
cr_column *cr_table_declare(caprecap_table *table, const char *name, caprecap_type type);

/* Adds a row with every cell missing. */
void cr_table_add_row(caprecap_table *table);

/* Each sets a cell of the last row, and declares its column. Text is copied. NaN and NULL mean missing. */
void cr_set_number(caprecap_table *table, const char *column, double value);
void cr_set_integer(caprecap_table *table, const char *column, double value);
void cr_set_boolean(caprecap_table *table, const char *column, bool value);
void cr_set_text(caprecap_table *table, const char *column, const char *value);

/* Sets the cells of the last row from a row of another table. */
void cr_set_row(caprecap_table *table, const caprecap_table *source, size_t row);

/* NULL if there is no such column. */
const cr_column *cr_table_column(const caprecap_table *table, const char *name);

/* A cell; NaN or NULL if it is missing, or if there is no such table, column or row. */
double cr_get_number(const caprecap_table *table, const char *column, size_t row);
const char *cr_get_text(const caprecap_table *table, const char *column, size_t row);

#endif
