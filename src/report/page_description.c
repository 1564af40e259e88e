/* The page that describes a dataset. */
#include <math.h>

#include "core/number.h"
#include "core/words.h"
#include "report/sections.h"

/* A triangle of more occasions is too wide for a page. */
enum { MOST_TRIANGLE_OCCASIONS = 15 };

/* A group's name stands in the first of its rows only. */
static void start_group_row(cr_display *display, const caprecap_table *table, size_t row)
{
    const char *group = cr_get_text(table, "group", row);

    cr_display_add_row(display);
    cr_display_text(display, "Group", row > 0 && cr_same(group, cr_get_text(table, "group", row - 1)) ? NULL : group);
}

static void start_row(cr_display *display, const caprecap_table *table, size_t row, const char *heading)
{
    start_group_row(display, table, row);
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
        add_number(display, "Found dead", cr_get_number(table, "found_dead", row));
    }
    return display;
}

/* `letter` starts the names of the columns, as in "m2", and `total` names that of their sum. */
static void show_triangle(cr_page *page, const char *name, char letter, const char *total, const char *title)
{
    const caprecap_table *table = caprecap_result_table(page->result, name);
    const double occasions = caprecap_result_number(page->result, "occasion_count");
    cr_display *display = occasions <= MOST_TRIANGLE_OCCASIONS ? cr_section_for(page, name, title) : NULL;

    for (size_t row = 0; display != NULL && row < table->rows; row++) {
        if (cr_get_number(table, "occasion", row) == occasions &&
            isnan(cr_get_number(table, cr_format(page->arena, "%c%.0f", letter, occasions), row))) {
            continue; /* Nothing can be recaptured after the last. */
        }
        start_row(display, table, row, "Release");
        add_number(display, "Animals", cr_get_number(table, "released", row));
        for (int later = 1; later <= occasions; later++) {
            const char *column = cr_format(page->arena, "%c%d", letter, later);
            add_number(display, cr_shown(later).text, cr_get_number(table, column, row));
        }
        add_number(display, "Total", cr_get_number(table, total, row));
    }
}

/* Apart from every other heading, whatever the label. A '#' in it would end the part that is shown, and becomes a wide
 * one. */
static const char *heading_of_state(cr_arena *arena, const char *label, size_t place)
{
    cr_text heading = {0};

    for (const char *at = label; *at != '\0'; at++) {
        cr_text_add_bytes(&heading, *at == '#' ? "\xEF\xBC\x83" : at, *at == '#' ? 3 : 1);
    }
    cr_text_printf(&heading, "#%zu", place);
    return cr_keep_text(arena, &heading);
}

/* A line for each state, and a column for each next one. Each line's last row has none. */
static void show_transitions(cr_page *page)
{
    const caprecap_table *table = caprecap_result_table(page->result, "transitions");
    size_t states = 0;

    while (states < caprecap_table_row_count(table) && cr_get_text(table, "to", states) != NULL) {
        states++;
    }
    cr_display *display = states > MOST_TRIANGLE_OCCASIONS
                              ? NULL
                              : cr_section_for(page, "transitions",
                                               "Transitions: releases in each state, by the state at the next capture");
    for (size_t row = 0; display != NULL && row + states < table->rows; row += states + 1) {
        start_group_row(display, table, row);
        cr_display_text(display, "From", cr_get_text(table, "state", row));
        for (size_t to = 0; to < states; to++) {
            add_number(display, heading_of_state(page->arena, cr_get_text(table, "to", to), to),
                       cr_get_number(table, "count", row + to));
        }
        add_number(display, "Never", cr_get_number(table, "count", row + states));
    }
    cr_display_add_note(display,
                        "Releases on the last occasion are left out. Captures may be several occasions apart.");
}

/* `columns` are pairs of a name and a heading, up to a NULL. */
static cr_display *show_counts(cr_page *page, const char *name, const char *title, const char *const *columns)
{
    const caprecap_table *table = caprecap_result_table(page->result, name);
    cr_display *display = cr_section_for(page, name, title);

    for (size_t row = 0; display != NULL && row < table->rows; row++) {
        start_group_row(display, table, row);
        for (const char *const *column = columns; *column != NULL; column += 2) {
            add_number(display, column[1], cr_get_number(table, column[0], row));
        }
    }
    return display;
}

/* Of animals or nests that were watched. False if the data are others. */
static bool show_watched(cr_page *page)
{
    static const char *const fates[] = {"occasion", "Interval", "at_risk", "At risk", "dead", "Dead", NULL};
    static const char *const nests[] = {"found",         "Found",         "failed",    "Failed",
                                        "days_survived", "Days survived", "first_day", "First day",
                                        "last_day",      "Last day",      NULL};

    return show_counts(page, "fates", "Known fates", fates) != NULL ||
           show_counts(page, "nests", "Nests", nests) != NULL;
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
    static const char *const tags[] = {
        "occasions_since", "Occasions since", "both", "Both tags", "one", "One tag", NULL};

    page->title = "What was read";
    cr_show_data(page);
    if (!show_watched(page)) {
        cr_show_captures(page, "Captures");
    }
    show_triangle(page, "m_array", 'm', "recaptured",
                  "M-array: each release, by the occasion on which its animals were next caught");
    show_triangle(page, "batch", 'r', "recaptured",
                  "Batch table: each newly marked batch, by the occasions on which it was recaptured");
    show_triangle(page, "recoveries", 'd', "recovered",
                  "Recoveries: each newly marked batch, by the interval in which its animals were found dead");
    show_transitions(page);
    show_counts(page, "tags", "Tags kept: recaptures of the animals that began with both", tags);
    show_covariates(page);
    cr_show_methods(page, "closed", "Methods that these data allow, if the population was closed", add_command);
    cr_show_methods(page, "open", "Methods that these data allow, if animals came, left or died", add_command);
}
