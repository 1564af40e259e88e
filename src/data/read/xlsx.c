#include "data/read/xlsx.h"

#ifdef CR_HAVE_XLSX

#include <string.h>

#include "core/words.h"

/* No real workbook nears it. */
enum { MOST_SHEETS = 1000 };

typedef struct sheet_entry {
    const char *name;
    const char *relation;
    const char *part;
    bool is_hidden;
} sheet_entry;

struct cr_workbook {
    cr_reader *reader;
    cr_book_parts parts;
    sheet_entry sheets[MOST_SHEETS];
    size_t sheet_count;
    const char *source_part; /* That whose relations are being read; empty for the package itself. */
    const char *main_part;
    const char *strings_part;
    const char *styles_part;
};

static caprecap_status start_in_workbook(void *context, const char *name, const char **attributes)
{
    cr_workbook *book = context;
    cr_arena *arena = &book->reader->arena;

    if (cr_same(name, "workbookPr")) {
        book->parts.from_1904 |= cr_xml_is_true(cr_xml_attribute(attributes, "date1904"));
    } else if (cr_same(name, "calcPr")) {
        book->parts.is_uncalculated = cr_xml_is_true(cr_xml_attribute(attributes, "fullCalcOnLoad"));
    } else if (cr_same(name, "sheet") && book->sheet_count == MOST_SHEETS) {
        return cr_refuse(book->reader, CR_TOO_LARGE, 0,
                         "the workbook has more than the limit of %d sheets; remove some", MOST_SHEETS);
    } else if (cr_same(name, "sheet")) {
        const char *state = cr_xml_attribute(attributes, "state");
        book->sheets[book->sheet_count++] =
            (sheet_entry){.name = cr_string(arena, cr_xml_attribute(attributes, "name")),
                          .relation = cr_string(arena, cr_xml_attribute(attributes, "id")),
                          .is_hidden = cr_same(state, "hidden") || cr_same(state, "veryHidden")};
    }
    return arena->failed ? CAPRECAP_ERROR_MEMORY : CAPRECAP_OK;
}

/* Where the name of the part that a relation points to is kept; NULL for one that is not needed. */
static const char **related_part(cr_workbook *book, const char **attributes)
{
    const char *type = strrchr(cr_xml_attribute(attributes, "Type"), '/');

    if (*book->source_part == '\0') {
        return cr_same(type, "/officeDocument") ? &book->main_part : NULL;
    }
    if (cr_same(type, "/sharedStrings") || cr_same(type, "/styles")) {
        return cr_same(type, "/styles") ? &book->styles_part : &book->strings_part;
    }
    for (size_t i = 0; i < book->sheet_count; i++) {
        if (cr_same(book->sheets[i].relation, cr_xml_attribute(attributes, "Id"))) {
            return &book->sheets[i].part;
        }
    }
    return NULL;
}

static caprecap_status start_in_relations(void *context, const char *name, const char **attributes)
{
    cr_workbook *book = context;
    const char **part = cr_same(name, "Relationship") ? related_part(book, attributes) : NULL;

    if (part != NULL && *part == NULL) {
        *part = cr_package_resolve(&book->parts.package, book->source_part, cr_xml_attribute(attributes, "Target"));
    }
    return book->reader->arena.failed ? CAPRECAP_ERROR_MEMORY : CAPRECAP_OK;
}

/* Those of a/b.xml are in a/_rels/b.xml.rels (ECMA-376, part 2, section 9.3). */
static caprecap_status read_relations(cr_workbook *book, const char *source)
{
    static const cr_xml_handlers handlers = {start_in_relations, NULL, NULL};
    const char *file = strrchr(source, '/') == NULL ? source : strrchr(source, '/') + 1;
    const char *part = cr_format(&book->reader->arena, "%.*s_rels/%s.rels", (int)(file - source), source, file);

    book->source_part = source;
    if (part == NULL) {
        return CAPRECAP_ERROR_MEMORY;
    }
    return *source == '\0' && !cr_package_has(&book->parts.package, part)
               ? CAPRECAP_OK
               : cr_package_parse(&book->parts.package, part, &handlers, book);
}

static caprecap_status refuse_other_kind(cr_reader *reader)
{
    return cr_refuse(reader, CR_UNSUPPORTED_FILE, 0,
                     "this is a zip archive, or a workbook of another kind, such as .ods or .xlsb; unpack it, or save "
                     "it as .xlsx or CSV");
}

static caprecap_status read_list_of_sheets(cr_workbook *book)
{
    static const cr_xml_handlers handlers = {start_in_workbook, NULL, NULL};
    const char *part = book->main_part == NULL ? "xl/workbook.xml" : book->main_part;

    if (!cr_package_has(&book->parts.package, part) || cr_same(strrchr(part, '.'), ".bin")) {
        return refuse_other_kind(book->reader);
    }
    const caprecap_status status = cr_package_parse(&book->parts.package, part, &handlers, book);
    return status != CAPRECAP_OK    ? status
           : book->sheet_count == 0 ? refuse_other_kind(book->reader)
                                    : read_relations(book, part);
}

caprecap_status cr_workbook_open(cr_reader *reader, const cr_text *bytes, cr_workbook **book)
{
    cr_workbook *made = *book = cr_alloc(&reader->arena, 1, sizeof *made);

    if (made == NULL) {
        return CAPRECAP_ERROR_MEMORY;
    }
    cr_package *package = &made->parts.package;
    made->reader = reader;
    caprecap_status status = cr_package_open(package, reader, bytes);
    if (status == CAPRECAP_OK) {
        status = read_relations(made, "");
    }
    if (status == CAPRECAP_OK) {
        status = read_list_of_sheets(made);
    }
    if (status == CAPRECAP_OK && made->styles_part != NULL && cr_package_has(package, made->styles_part)) {
        status = cr_read_styles(package, made->styles_part, &made->parts.styles);
    }
    if (status == CAPRECAP_OK && made->strings_part != NULL && cr_package_has(package, made->strings_part)) {
        status = cr_read_shared_strings(&made->parts, made->strings_part);
    }
    return status;
}

const char *cr_workbook_sheet_name(const cr_workbook *book, size_t index)
{
    return index < book->sheet_count ? book->sheets[index].name : NULL;
}

bool cr_workbook_hides(const cr_workbook *book, size_t index)
{
    return book->sheets[index].is_hidden;
}

caprecap_status cr_workbook_read(cr_workbook *book, size_t index, cr_cells *cells, cr_sheet_notes *notes)
{
    return book->sheets[index].part == NULL ? cr_refuse_damaged(book->reader, "a sheet is missing")
                                            : cr_read_worksheet(&book->parts, book->sheets[index].part, cells, notes);
}

void cr_workbook_close(cr_workbook *book)
{
    if (book != NULL) {
        cr_package_close(&book->parts.package);
        cr_text_free(&book->parts.strings);
    }
}

#endif
