/* Puts facts, cells and notes on a page. */
#include <string.h>

#include "core/words.h"
#include "report/page.h"
#include "report/rounding.h"

const char *cr_printable(cr_arena *arena, const char *text)
{
    const size_t length = text == NULL ? 0 : strlen(text);
    cr_text copy = {.bytes = cr_string(arena, text), .length = length};

    if (copy.bytes == NULL) {
        return "";
    }
    cr_text_make_printable(&copy);
    for (char *at = copy.bytes; *at != '\0'; at++) { /* U+0080 to U+009F, which some terminals obey. */
        if ((unsigned char)at[0] == 0xC2 && (unsigned char)at[1] < 0xA0) {
            at[0] = at[1] = '?';
        }
    }
    return copy.bytes;
}

void cr_page_add_fact(cr_page *page, const char *label, const char *value)
{
    if (value != NULL &&
        cr_grow(page->arena, &page->facts, &page->fact_capacity, page->fact_count + 1, sizeof(cr_fact))) {
        page->facts[page->fact_count++] = (cr_fact){cr_printable(page->arena, label), cr_printable(page->arena, value)};
    }
}

cr_display *cr_page_add_section(cr_page *page, const char *table, const char *title)
{
    cr_arena *arena = page->arena;
    cr_display *display = cr_alloc(arena, 1, sizeof *display);

    if (display == NULL ||
        !cr_grow(arena, &page->sections, &page->section_capacity, page->section_count + 1, sizeof(cr_display *))) {
        return NULL;
    }
    *display = (cr_display){.table = table,
                            .title = title == NULL ? NULL : cr_printable(arena, title),
                            .page = page,
                            .cells = {.arena = arena},
                            .reasons = {.arena = arena}};
    page->sections[page->section_count++] = display;
    return display;
}

bool cr_page_shows(const cr_page *page, const char *table)
{
    for (size_t i = 0; i < page->section_count; i++) {
        if (cr_same(page->sections[i]->table, table)) {
            return true;
        }
    }
    return false;
}

void cr_display_add_row(cr_display *display)
{
    if (display != NULL) {
        cr_table_add_row(&display->cells);
        display->rows = display->cells.rows;
    }
}

typedef enum cell_kind { TEXT, LABEL, COMMAND, NUMBER } cell_kind;

static void set_cell(cr_display *display, const char *heading, const char *value, cell_kind kind)
{
    cr_column *column =
        display == NULL || heading == NULL ? NULL : cr_table_declare(&display->cells, heading, CAPRECAP_TYPE_TEXT);

    if (column == NULL) {
        return;
    }
    cr_arena *arena = display->cells.arena;
    const size_t place = (size_t)(column - display->cells.columns);
    if (place == display->column_count &&
        cr_grow(arena, &display->columns, &display->column_capacity, place + 1, sizeof *display->columns)) {
        const char *shown = cr_printable(arena, cr_substring(arena, heading, strcspn(heading, "#")));
        display->columns[display->column_count++] =
            (cr_display_column){shown, kind == NUMBER, kind >= COMMAND, kind == LABEL, place};
    }
    if (value != NULL && display->rows > 0) {
        column->texts[display->rows - 1] = cr_printable(arena, value);
    }
}

void cr_display_text(cr_display *display, const char *heading, const char *value)
{
    set_cell(display, heading, value, TEXT);
}

void cr_display_label(cr_display *display, const char *heading, const char *value)
{
    set_cell(display, heading, value, LABEL);
}

void cr_display_command(cr_display *display, const char *heading, const char *value)
{
    set_cell(display, heading, value, COMMAND);
}

void cr_display_number(cr_display *display, const char *heading, const char *value)
{
    set_cell(display, heading, value, NUMBER);
}

void cr_display_rounded(cr_display *display, const char *heading, double value, int decimals)
{
    set_cell(display, heading, cr_rounded(value, decimals).text, NUMBER);
}

void cr_display_add_note(cr_display *display, const char *note)
{
    if (display != NULL && note != NULL &&
        cr_grow(display->cells.arena, &display->notes, &display->note_capacity, display->note_count + 1, sizeof note)) {
        display->notes[display->note_count++] = cr_printable(display->cells.arena, note);
    }
}

void cr_display_status(cr_display *display, const char *status, const char *reason)
{
    if (display == NULL) {
        return;
    }
    cr_arena *arena = display->cells.arena;
    status = cr_same(status, "ok") ? NULL : status;
    if (reason != NULL) {
        const size_t known = display->reasons.count;
        const size_t number = cr_index_add(&display->reasons, reason, strlen(reason));
        if (number == known) {
            cr_display_add_note(display, cr_format(arena, "[%zu] %s", number + 1, reason));
        }
        status = cr_format(arena, "%s%s[%zu]", status != NULL ? status : "", status != NULL ? " " : "", number + 1);
    }
    cr_display_text(display, "Note", status);
}

const char *cr_display_cell(const cr_display *display, size_t row, size_t column)
{
    const char *cell = display->cells.columns[display->columns[column].source].texts[row];
    return cell != NULL ? cell : "";
}

void cr_display_finish(cr_display *display)
{
    size_t kept = 0;

    for (size_t column = 0; column < display->column_count; column++) {
        bool used = false;
        for (size_t row = 0; row < display->rows && !used; row++) {
            const char *cell = cr_display_cell(display, row, column);
            used = *cell != '\0' && !(display->columns[column].numeric && strcmp(cell, "-") == 0);
        }
        if (used) {
            display->columns[kept++] = display->columns[column];
        }
    }
    display->column_count = kept;
    display->rows = kept > 0 ? display->rows : 0;
}
