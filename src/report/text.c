/* Lays a result's page out as plain text. */
#include <string.h>

#include "core/error.h"
#include "core/words.h"
#include "report/page.h"
#include "report/text_width.h"

enum {
    PAGE_WIDTH = 100,
    INDENT = 2,
    HANG = 6,
    GAP = 2,
    NARROWEST_WRAP = 16,
    NARROWEST_PROSE = 44,
    MOST_COLUMN_WIDTH = 96
};

static size_t larger(size_t a, size_t b)
{
    return a > b ? a : b;
}

static size_t room_beside(size_t used, size_t width)
{
    return larger(width, used) - used;
}

static size_t width_of(const char *text)
{
    return cr_text_width(text, strlen(text));
}

static void pad(cr_text *out, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        cr_text_add_char(out, ' ');
    }
}

static void end_line(cr_text *out)
{
    while (out->length > 0 && out->bytes[out->length - 1] == ' ') {
        out->length--;
    }
    cr_text_add_char(out, '\n');
}

/* Adds as much of a text as fits in the width, and moves past it. Returns the width taken. */
static size_t add_line_of(cr_text *out, const char **text, size_t width)
{
    const char *start = *text;
    const size_t length = cr_line_length(start, width);

    cr_text_add_bytes(out, start, length);
    *text = cr_skip_blanks(start + length);
    return cr_text_width(start, length);
}

/* Goes on from column `at`; later lines start at column `hang`. */
static void add_wrapped(cr_text *out, const char *text, size_t at, size_t hang)
{
    for (;; at = hang) {
        add_line_of(out, &text, at + NARROWEST_WRAP < PAGE_WIDTH ? PAGE_WIDTH - at : NARROWEST_WRAP);
        end_line(out);
        if (*text == '\0') {
            return;
        }
        pad(out, hang);
    }
}

static void add_facts(cr_text *out, const cr_page *page)
{
    size_t width = 0;

    for (size_t i = 0; i < page->fact_count; i++) {
        width = larger(width, width_of(page->facts[i].label));
    }
    width = width < PAGE_WIDTH / 3 ? width : PAGE_WIDTH / 3;
    for (size_t i = 0; i < page->fact_count; i++) {
        const size_t label = width_of(page->facts[i].label);
        pad(out, INDENT);
        cr_text_add(out, page->facts[i].label);
        pad(out, room_beside(label, width) + GAP);
        add_wrapped(out, page->facts[i].value, INDENT + larger(width, label) + GAP, INDENT + width + GAP);
    }
}

static size_t measure(const cr_display *display, size_t column)
{
    size_t width = width_of(display->columns[column].heading);

    for (size_t row = 0; row < display->rows; row++) {
        width = larger(width, width_of(cr_display_cell(display, row, column)));
    }
    return width < MOST_COLUMN_WIDTH ? width : MOST_COLUMN_WIDTH;
}

/* Narrows the widest columns of text, whose cells are then wrapped, until the table fits or no more can be done. */
static void fit_to_page(const cr_display *display, size_t *widths)
{
    size_t total = INDENT - GAP;

    for (size_t i = 0; i < display->column_count; i++) {
        total += widths[i] + GAP;
    }
    for (; total > PAGE_WIDTH; total--) {
        size_t *widest = NULL;
        for (size_t i = 0; i < display->column_count; i++) {
            if (!display->columns[i].unbroken && widths[i] > (widest != NULL ? *widest : NARROWEST_WRAP)) {
                widest = &widths[i];
            }
        }
        if (widest == NULL) {
            return;
        }
        --*widest;
    }
}

/* Uses up `cells`, on as many lines as they need; but the rest of one whose next row is empty is left for that. */
static void add_row(cr_text *out, const cr_display *display, const size_t *widths, const char **cells, size_t next)
{
    for (bool more = true; more; end_line(out)) {
        more = false;
        pad(out, INDENT);
        for (size_t i = 0; i < display->column_count; i++) {
            const cr_display_column *column = &display->columns[i];
            const size_t before = column->numeric ? room_beside(width_of(cells[i]), widths[i]) : 0;
            pad(out, before);
            const size_t used = before + add_line_of(out, &cells[i], column->unbroken ? SIZE_MAX : widths[i]);
            pad(out, room_beside(used, widths[i]) + GAP);
            more |= *cells[i] != '\0' &&
                    !(column->spills && next < display->rows && *cr_display_cell(display, next, i) == '\0');
        }
    }
}

/* A command too long to have its explanation beside it has that below. */
static bool add_stacked(cr_text *out, const cr_display *display)
{
    if (display->column_count != 2 || !display->columns[0].unbroken || display->columns[1].unbroken ||
        INDENT + measure(display, 0) + GAP + NARROWEST_PROSE <= PAGE_WIDTH) {
        return false;
    }
    for (size_t row = 0; row < display->rows; row++) {
        pad(out, INDENT);
        cr_text_add(out, cr_display_cell(display, row, 0));
        end_line(out);
        pad(out, HANG);
        add_wrapped(out, cr_display_cell(display, row, 1), HANG, HANG);
    }
    return true;
}

static void add_table(cr_text *out, const cr_display *display, cr_arena *arena)
{
    size_t *widths = cr_alloc(arena, display->column_count, sizeof *widths);
    const char **cells = cr_alloc(arena, display->column_count, sizeof *cells);
    bool headed = false;

    if (widths == NULL || cells == NULL || add_stacked(out, display)) {
        return;
    }
    for (size_t i = 0; i < display->column_count; i++) {
        widths[i] = measure(display, i);
        cells[i] = display->columns[i].heading;
        headed |= *cells[i] != '\0';
    }
    fit_to_page(display, widths);
    if (headed) {
        add_row(out, display, widths, cells, display->rows);
    }
    for (size_t row = 0; row < display->rows; row++) {
        for (size_t i = 0; i < display->column_count; i++) {
            cells[i] = *cells[i] != '\0' ? cells[i] : cr_display_cell(display, row, i);
        }
        add_row(out, display, widths, cells, row + 1);
    }
}

static void add_section(cr_text *out, const cr_display *display, cr_arena *arena)
{
    if (display->title != NULL) {
        add_wrapped(out, display->title, 0, 0);
    }
    add_table(out, display, arena);
    if (display->rows > 0 && display->note_count > 0) {
        end_line(out);
    }
    const size_t indent = display->title != NULL || display->rows > 0 ? INDENT : 0;
    for (size_t i = 0; i < display->note_count; i++) {
        const char *note = display->notes[i];
        pad(out, indent);
        add_wrapped(out, note, indent, note[0] == '[' && strstr(note, "] ") != NULL ? indent + 4 : indent);
    }
}

static void add_warnings(cr_text *out, const cr_warnings *warnings, cr_arena *arena)
{
    cr_text_add(out, warnings->count == 0 ? "" : warnings->count == 1 ? "\nWarning\n" : "\nWarnings\n");
    for (size_t i = 0; i < warnings->count; i++) {
        cr_text_add(out, "  ! ");
        add_wrapped(out, cr_printable(arena, warnings->items[i].text), INDENT + 2, INDENT + 2);
    }
}

/* Lists what else can be had. */
static void add_offers(cr_text *out, const cr_page *page)
{
    const caprecap_result *result = page->result;
    cr_text lists[2] = {{0}, {0}};

    for (size_t t = 1; t < result->table_count; t++) {
        if (result->tables[t]->rows > 0 && !cr_page_shows(page, result->tables[t]->name) &&
            !cr_same(result->tables[t]->name, "diagnostics") && !cr_same(result->tables[t]->name, "quantities")) {
            cr_text_add(&lists[0], lists[0].length == 0 ? "More tables, with --csv TABLE: " : ", ");
            cr_text_add(&lists[0], result->tables[t]->name);
        }
    }
    for (size_t i = 0; caprecap_result_plot_name(result, i) != NULL; i++) {
        cr_text_add(&lists[1], i == 0 ? "Plots, with --plot NAME=FILE.svg: " : ", ");
        cr_text_add(&lists[1], caprecap_result_plot_name(result, i));
    }
    cr_text_add(out, lists[0].length + lists[1].length > 0 ? "\n" : "");
    for (size_t i = 0; i < CR_COUNT(lists); i++) {
        const char *line = cr_printable(page->arena, cr_keep_text(page->arena, &lists[i]));
        if (*line != '\0') {
            add_wrapped(out, line, 0, INDENT);
        }
    }
}

static void add_page(cr_text *out, const caprecap_result *result)
{
    cr_arena arena = {0};
    const cr_page *page = cr_page_make(result, &arena);

    if (page != NULL) {
        if (*page->own_title != '\0') {
            add_wrapped(out, page->own_title, 0, 0);
        }
        add_wrapped(out, page->title, 0, 0);
        add_facts(out, page);
        for (size_t i = 0; i < page->section_count; i++) {
            if (i > 0 || page->fact_count > 0 || page->sections[i]->title != NULL) {
                end_line(out);
            }
            add_section(out, page->sections[i], &arena);
        }
        add_warnings(out, &result->warnings, &arena);
        add_offers(out, page);
    }
    out->failed |= arena.failed;
    cr_arena_free(&arena);
}

caprecap_status caprecap_result_to_text(const caprecap_result *result, char **text, caprecap_error **error)
{
    cr_text out = {0};

    if (text == NULL) {
        return cr_fail_null(error, __func__, "text");
    }
    *text = NULL;
    if (result == NULL) {
        return cr_fail_null(error, __func__, "result");
    }
    const char *file = caprecap_result_text(result, "text");
    if (file != NULL && cr_same(caprecap_result_text(result, "kind"), "conversion")) {
        cr_text_add(&out, file);
    } else {
        add_page(&out, result);
    }
    return cr_text_finish(&out, text, error);
}
