/* Chooses the page for a kind of result, and shows plainly whatever has no page of its own. */
#include <math.h>
#include <string.h>

#include "core/words.h"
#include "report/rounding.h"
#include "report/sections.h"

enum { MOST_PLAIN_ROWS = 200, MOST_PLAIN_COLUMNS = 40 };

static void page_of_anything(cr_page *page)
{
    const caprecap_result *result = page->result;

    page->title = cr_field(page, "title", cr_heading(page->arena, cr_field(page, "kind", "result")));
    for (size_t i = 0; i < result->info->column_count; i++) {
        const cr_column *field = &result->info->columns[i];
        if (strstr(" format_version version kind title report_title ",
                   cr_printable(page->arena, cr_format(page->arena, " %s ", field->name))) == NULL) {
            cr_page_add_fact(page, cr_heading(page->arena, field->name), cr_plain_cell(page->arena, field, 0));
        }
    }
    for (size_t i = 1; i < result->table_count; i++) {
        const caprecap_table *table = result->tables[i];
        if (table->rows <= MOST_PLAIN_ROWS && table->column_count <= MOST_PLAIN_COLUMNS &&
            !cr_same(table->name, "diagnostics")) {
            cr_show_plainly(page, table->name, cr_heading(page->arena, table->name));
        }
    }
}

const cr_page *cr_page_make(const caprecap_result *result, cr_arena *arena)
{
    static const struct {
        const char *kind;
        void (*fill)(cr_page *page);
    } kinds[] = {
        {"fit", cr_page_of_fit},         {"comparison", cr_page_of_comparison}, {"description", cr_page_of_description},
        {"study", cr_page_of_study},     {"design", cr_page_of_design},         {"truth", cr_page_of_truth},
        {"methods", cr_page_of_methods}, {"options", cr_page_of_options},       {"check", cr_page_of_check},
        {"codes", cr_page_of_codes},
    };
    void (*fill)(cr_page *) = page_of_anything;
    cr_page *page = cr_alloc(arena, 1, sizeof *page);

    if (page == NULL) {
        return NULL;
    }
    *page = (cr_page){.result = result, .arena = arena};
    for (size_t i = 0; i < CR_COUNT(kinds); i++) {
        fill = cr_same(kinds[i].kind, cr_field(page, "kind", NULL)) ? kinds[i].fill : fill;
    }
    fill(page);
    page->title = cr_printable(arena, page->title);
    page->own_title = cr_printable(arena, cr_field(page, "report_title", NULL));
    for (size_t i = 0; i < page->section_count && !arena->failed; i++) {
        cr_display_finish(page->sections[i]);
    }
    return arena->failed ? NULL : page;
}
