#include "data/read/triangle.h"

#include <math.h>

#include "data/read/series.h"
#include "data/read/values.h"

/* Numbers that head occasions rise. Counts do not, since no more are recaptured than were released. */
static bool has_counts_for_headers(const cr_sheet *sheet)
{
    double previous = -INFINITY;
    bool rising = true;

    for (size_t c = 0; c < sheet->column_count; c++) {
        double number = 0;
        if (!cr_cell_number(sheet, sheet->columns[c].name, &number)) {
            return false;
        }
        rising &= number > previous;
        previous = number;
    }
    return !rising;
}

/* The sheet, with its header as the first row if that is what it is. */
static cr_sheet with_all_rows(const cr_sheet *sheet)
{
    cr_sheet whole = *sheet;
    const cr_row *header = sheet->cells->rows;

    while (header->line < sheet->header_line) {
        header++;
    }
    if (sheet->rows == header + 1 && has_counts_for_headers(sheet)) {
        whole.rows = header;
        whole.row_count++;
    }
    return whole;
}

/* Whether the square that starts at this column is void below its diagonal, and has counts on and above it. */
static bool is_triangle_at(const cr_sheet *sheet, size_t first)
{
    double value = 0;

    for (size_t i = 0; i < sheet->row_count; i++) {
        for (size_t j = 0; j < sheet->row_count; j++) {
            const char *cell = cr_cell_text(sheet, i, first + j);
            if (j < i ? !cr_is_void(sheet, cell)
                      : j <= i + 1 && i + 1 < sheet->row_count && !cr_cell_number(sheet, cell, &value)) {
                return false;
            }
        }
    }
    return !cr_is_void(sheet, cr_cell_text(sheet, 0, first));
}

cr_triangle cr_find_triangle(const cr_sheet *sheet)
{
    enum { MOST_OTHER_COLUMNS = 8 };
    const cr_sheet whole = with_all_rows(sheet);
    const size_t rows = whole.row_count;

    for (size_t first = 0; rows >= 2 && first + rows <= whole.column_count && first < MOST_OTHER_COLUMNS; first++) {
        if (is_triangle_at(&whole, first)) {
            const size_t next = first + rows;
            const bool goes_on = next < whole.column_count && cr_are_of_one_series(&whole, next - 1, next);
            return (cr_triangle){whole.rows, rows, first, rows + goes_on};
        }
    }
    return (cr_triangle){0};
}
