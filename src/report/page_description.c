/* The page that describes a dataset. */
#include <math.h>

#include "core/number.h"
#include "core/words.h"
#include "report/sections.h"

/* A triangle of more occasions is too wide for a page. */
enum { MOST_TRIANGLE_OCCASIONS = 15 };

/* A group's name stands in the first of its rows only. */
static void start_row(cr_display *display, const caprecap_table *table, size_t row, const char *heading)
{
    const char *group = cr_get_text(table, "group", row);

    cr_display_add_row(display);
    cr_display_text(display, "Group", row > 0 && cr_same(group, cr_get_text(table, "group", row - 1)) ? NULL : group);
    cr_display_rounded(display, heading, cr_get_number(table, "occasion", row), 0);
}

static void add_number(cr_display *display, const char *heading, double value)
{
    cr_display_number(display, heading, isnan(value) ? NULL : cr_shown(value).text);
}

static bool times_are_telling(const caprecap_table *captures)
{
    for (size_t row = 1; row < caprecap_table_row_count(captures); row++) {
        if (cr_get_number(captures, "occasion", row) > 1 &&
            cr_get_number(captures, "time", row) - cr_get_number(captures, "time", row - 1) != 1) {
            return true;
        }
    }
    return false;
}

/* NULL where they only repeat the label. */
static const char *dates_of(cr_arena *arena, const caprecap_table *captures, size_t row)
{
    const char *first = cr_get_text(captures, "first_date", row);
    const char *last = cr_get_text(captures, "last_date", row);

    if (first != NULL && last != NULL && !cr_same(first, last)) {
        return cr_format(arena, "%s to %s", first, last);
    }
    return cr_same(first, cr_get_text(captures, "label", row)) ? NULL : first;
}

cr_display *cr_show_captures(cr_page *page, const char *title)
{
    const caprecap_table *table = caprecap_result_table(page->result, "captures");
    cr_display *display = cr_section_for(page, "captures", title);
    const bool timed = times_are_telling(table);

    for (size_t row = 0; display != NULL && row < table->rows; row++) {
        const double caught = cr_get_number(table, "caught", row);
        const double recaptured = cr_get_number(table, "recaptured", row);
        start_row(display, table, row, "Occasion");
        cr_display_text(display, "Label", cr_get_text(table, "label", row));
        cr_display_command(display, "Dates", dates_of(page->arena, table, row));
        add_number(display, "Time", timed ? cr_get_number(table, "time", row) : NAN);
        add_number(display, "Caught", caught);
        add_number(display, "New", caught - recaptured);
        add_number(display, "Recaptured", recaptured);
        add_number(display, "Released", cr_get_number(table, "released", row));
    }
    return display;
}

/* `letter` starts the names of the columns of recaptures, as in "m2". */
static void show_triangle(cr_page *page, const char *name, char letter, const char *title)
{
    const caprecap_table *table = caprecap_result_table(page->result, name);
    const double occasions = caprecap_result_number(page->result, "occasion_count");
    cr_display *display = occasions <= MOST_TRIANGLE_OCCASIONS ? cr_section_for(page, name, title) : NULL;

    for (size_t row = 0; display != NULL && row < table->rows; row++) {
        if (cr_get_number(table, "occasion", row) == occasions) {
            continue; /* Nothing can be recaptured after the last. */
        }
        start_row(display, table, row, "Release");
        add_number(display, "Animals", cr_get_number(table, "released", row));
        for (int later = 2; later <= occasions; later++) {
            const char *column = cr_format(page->arena, "%c%d", letter, later);
            add_number(display, cr_shown(later).text, cr_get_number(table, column, row));
        }
        add_number(display, "Total", cr_get_number(table, "recaptured", row));
    }
}

static const char *covariate_values(cr_arena *arena, const caprecap_table *table, size_t row)
{
    const double mean = cr_get_number(table, "mean", row);

    if (isnan(mean)) {
        return cr_get_text(table, "levels", row);
    }
    return cr_format(arena, "%s to %s, mean %s", cr_shown(cr_get_number(table, "least", row)).text,
                     cr_shown(cr_get_number(table, "most", row)).text, cr_significant(mean, 4).text);
}

static void show_covariates(cr_page *page)
{
    const caprecap_table *table = caprecap_result_table(page->result, "covariates");
    cr_display *display = cr_section_for(page, "covariates", "Covariates");

    for (size_t row = 0; display != NULL && row < table->rows; row++) {
        const double gaps = cr_get_number(table, "gaps", row);
        cr_display_add_row(display);
        cr_display_text(display, "Name", cr_get_text(table, "name", row));
        cr_display_text(display, "Of each", cr_get_text(table, "belongs_to", row));
        cr_display_text(display, "Values", covariate_values(page->arena, table, row));
        add_number(display, "Gaps", gaps > 0 ? gaps : NAN);
    }
}

/* Each command is whole on its line, to be copied. */
static void add_command(cr_display *display, const caprecap_table *table, size_t row)
{
    cr_display_command(display, "#command", cr_get_text(table, "command", row));
    cr_display_text(display, "#summary", cr_get_text(table, "summary", row));
}

void cr_page_of_description(cr_page *page)
{
    page->title = "What was read";
    cr_show_data(page);
    cr_show_captures(page, "Captures");
    show_triangle(page, "m_array", 'm', "M-array: each release, by the occasion on which its animals were next caught");
    show_triangle(page, "batch", 'r',
                  "Batch table: each newly marked batch, by the occasions on which it was recaptured");
    show_covariates(page);
    cr_show_methods(page, "closed", "Methods that these data allow, if the population was closed", add_command);
    cr_show_methods(page, "open", "Methods that these data allow, if animals came, left or died", add_command);
}
