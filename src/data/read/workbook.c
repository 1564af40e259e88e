/* Chooses the sheet of a workbook that holds the data. */
#include "core/words.h"
#include "data/read/detect.h"
#include "data/read/header.h"
#include "data/read/xlsx.h"

#ifdef CR_HAVE_XLSX

static const char *list_sheets(cr_reader *reader, const cr_workbook *book)
{
    enum { MOST_LISTED = 20 };
    cr_text list = {0};

    for (size_t i = 0; i < MOST_LISTED && cr_workbook_sheet_name(book, i) != NULL; i++) {
        cr_text_printf(&list, "%s'%.40s'", i > 0 ? ", " : "", cr_workbook_sheet_name(book, i));
    }
    const char *kept = cr_keep_text(&reader->arena, &list);
    return kept == NULL ? "" : kept;
}

static caprecap_status read_named(cr_reader *reader, cr_workbook *book, const char *wanted, size_t *index)
{
    for (int loose = 0; loose < 2; loose++) {
        const char *name = NULL;
        for (*index = 0; (name = cr_workbook_sheet_name(book, *index)) != NULL; ++*index) {
            if (loose ? cr_same_header(name, wanted) : cr_same(name, wanted)) {
                return cr_workbook_read(book, *index, &reader->cells);
            }
        }
    }
    return cr_refuse(reader, CR_UNKNOWN_SHEET, 0, "there is no sheet '%.60s'; give --sheet with one of %s", wanted,
                     list_sheets(reader, book));
}

static bool is_recognised(cr_reader *reader, const cr_cells *cells)
{
    const cr_form form = cr_find_header(reader, cells, CR_NOT_SPLIT).form;
    const cr_form given = cr_form_given(reader);

    return form != CR_FORM_UNKNOWN && (given == CR_FORM_UNKNOWN || given == form);
}

/* A sheet that is the only one with any cells is taken as it is, since its own refusal says more. */
static caprecap_status read_recognised(cr_reader *reader, cr_workbook *book, size_t *index)
{
    size_t filled = 0;
    size_t recognised = 0;

    for (size_t i = 0; cr_workbook_sheet_name(book, i) != NULL; i++) {
        cr_cells cells = {0};
        const caprecap_status status = cr_workbook_read(book, i, &cells);
        const bool known = status == CAPRECAP_OK && cells.row_count > 0 && is_recognised(reader, &cells);
        filled += cells.row_count > 0;
        if (known && ++recognised > 1) {
            cr_cells_free(&cells);
            return cr_refuse(reader, CR_UNKNOWN_SHEET, 0,
                             "both the sheets '%.60s' and '%.60s' hold data; choose one with --sheet",
                             cr_workbook_sheet_name(book, *index), cr_workbook_sheet_name(book, i));
        }
        if (known || (filled == 1 && cells.row_count > 0)) {
            cr_cells_free(&reader->cells);
            reader->cells = cells;
            *index = i;
        } else {
            cr_cells_free(&cells);
        }
        if (status != CAPRECAP_OK) {
            return status;
        }
    }
    if (filled == 0) {
        return cr_refuse(reader, CR_NO_DATA, 0,
                         "the workbook is empty; give a sheet with a header and at least one row");
    }
    return recognised == 1 || filled == 1
               ? CAPRECAP_OK
               : cr_refuse(reader, CR_UNKNOWN_SHEET, 0,
                           "no sheet has data in a form that can be told; give --sheet with one of %s",
                           list_sheets(reader, book));
}

caprecap_status cr_read_workbook(cr_reader *reader)
{
    const char *wanted = cr_option_text(reader->options, &cr_data_option_sheet);
    cr_text bytes = reader->cells.text;
    cr_workbook *book = NULL;
    size_t index = 0;

    reader->cells.text = (cr_text){0};
    reader->line_word = "row";
    caprecap_status status = cr_workbook_open(reader, &bytes, &book);
    if (status == CAPRECAP_OK) {
        status = wanted != NULL ? read_named(reader, book, wanted, &index) : read_recognised(reader, book, &index);
    }
    if (status == CAPRECAP_OK) {
        reader->sheet = cr_workbook_sheet_name(book, index);
    }
    cr_workbook_close(book);
    cr_text_free(&bytes);
    return status != CAPRECAP_OK ? status : cr_read_cells(reader, CR_NOT_SPLIT);
}

#else

caprecap_status cr_read_workbook(cr_reader *reader)
{
    return cr_refuse(reader, CR_UNSUPPORTED_FILE, 0,
                     "this is a workbook or another zip archive, and this copy of libcaprecap was built "
                     "without .xlsx; save the sheet as CSV, or build with libzip and expat (-Dxlsx=enabled)");
}

#endif
