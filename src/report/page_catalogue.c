/* The pages of the list of methods, and of one subject's options. */
#include <math.h>

#include "core/number.h"
#include "core/words.h"
#include "report/sections.h"

void cr_show_methods(cr_page *page, const char *population, const char *title,
                     void (*add_cells)(cr_display *display, const caprecap_table *table, size_t row))
{
    const caprecap_table *table = caprecap_result_table(page->result, "methods");
    cr_display *display = NULL;

    for (size_t row = 0; row < caprecap_table_row_count(table); row++) {
        if (cr_same(cr_get_text(table, "population", row), population)) {
            display = display != NULL ? display : cr_page_add_section(page, "methods", title);
            cr_display_add_row(display);
            add_cells(display, table, row);
        }
    }
}

static void add_method(cr_display *display, const caprecap_table *table, size_t row)
{
    cr_display_command(display, "Method", cr_get_text(table, "name", row));
    cr_display_text(display, "Needs", cr_get_text(table, "needs", row));
    cr_display_text(display, "What it is for", cr_get_text(table, "title", row));
}

void cr_page_of_methods(cr_page *page)
{
    page->title = "Methods";
    cr_show_methods(page, "closed", "For a closed population: no births, deaths or migration during the study",
                    add_method);
    cr_show_methods(page, "open", "For an open population", add_method);
    cr_display_add_note(cr_page_add_section(page, "methods", NULL),
                        "Capture histories serve every method, and any kind of data serves one that needs a tally. "
                        "'caprecap methods METHOD' gives a method's assumptions and options.");
}

static const char *needs(const cr_page *page)
{
    const char *kind = cr_field(page, "needs", NULL);
    const double least = caprecap_result_number(page->result, "least_occasions");
    const double most = caprecap_result_number(page->result, "most_occasions");
    const bool counts = caprecap_result_number(page->result, "takes_counts") == 1;

    if (kind == NULL) {
        return NULL;
    }
    const char *data = cr_same(kind, "histories") ? "capture histories"
                       : cr_same(kind, "m-array") ? "an m-array or capture histories"
                       : cr_same(kind, "batch")   ? "a batch table or capture histories"
                                                  : "a tally or any other kind of data";
    return cr_format(page->arena, "%s, of %s%s%s occasions%s", data, cr_shown(least).text,
                     isnan(most)    ? " or more"
                     : most > least ? " to "
                                    : "",
                     most > least ? cr_shown(most).text : "", counts ? "; or --marked, --caught and --recaptured" : "");
}

static const char *option_help(cr_arena *arena, const caprecap_table *table, size_t row)
{
    const char *help = cr_get_text(table, "help", row);
    const char *fallback = cr_get_text(table, "default", row);
    cr_text text = {0};

    cr_text_add(&text, help != NULL ? help : "");
    const bool choice = cr_same(cr_get_text(table, "type", row), "choice") && cr_get_text(table, "value", row) != NULL;
    const cr_list words = choice ? cr_split(arena, cr_get_text(table, "value", row), "|") : (cr_list){0};
    for (size_t i = 0; i < words.count; i++) {
        cr_text_printf(&text, "%s%s", i == 0 ? " (" : i + 1 == words.count ? " or " : ", ", words.items[i]);
    }
    if (fallback != NULL) {
        cr_text_printf(&text, "%sdefault %s", choice ? "; " : " (", fallback);
    }
    cr_text_add(&text, choice || fallback != NULL ? ")" : "");
    cr_text_add(&text, cr_get_number(table, "repeatable", row) == 1 ? "; may be repeated" : "");
    return cr_keep_text(arena, &text);
}

void cr_page_of_options(cr_page *page)
{
    const caprecap_table *table = caprecap_result_table(page->result, "options");
    const char *method = cr_field(page, "method", NULL);

    page->title = cr_field(page, "title", "Options");
    cr_page_add_fact(page, "Method", method);
    cr_page_add_fact(page, "Needs", needs(page));
    cr_page_add_fact(page, "Gives", cr_field(page, "quantities", NULL));
    cr_page_add_fact(page, "Assumes", cr_field(page, "assumptions", NULL));
    cr_page_add_fact(page, "Source", cr_field(page, "reference", NULL));
    cr_display *display = cr_page_add_section(page, "options", method != NULL ? "Options" : NULL);
    for (size_t row = 0; row < caprecap_table_row_count(table); row++) {
        const char *name = cr_get_text(table, "name", row);
        const char *value =
            cr_same(cr_get_text(table, "type", row), "choice") ? "WORD" : cr_get_text(table, "value", row);
        cr_display_add_row(display);
        cr_display_command(display, "#option",
                           cr_format(page->arena, "--%s %s", name != NULL ? name : "", value != NULL ? value : ""));
        cr_display_text(display, "#help", option_help(page->arena, table, row));
    }
}
