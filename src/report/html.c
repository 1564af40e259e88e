/* Lays a result's page out as a report: one HTML file with its plots in it, and no scripts or links. It is also
 * well-formed XML. */
#include <string.h>

#include "core/error.h"
#include "core/quantity.h"
#include "core/words.h"
#include "report/markup.h"
#include "report/plot/plots.h"
#include "report/sections.h"

enum { MOST_ROWS = 1000, MOST_WARNINGS = 200, MOST_NOTES = 200, SHORT_TABLE = 25, WIDE_TABLE = 10 };

static const char style_sheet[] =
    "body { font: 15px/1.45 Helvetica, Arial, sans-serif; color: #1a1a1a; background: #fff; max-width: 800px;\n"
    "  margin: 2em auto; padding: 0 1em; overflow-wrap: anywhere; }\n"
    "h1 { font-size: 1.6em; line-height: 1.2; margin: 0 0 .6em; }\n"
    "h2 { font-size: 1.2em; margin: 1.8em 0 .6em; padding-bottom: .2em; border-bottom: 1px solid #bbb; }\n"
    "h3 { font-size: 1em; margin: 1.4em 0 .4em; }\n"
    "h2, h3 { break-after: avoid; }\n"
    "dl { display: grid; grid-template-columns: fit-content(30%) 1fr; gap: .25em 1.2em; margin: 0; }\n"
    "dt { color: #555; overflow-wrap: normal; }\n"
    "dd { margin: 0; }\n"
    ".subtitle { font-size: 1.15em; margin-top: 0; }\n"
    ".warnings { border-left: 4px solid #d55e00; background: #fdf3ec; margin: 1.4em 0; padding: .6em 1em; }\n"
    ".warnings h2 { font-size: 1em; border: 0; margin: 0; }\n"
    ".warnings ul { margin: 0; padding-left: 1.2em; }\n"
    ".table { overflow-x: auto; }\n"
    "table { border-collapse: collapse; font-size: .9em; font-variant-numeric: tabular-nums;\n"
    "  overflow-wrap: normal; border-bottom: 1px solid #555; }\n"
    "th, td { padding: .18em .6em; text-align: left; vertical-align: top; }\n"
    "th { border-bottom: 1px solid #555; vertical-align: bottom; }\n"
    "tbody tr:nth-child(even) { background: #f5f5f5; }\n"
    ".block + .block { border-top: 1px solid #bbb; }\n"
    ".wide { font-size: .8em; }\n"
    ".wide th, .wide td { padding: .18em .4em; }\n"
    ".number { text-align: right; }\n"
    "td.number { white-space: nowrap; }\n"
    "td.long { overflow-wrap: anywhere; min-width: 8em; }\n"
    ".note, figcaption { color: #555; font-size: .9em; margin: .4em 0; }\n"
    "figure { margin: 1.4em 0; }\n"
    "figure svg { display: block; width: 100%; height: auto; }\n"
    "pre { background: #f5f5f5; padding: .6em .8em; white-space: pre-wrap; }\n"
    "figure, tr, p, pre, li, .short, .block { break-inside: avoid; }\n"
    "@page { margin: 18mm; }\n"
    "@media print {\n"
    "  body { font-size: 10pt; max-width: none; margin: 0; padding: 0; }\n"
    "  .table { overflow: visible; }\n"
    "  figure svg { max-height: 215mm; }\n"
    "}\n";

typedef struct report_writer {
    cr_text out;
    cr_arena *arena;
    const caprecap_result *result;
    const char *caption; /* Of the last figure. */
} report_writer;

static void add(report_writer *report, const char *markup)
{
    cr_text_add(&report->out, markup);
}

/* Adds nothing for NULL. */
static void add_element(report_writer *report, const char *tag, const char *text)
{
    if (text != NULL) {
        cr_add_element(&report->out, report->arena, tag, text);
    }
}

/* The smaller of `count` and `most`. */
static size_t at_most(size_t count, size_t most)
{
    return count < most ? count : most;
}

static void note_the_rest(report_writer *report, size_t count, size_t most, const char *things)
{
    if (count > most) {
        cr_text_printf(&report->out,
                       "<p class=\"note\">Only the first %zu of %zu %s are shown; --json gives all.</p>\n", most, count,
                       things);
    }
}

/* A warning or an assumption starts in lower case and has no full stop. A name such as "phi" or "p[2]" keeps its case,
 * and so does anything that is not a plain word. */
static const char *sentence(cr_arena *arena, const char *text)
{
    text = cr_printable(arena, text);
    const size_t length = strlen(text);
    const size_t first = strspn(text, "abcdefghijklmnopqrstuvwxyz");
    const bool is_word = (text[first] == ' ' || text[first] == ',') &&
                         cr_meaning_of(NULL, cr_substring(arena, text, first)).words == NULL;
    char *copy = cr_format(arena, "%s%s", text, length == 0 || strchr(".?!", text[length - 1]) != NULL ? "" : ".");

    if (copy != NULL && first > 0 && is_word) {
        copy[0] = (char)(copy[0] - 'a' + 'A');
    }
    return copy;
}

static void add_facts(report_writer *report, const cr_page *page)
{
    add(report, "<dl>\n");
    for (size_t i = 0; i < page->fact_count; i++) {
        add_element(report, "dt", page->facts[i].label);
        add_element(report, "dd", page->facts[i].value);
    }
    add(report, "</dl>\n");
}

static void add_warnings(report_writer *report)
{
    const cr_warnings *warnings = &report->result->warnings;

    if (warnings->count == 0) {
        return;
    }
    add(report, "<section class=\"warnings\">\n");
    add_element(report, "h2", warnings->count == 1 ? "Warning" : "Warnings");
    add(report, "<ul>\n");
    for (size_t i = 0; i < at_most(warnings->count, MOST_WARNINGS); i++) {
        add_element(report, "li", sentence(report->arena, warnings->items[i].text));
    }
    add(report, "</ul>\n");
    note_the_rest(report, warnings->count, MOST_WARNINGS, "warnings");
    add(report, "</section>\n");
}

/* The rows of one quantity are a block, which stays on one sheet with its name if it can. */
static void add_table(report_writer *report, const cr_display *display)
{
    enum { LONG_CELL = 24 };

    add(report, display->column_count >= WIDE_TABLE ? "<div class=\"table\"><table class=\"wide\">\n<thead><tr>\n"
                                                    : "<div class=\"table\"><table>\n<thead><tr>\n");
    for (size_t i = 0; i < display->column_count; i++) {
        add_element(report, display->columns[i].numeric ? "th scope=\"col\" class=\"number\"" : "th scope=\"col\"",
                    display->columns[i].heading);
    }
    add(report, "</tr></thead>\n");
    for (size_t row = 0; row < at_most(display->rows, MOST_ROWS); row++) {
        const bool starts_block = display->columns[0].spills && *cr_display_cell(display, row, 0) != '\0';
        add(report, starts_block && row > 0 ? "</tbody>\n" : "");
        add(report, starts_block ? "<tbody class=\"block\">\n" : row == 0 ? "<tbody>\n" : "");
        add(report, "<tr>\n");
        for (size_t i = 0; i < display->column_count; i++) {
            const char *cell = cr_display_cell(display, row, i);
            add_element(report,
                        display->columns[i].numeric ? "td class=\"number\""
                        : strlen(cell) > LONG_CELL  ? "td class=\"long\""
                                                    : "td",
                        cell);
        }
        add(report, "</tr>\n");
    }
    add(report, "</tbody></table></div>\n");
    note_the_rest(report, display->rows, MOST_ROWS, "rows");
}

static void add_section(report_writer *report, const cr_display *display)
{
    add(report, display->rows <= SHORT_TABLE ? "<section class=\"short\">\n" : "<section>\n");
    add_element(report, "h3", display->title);
    if (display->rows > 0) {
        add_table(report, display);
    }
    for (size_t i = 0; i < at_most(display->note_count, MOST_NOTES); i++) {
        add_element(report, "p class=\"note\"", display->notes[i]);
    }
    note_the_rest(report, display->note_count, MOST_NOTES, "notes");
    add(report, "</section>\n");
}

/* A caption is not repeated for the next figure of the same kind. */
static void add_figure(report_writer *report, const cr_plot *plot)
{
    add(report, "<figure>\n");
    const char *description = cr_plot_write(report->result, plot, &report->out, report->arena);
    add_element(report, "figcaption", cr_same(description, report->caption) ? NULL : description);
    report->caption = description;
    add(report, "</figure>\n");
}

/* The list of a study's scenarios or a comparison's models, which is the key to its plots. */
static bool is_key(const cr_display *display)
{
    return cr_same(display->table, "scenarios") || cr_same(display->table, "models");
}

/* These show how the estimates came about, and so follow their tables. */
static bool is_detail(const cr_plot *plot)
{
    return plot == &cr_plot_posterior || plot == &cr_plot_profile || plot == &cr_plot_residuals;
}

static void add_figures(report_writer *report, bool details)
{
    const cr_plot *plot = cr_plot_at(report->result, 0);

    for (size_t i = 1; plot != NULL; plot = cr_plot_at(report->result, i++)) {
        if (plot != &cr_plot_captures && is_detail(plot) == details) {
            add_figure(report, plot);
        }
    }
}

static void add_results(report_writer *report, const cr_page *page)
{
    const cr_plot *plot = cr_plot_at(report->result, 0);
    size_t next = 0;

    if (page->section_count > 0 || (plot != NULL && plot != &cr_plot_captures)) {
        add_element(report, "h2", "Results");
    }
    for (; next < page->section_count && is_key(page->sections[next]); next++) {
        add_section(report, page->sections[next]);
    }
    add_figures(report, false);
    for (; next < page->section_count; next++) {
        add_section(report, page->sections[next]);
    }
    add_figures(report, true);
}

static void add_data(report_writer *report, const cr_page *page)
{
    cr_page counts = {.result = report->result, .arena = report->arena};

    if (!cr_plot_captures.offered(report->result, &cr_plot_captures)) {
        return;
    }
    add_element(report, "h2", "The data as read");
    add_figure(report, &cr_plot_captures);
    cr_display *display = cr_page_shows(page, "captures") ? NULL : cr_show_captures(&counts, "Counts by occasion");
    if (display != NULL && !report->arena->failed) {
        cr_display_finish(display);
        add_section(report, display);
    }
}

/* A table with the columns "method", "assumptions" and "reference". A single fit has them among its facts. */
static const caprecap_table *citations_of(const caprecap_result *result)
{
    const caprecap_table *citations = caprecap_result_table(result, "citations");
    return citations != NULL ? citations : result->info;
}

static void add_assumptions(report_writer *report)
{
    const caprecap_table *methods = citations_of(report->result);

    if (cr_get_text(methods, "assumptions", 0) == NULL) {
        return;
    }
    add_element(report, "h2", methods->rows == 1 ? "What the method assumes" : "What the methods assume");
    for (size_t row = 0; row < methods->rows; row++) {
        add_element(report, "h3", methods->rows == 1 ? NULL : cr_get_text(methods, "method", row));
        add_element(report, "p", sentence(report->arena, cr_get_text(methods, "assumptions", row)));
    }
}

static void add_provenance(report_writer *report, const char *command)
{
    const char *made_by = caprecap_result_text(report->result, "version");
    const char *version = cr_printable(report->arena, made_by != NULL ? made_by : caprecap_version());
    const caprecap_table *methods = citations_of(report->result);
    cr_page facts = {.result = report->result, .arena = report->arena};

    add(report, "<section class=\"short\">\n");
    add_element(report, "h2", "To cite and to reproduce");
    for (size_t row = 0; row < methods->rows; row++) {
        cr_page_add_fact(&facts, cr_printable(report->arena, cr_get_text(methods, "method", row)),
                         cr_get_text(methods, "reference", row));
    }
    cr_page_add_fact(&facts, "Software",
                     cr_format(report->arena,
                               "libcaprecap %s: the size and survival of animal populations from "
                               "capture-recapture data",
                               version));
    cr_page_add_fact(&facts, "Report",
                     cr_same(version, caprecap_version())
                         ? NULL
                         : cr_format(report->arena, "written by libcaprecap %s", caprecap_version()));
    cr_page_add_fact(&facts, "Data fingerprint", caprecap_result_text(report->result, "data_id"));
    add_facts(report, &facts);
    add_element(report, "pre", command);
    add(report, "</section>\n");
}

static void add_page(report_writer *report, const cr_page *page, const char *command)
{
    const bool is_titled = *page->own_title != '\0';
    const char *title = is_titled ? page->own_title : page->title;

    add(report,
        "<!DOCTYPE html>\n<html xmlns=\"http://www.w3.org/1999/xhtml\" lang=\"en\">\n<head>\n"
        "<meta charset=\"utf-8\"/>\n"
        "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\"/>\n"
        "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\"/>\n");
    add_element(report, "title", title);
    cr_text_printf(&report->out, "<style>\n%s</style>\n</head>\n<body>\n<main>\n", style_sheet);
    add_element(report, "h1", title);
    add_element(report, "p class=\"subtitle\"", is_titled ? page->title : NULL);
    add_facts(report, page);
    add_warnings(report);
    add_assumptions(report);
    add_results(report, page);
    add_data(report, page);
    add_provenance(report, command);
    add(report, "</main>\n</body>\n</html>\n");
}

caprecap_status caprecap_result_to_html(const caprecap_result *result, const char *command, char **html,
                                        caprecap_error **error)
{
    cr_arena arena = {0};
    report_writer report = {.arena = &arena, .result = result};

    if (html == NULL) {
        return cr_fail_null(error, __func__, "html");
    }
    *html = NULL;
    if (result == NULL) {
        return cr_fail_null(error, __func__, "result");
    }
    const cr_page *page = cr_page_make(result, &arena);
    if (page != NULL) {
        add_page(&report, page, command);
    }
    report.out.failed |= arena.failed;
    cr_arena_free(&arena);
    return cr_text_finish(&report.out, html, error);
}
