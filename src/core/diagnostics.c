#include "core/diagnostics.h"

#include <math.h>
#include <stdint.h>

#include "core/words.h"

static caprecap_table *table_of(caprecap_result *result)
{
    static const char *const columns[] = {"code", "severity", "message", "line", "column", "group", "stratum"};
    caprecap_table *table = cr_result_table(result, "diagnostics");

    for (size_t i = 0; i < CR_COUNT(columns); i++) {
        cr_table_declare(table, columns[i], cr_same(columns[i], "line") ? CAPRECAP_TYPE_INTEGER : CAPRECAP_TYPE_TEXT);
    }
    return table;
}

void cr_add_diagnostic(caprecap_result *result, const cr_warning *finding, const char *severity)
{
    caprecap_table *table = table_of(result);

    cr_table_add_row(table);
    cr_set_text(table, "code", cr_code_name(finding->code));
    cr_set_text(table, "severity", severity);
    cr_set_text(table, "message", finding->text);
    cr_set_integer(table, "line", finding->spot.line == 0 ? NAN : (double)finding->spot.line);
    cr_set_text(table, "column", finding->spot.column);
    cr_set_text(table, "group", finding->spot.group);
    cr_set_text(table, "stratum", finding->spot.stratum);
    if (finding->spot.file != NULL) {
        cr_set_text(table, "file", finding->spot.file);
    }
}

void cr_list_warnings(caprecap_result *result)
{
    table_of(result);
    for (; result->warnings_listed < result->warnings.count; result->warnings_listed++) {
        const cr_warning *warning = &result->warnings.items[result->warnings_listed];
        cr_add_diagnostic(result, warning, cr_code_severity(warning->code));
    }
}

void cr_recall_warnings(caprecap_result *result)
{
    const caprecap_table *table = caprecap_result_table(result, "diagnostics");
    cr_warnings *warnings = &result->warnings;

    for (size_t row = 0, i = 0; row < caprecap_table_row_count(table) && i < warnings->count; row++) {
        const double line = cr_get_number(table, "line", row);
        if (cr_same(cr_get_text(table, "message", row), warnings->items[i].text)) {
            warnings->items[i].code = cr_code_named(cr_get_text(table, "code", row));
            warnings->items[i++].spot = (cr_spot){line >= 1 && line <= UINT32_MAX ? (size_t)line : 0,
                                                  cr_get_text(table, "column", row), cr_get_text(table, "group", row),
                                                  cr_get_text(table, "stratum", row), cr_get_text(table, "file", row)};
        }
    }
    if (table == NULL && table_of(result) != NULL) {
        cr_list_warnings(result);
        table_of(result)->is_supplied = true;
    }
}
