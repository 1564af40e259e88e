#include "data/read/split.h"

#include <string.h>

#include "core/words.h"
#include "data/read/encoding.h"
#include "data/read/separator.h"

typedef struct splitter {
    cr_reader *reader;
    char *at;
    size_t line;
    char separator;
    bool ends_cell[256];
    cr_repairs commented; /* Lines of the table's body that start with '#'. */
    cr_repairs joined;    /* Quoted cells that seem to have swallowed a row. */
    cr_repairs stray;     /* Those with quotes that were not doubled. */
    size_t widest;        /* The cells of a row so far. */
    size_t searches;      /* For the end of such a cell, in this row. */
} splitter;

static void skip_spaces(splitter *split)
{
    while (*split->at == ' ' || (*split->at == '\t' && split->separator != '\t')) {
        split->at++;
    }
}

/* The quote that ends a cell with no other quote in it, on its line; NULL for any other cell. */
static const char *plain_close(const splitter *split)
{
    const char *at = split->at + 1;

    while (*at != '"' && *at != '\n' && *at != '\0') {
        at++;
    }
    return *at == '"' && split->ends_cell[(unsigned char)at[1]] ? at : NULL;
}

/* The quote that closes the one at `open` by the rules, on its line; NULL if none does. */
static const char *strict_close(const char *open)
{
    const char *at = open + 1 + strcspn(open + 1, "\"\n");

    while (at[0] == '"' && at[1] == '"') {
        at += 2 + strcspn(at + 2, "\"\n");
    }
    return *at == '"' ? at : NULL;
}

static bool ends_after(const splitter *split, const char *quote)
{
    return split->ends_cell[(unsigned char)quote[1 + (split->separator == ' ' ? 0 : strspn(quote + 1, " "))]];
}

/* The next quote on the line that stands at the end of a cell; NULL if there is none. */
static const char *next_close(const splitter *split, const char *at)
{
    do {
        at += 1 + strcspn(at + 1, "\"\n");
    } while (*at == '"' && !ends_after(split, at));
    return *at == '"' ? at : NULL;
}

/* The cells on the line after the one that ends at a quote. */
static size_t cells_after(const splitter *split, const char *quote)
{
    size_t count = 0;

    for (const char *at = quote; at != NULL && *at != '\0' && *at != '\n';) {
        if (*at++ == split->separator) {
            count++;
            at += strspn(at, " ");
            const char *close = *at == '"' ? strict_close(at) : at;
            at = *at == '"' && (close == NULL || !ends_after(split, close)) ? next_close(split, at) : close;
        }
    }
    return count;
}

/* Some programs do not double the quotes within a quoted cell. Gives the quote at which such a cell must end for its
 * row to be as wide as the others; NULL if the cell is well formed, or there is none. */
static const char *lenient_close(splitter *split)
{
    enum { MOST_SEARCHES = 100 };
    const cr_cells *cells = &split->reader->cells;
    const char *close = strict_close(split->at);

    if ((close != NULL && ends_after(split, close)) || cells->row_count == 0 || split->separator == ' ') {
        return NULL;
    }
    if (close == NULL) { /* It may go on in the next line. */
        const char *later = split->at + 1 + strcspn(split->at + 1, "\"");
        while (later[0] == '"' && later[1] == '"') {
            later += 2 + strcspn(later + 2, "\"");
        }
        if (*later == '"' && ends_after(split, later) && later[-1] != split->separator) {
            return NULL;
        }
    }
    for (close = next_close(split, split->at); close != NULL && split->searches++ < MOST_SEARCHES;
         close = next_close(split, close)) {
        const size_t count = cells->count - cells->open + 1 + cells_after(split, close);
        if (count == split->widest || count == cells->rows[cells->row_count - 1].count) {
            return close;
        }
    }
    return NULL;
}

/* Moves a quoted cell's text back over its quotes, and gives its new end. */
static caprecap_status unquote(splitter *split, char **end)
{
    const size_t line = split->line;
    const size_t column = split->reader->cells.count - split->reader->cells.open;
    size_t separators = 0;
    char *to = split->at++;

    for (; *split->at != '"' || split->at[1] == '"'; split->at++) {
        if (*split->at == '\0') {
            return cr_refuse(split->reader, CR_UNCLOSED_QUOTE, line, "a quote is never closed; close it, or remove it");
        }
        separators = *split->at == '\n' ? 0 : separators + (*split->at == split->separator);
        split->line += *split->at == '\n';
        split->at += *split->at == '"';
        *to++ = *split->at;
    }
    split->at++;
    if (split->separator != ' ') {
        skip_spaces(split);
    }
    if (split->line > line && !split->ends_cell[(unsigned char)*split->at]) {
        return cr_refuse(split->reader, CR_UNCLOSED_QUOTE, line,
                         "a quote is not closed until the middle of a cell in line %zu; close it, "
                         "or remove it",
                         split->line);
    }
    if (split->line > line && column > 0 && separators == column && split->separator != ' ') {
        cr_note_repair(&split->joined, line);
    }
    while (!split->ends_cell[(unsigned char)*split->at]) {
        *to++ = *split->at++;
    }
    *end = to;
    return CAPRECAP_OK;
}

static caprecap_status split_row(splitter *split)
{
    cr_cells *cells = &split->reader->cells;
    const size_t line = split->line;

    for (char after = ' '; after != '\n' && after != '\0';) {
        skip_spaces(split);
        char *start = split->at;
        char *end = start;
        const char *close = *start == '"' ? plain_close(split) : NULL;
        if (*start == '"' && close == NULL && (close = lenient_close(split)) != NULL) {
            cr_note_repair(&split->stray, line);
        }
        if (close != NULL) {
            end += close - start++;
            split->at = end + 1;
            if (!split->ends_cell[(unsigned char)*split->at]) {
                skip_spaces(split);
            }
        } else if (*start == '"') {
            const caprecap_status status = unquote(split, &end);
            if (status != CAPRECAP_OK) {
                return status;
            }
        } else {
            while (!split->ends_cell[(unsigned char)*end]) {
                end++;
            }
            split->at = end;
        }
        const bool only_blanks = split->separator == ' ' && split->at == start;
        after = *split->at;
        split->at += after != '\0';
        if (!only_blanks) {
            cr_cells_add_in_place(cells, (size_t)(start - cells->text.bytes), (size_t)(end - start));
        }
    }
    split->line++;
    split->searches = 0;
    split->widest = cells->count - cells->open > split->widest ? cells->count - cells->open : split->widest;
    cr_cells_end_row(cells, line);
    return cells->text.failed ? CAPRECAP_ERROR_MEMORY : CAPRECAP_OK;
}

static void skip_to(splitter *split, const char *end)
{
    for (; split->at < end; split->at++) {
        split->line += *split->at == '\n';
    }
}

static void skip_comment_line(splitter *split)
{
    const size_t length = strcspn(split->at, "\n");

    if (split->reader->cells.row_count > 0 && split->separator != ' ' &&
        memchr(split->at, split->separator, length) != NULL) {
        cr_note_repair(&split->commented, split->line);
    }
    skip_to(split, split->at + length + (split->at[length] == '\n'));
}

/* Passes comments in MARK's style, and reads the line "sep=;" that Excel understands. */
static char read_preamble(splitter *split)
{
    for (const char *start = cr_skip_blanks(split->at); strncmp(start, "/*", 2) == 0 && strstr(start + 2, "*/") != NULL;
         start = cr_skip_blanks(split->at)) {
        skip_to(split, strstr(start + 2, "*/") + 2);
    }
    if (strncmp(split->at, "sep=", 4) == 0 && split->at[4] != '\0' && strchr(",;\t|", split->at[4]) != NULL &&
        split->at[5] == '\n') {
        skip_to(split, split->at + 6);
        return split->at[-2];
    }
    return cr_choose_separator(split->at, split->reader->is_settings);
}

caprecap_status cr_split_text(cr_reader *reader, char *separator)
{
    splitter split = {.reader = reader, .at = reader->cells.text.bytes, .line = 1};

    *separator = split.separator = read_preamble(&split);
    split.ends_cell['\0'] = split.ends_cell['\n'] = split.ends_cell[(unsigned char)split.separator] = true;
    split.ends_cell['\t'] |= split.separator == ' ';
    while (*split.at != '\0') {
        if ((*split.at == '#' || *split.at == ' ' || *split.at == '`') && cr_is_comment(split.at)) {
            skip_comment_line(&split);
            continue;
        }
        caprecap_status status =
            cr_step(reader, CR_SPLITTING, (size_t)(split.at - reader->cells.text.bytes), reader->cells.text.length);
        status = status == CAPRECAP_OK ? split_row(&split) : status;
        if (status != CAPRECAP_OK) {
            return status;
        }
    }
    cr_warn_of_repairs(reader, CR_COMMENT_SKIPPED, split.commented,
                       "a line that starts with '#' was left out as a comment; if it is data, "
                       "put its first cell in quotes");
    cr_warn_of_repairs(reader, CR_STRAY_QUOTE, split.stray,
                       "a quoted cell holds quotes that were not doubled, and was ended where its row fits the table");
    cr_warn_of_repairs(reader, CR_QUOTE_SPANS_ROWS, split.joined,
                       "a quoted cell takes in what looks like the next row; if the quotes are "
                       "ditto marks, remove them");
    return CAPRECAP_OK;
}

caprecap_status cr_sheet_from_bytes(cr_reader *reader, const void *bytes, size_t size, cr_sheet *sheet)
{
    char separator = 0;

    cr_text_add_bytes(&reader->cells.text, bytes, size);
    caprecap_status status = cr_decode(reader, &reader->cells.text);
    if (status == CAPRECAP_OK) {
        status = cr_split_text(reader, &separator);
    }
    return status != CAPRECAP_OK ? status : cr_sheet_from_cells(reader, &reader->cells, 0, separator, sheet);
}
