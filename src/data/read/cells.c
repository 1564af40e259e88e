#include "data/read/cells.h"

#include <stdlib.h>
#include <string.h>

#include "core/csv.h"
#include "core/index.h"
#include "core/words.h"

/* The length of the blank at one end of some bytes; 0 if there is none. Text that was pasted or joined brings no-break
 * spaces, zero-width spaces and byte-order marks. */
static size_t blank_length(const char *bytes, size_t length, bool at_end)
{
    static const char *const unseen[] = {"\xC2\xA0", "\xE2\x80\x8B", "\xE2\x80\xAF", "\xEF\xBB\xBF"};

    if (length == 0) {
        return 0;
    }
    const char outer = bytes[at_end ? length - 1 : 0];
    if ((unsigned char)outer < 0x80) {
        return cr_is_blank(outer);
    }
    for (size_t i = 0; i < CR_COUNT(unseen); i++) {
        const size_t size = strlen(unseen[i]);
        if (size <= length && memcmp(at_end ? bytes + length - size : bytes, unseen[i], size) == 0) {
            return size;
        }
    }
    return 0;
}

/* The ASCII for a full-width digit, point or minus, or for a typeset minus; a zero for anything else. */
static char plain_numeral(const char *at)
{
    const unsigned char *bytes = (const unsigned char *)at;

    if (bytes[0] == 0xEF && bytes[1] == 0xBC && bytes[2] >= 0x8D && bytes[2] <= 0x99 && bytes[2] != 0x8F) {
        return (char)(bytes[2] - 0x60);
    }
    return strncmp(at, "\xE2\x88\x92", 3) == 0 ? '-' : '\0';
}

/* Only in a cell that holds nothing but a number, so that a label stays as it was typed. */
static void make_numerals_plain(char *cell)
{
    const char *from = cell;

    while (plain_numeral(from) != '\0' || cr_is_digit(*from) || *from == '.' || *from == ',') {
        from += plain_numeral(from) != '\0' ? 3 : 1;
    }
    if (*from != '\0') {
        return;
    }
    for (from = cell; *from != '\0'; cell++) {
        const char plain = plain_numeral(from);
        *cell = (char)(plain != '\0' ? plain : *from);
        from += plain != '\0' ? 3 : 1;
    }
    *cell = '\0';
}

static char *cleaned(char *cell, size_t length)
{
    size_t blank = 0;

    if (length > 0 && cr_is_digit(cell[0]) && cr_is_digit(cell[length - 1])) { /* Most cells of a long file. */
        cell[length] = '\0';
        return cell;
    }
    while ((blank = blank_length(cell, length, false)) > 0) {
        cell += blank;
        length -= blank;
    }
    while ((blank = blank_length(cell, length, true)) > 0) {
        length -= blank;
    }
    if (length >= 3 && cell[0] == '=' && cell[1] == '"' && cell[length - 1] == '"') {
        cell[length - 1] = '\0';
        return cell + 2;
    }
    cell[length] = '\0';
    if ((unsigned char)cell[cell[0] == '-'] >= 0x80) {
        make_numerals_plain(cell);
    }
    return cell[0] == '\'' && cr_csv_is_guarded(cell) ? cell + 1 : cell;
}

void cr_cells_add_in_place(cr_cells *cells, size_t offset, size_t length)
{
    if (cells->count == cells->capacity &&
        !cr_reserve(&cells->offsets, &cells->capacity, cells->count + 1, sizeof *cells->offsets)) {
        cells->text.failed = true;
        return;
    }
    cells->offsets[cells->count++] = (uint32_t)(cleaned(cells->text.bytes + offset, length) - cells->text.bytes);
}

void cr_cells_end_cell(cr_cells *cells, size_t start)
{
    cr_text_add_char(&cells->text, '\0');
    if (!cells->text.failed) {
        cr_cells_add_in_place(cells, start, cells->text.length - 1 - start);
    }
}

void cr_cells_add(cr_cells *cells, const char *bytes, size_t length)
{
    const size_t start = cells->text.length;

    cr_text_add_bytes(&cells->text, bytes, length);
    cr_cells_end_cell(cells, start);
}

void cr_cells_end_row(cr_cells *cells, size_t line)
{
    size_t filled = cells->open;

    while (filled < cells->count && cells->text.bytes[cells->offsets[filled]] == '\0') {
        filled++;
    }
    if (filled == cells->count) {
        cells->count = cells->open;
    } else if (cr_reserve(&cells->rows, &cells->row_capacity, cells->row_count + 1, sizeof *cells->rows)) {
        cells->rows[cells->row_count++] =
            (cr_row){(uint32_t)cells->open, (uint32_t)(cells->count - cells->open), (uint32_t)line};
        cells->open = cells->count;
    } else {
        cells->text.failed = true;
    }
}

void cr_cells_add_row(cr_cells *cells, const char *const *row, size_t count, size_t line)
{
    for (size_t c = 0; c < count; c++) {
        cr_cells_add(cells, row[c] == NULL ? "" : row[c], row[c] == NULL ? 0 : strlen(row[c]));
    }
    cr_cells_end_row(cells, line);
}

static int compare_lines(const void *line, const void *row)
{
    const size_t a = *(const size_t *)line;
    const size_t b = ((const cr_row *)row)->line;

    return (a > b) - (a < b);
}

size_t cr_cells_find_line(const cr_cells *cells, size_t line)
{
    const cr_row *row =
        cells->row_count == 0 ? NULL : bsearch(&line, cells->rows, cells->row_count, sizeof *row, compare_lines);

    return row == NULL ? CR_NONE : (size_t)(row - cells->rows);
}

void cr_cells_copy_down(cr_cells *cells, size_t from, size_t to, size_t column)
{
    cr_row *row = &cells->rows[to];
    const uint32_t offset = cells->offsets[cells->rows[from].first + column];

    if (column >= row->count) { /* The row moves to the end, where it can grow. */
        if (!cr_reserve(&cells->offsets, &cells->capacity, cells->count + column + 1, sizeof *cells->offsets)) {
            cells->text.failed = true;
            return;
        }
        const uint32_t empty = offset + (uint32_t)strlen(cells->text.bytes + offset);
        for (size_t c = 0; c < column; c++) {
            cells->offsets[cells->count + c] = c < row->count ? cells->offsets[row->first + c] : empty;
        }
        *row = (cr_row){(uint32_t)cells->count, (uint32_t)column + 1, row->line};
        cells->open = cells->count += column + 1;
    }
    cells->offsets[row->first + column] = offset;
}

size_t cr_filled_count(const cr_cells *cells, const cr_row *row)
{
    size_t count = 0;

    for (size_t c = 0; c < row->count; c++) {
        count += *cr_row_cell(cells, row, c) != '\0';
    }
    return count;
}

void cr_cells_free(cr_cells *cells)
{
    cr_text_free(&cells->text);
    free(cells->offsets);
    free(cells->rows);
    *cells = (cr_cells){0};
}
