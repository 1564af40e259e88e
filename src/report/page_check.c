/* The pages of a check, and of the list of codes. */
#include <string.h>

#include "core/number.h"
#include "core/words.h"
#include "report/sections.h"

/* A message starts with the file and the line, which the page shows apart. */
static const char *without_place(const cr_page *page, const char *message, double line)
{
    const char *source = cr_field(page, "source", "");
    const char *place = cr_printable(page->arena, cr_format(page->arena, " %s: ", cr_shown(line).text));

    if (message == NULL || strncmp(message, source, strlen(source)) != 0) {
        return message;
    }
    const char *rest = message + strlen(source);
    const char *found = strstr(rest, place);
    return strncmp(rest, ": ", 2) == 0 ? rest + 2 : found != NULL ? found + strlen(place) : message;
}

void cr_page_of_check(cr_page *page)
{
    const caprecap_table *table = caprecap_result_table(page->result, "diagnostics");
    const double count = caprecap_result_number(page->result, "error_count");
    cr_display *display = count > 0 ? cr_section_for(page, "diagnostics", NULL) : NULL;

    page->title =
        count > 0 ? cr_format(page->arena, "The check found %s fault%s", cr_shown(count).text, count == 1 ? "" : "s")
                  : "The check found no fault";
    cr_show_data(page);
    for (size_t row = 0; display != NULL && row < table->rows; row++) {
        const double line = cr_get_number(table, "line", row);
        if (cr_same(cr_get_text(table, "severity", row), "error")) {
            cr_display_add_row(display);
            cr_display_rounded(display, "Line", line, 0);
            cr_display_command(display, "Column", cr_get_text(table, "column", row));
            cr_display_command(display, "Code", cr_get_text(table, "code", row));
            cr_display_text(display, "Fault", without_place(page, cr_get_text(table, "message", row), line));
        }
    }
}

void cr_page_of_codes(cr_page *page)
{
    page->title = "Codes of errors and warnings";
    cr_show_plainly(page, "codes", NULL);
}
