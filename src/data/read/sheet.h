/* A table with a header: a view of cells without its titles, row names and empty columns. */
#ifndef CR_DATA_READ_SHEET_H
#define CR_DATA_READ_SHEET_H

#include "data/read/reader.h"

/* In place of a separator, for cells that come from a workbook or a program. */
#define CR_NOT_SPLIT '\0'

#define CR_NO_ROW UINT32_MAX

typedef struct cr_heading {
    const char *name;
    size_t place;  /* In a row of the cells. */
    bool used;     /* It has a role, and so is no covariate. */
    bool is_named; /* By the file's header, and not merely by its number. */
    bool is_id;    /* It names the animals. */
    bool is_text;  /* The file or --factors says that it holds labels, even if they look like numbers. */
} cr_heading;

typedef struct cr_sheet {
    const cr_cells *cells;
    char separator;
    bool headless;   /* The first row is data: 0 and 1 alone. */
    bool is_joined;  /* From several, each of which has had its columns renamed and its rows measured. */
    bool is_widened; /* They had different occasions, and were joined by id. */
    size_t header_line;
    size_t column_count;
    cr_heading *columns;
    size_t row_count;
    const cr_row *rows;
} cr_sheet;

/* Refuses a row that is longer than the header, which is the row `first`, or with 0, the first that is no title. */
caprecap_status cr_sheet_from_cells(cr_reader *reader, const cr_cells *cells, size_t first, char separator,
                                    cr_sheet *sheet);

/* For cells whose first row is known to be the header, and whose rows are all as wide. */
caprecap_status cr_sheet_under_header(cr_reader *reader, const cr_cells *cells, cr_sheet *sheet);

/* For cells whose first row is known to be data. */
caprecap_status cr_sheet_without_header(cr_reader *reader, const cr_cells *cells, char separator, cr_sheet *sheet);

/* Refuses a table of too many columns, or one far larger than the cells that it was made from. */
caprecap_status cr_check_table_size(cr_reader *reader, size_t rows, size_t width, size_t cells);

/* A sheet of all rows from `first` on, whose columns are named by their numbers until the caller names them. */
caprecap_status cr_sheet_of_rows(cr_reader *reader, const cr_cells *cells, size_t first, size_t width, cr_sheet *sheet);

/* Refuses a row that has `count` cells in a table of `width` columns. */
caprecap_status cr_refuse_row(cr_reader *reader, const cr_row *row, size_t count, size_t width, char separator);

/* Trimmed, and never NULL. */
static inline const char *cr_cell_text(const cr_sheet *sheet, size_t row, size_t column)
{
    return cr_row_cell(sheet->cells, &sheet->rows[row], sheet->columns[column].place);
}

static inline size_t cr_line(const cr_sheet *sheet, size_t row)
{
    return sheet->rows[row].line;
}

static inline cr_spot cr_cell_spot(const cr_sheet *sheet, size_t row, size_t column)
{
    return (cr_spot){.line = cr_line(sheet, row), .column = sheet->columns[column].name};
}

static inline bool cr_is_missing(const char *cell)
{
    return cell[0] == '\0' || (cell[0] == 'N' && cell[1] == 'A' && cell[2] == '\0');
}

bool cr_column_is_empty(const cr_sheet *sheet, size_t column);

/* The headers as a list, for a message. */
const char *cr_list_headers(cr_reader *reader, const cr_sheet *sheet);

#endif
