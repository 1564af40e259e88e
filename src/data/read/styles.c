#include "data/read/styles.h"

#ifdef CR_HAVE_XLSX

#include <string.h>

#include "core/words.h"

typedef struct style_parser {
    cr_arena *arena;
    cr_styles *styles;
    size_t capacity;
    cr_index formats; /* The numbers, as text, of the workbook's own formats, which may replace built-in ones. */
    cr_shows *format_shows;
    size_t format_capacity;
    bool in_cell_styles;
} style_parser;

/* A date has a day, a year or a month's name, outside its quotes and brackets (ECMA-376, part 1, section 18.8.31). */
static cr_shows shown_by(const char *code)
{
    bool date = false;
    bool time = false;

    if (cr_same_header(code, "standard")) { /* "General", as some programs translate it. */
        return CR_SHOWS_NUMBER;
    }
    for (; *code != '\0'; code++) {
        const char *close = *code == '"' ? strchr(code + 1, '"') : *code == '[' ? strchr(code, ']') : NULL;
        if (close != NULL) {
            code = close;
        } else if (strchr("\\_*", *code) != NULL && code[1] != '\0') {
            code++;
        } else {
            date |= cr_lower(*code) == 'd' || cr_lower(*code) == 'y' ||
                    (cr_lower(code[0]) == 'm' && cr_lower(code[1]) == 'm' && cr_lower(code[2]) == 'm');
            time |= cr_lower(*code) == 'h';
        }
    }
    return !date ? CR_SHOWS_NUMBER : time ? CR_SHOWS_DATE_AND_TIME : CR_SHOWS_DATE;
}

/* Section 18.8.30, with the East Asian and Thai ones. 34 and 35 are times in Chinese, but a time is below 1. */
static cr_shows shown_by_built_in(size_t format)
{
    if (format == 22 || format == 77) {
        return CR_SHOWS_DATE_AND_TIME;
    }
    return (format >= 14 && format <= 17) || (format >= 27 && format <= 31) || (format >= 34 && format <= 36) ||
                   (format >= 50 && format <= 58) || (format >= 71 && format <= 74) || format == 81
               ? CR_SHOWS_DATE
               : CR_SHOWS_NUMBER;
}

static caprecap_status start_element(void *context, const char *name, const char **attributes)
{
    style_parser *parser = context;
    cr_styles *styles = parser->styles;
    const char *format = cr_xml_attribute(attributes, "numFmtId");

    parser->in_cell_styles |= cr_same(name, "cellXfs");
    if (cr_same(name, "numFmt") && styles->count == 0) {
        const size_t own = cr_index_add(&parser->formats, format, strlen(format));
        if (own != CR_NONE &&
            cr_grow(parser->arena, &parser->format_shows, &parser->format_capacity, own + 1, sizeof(cr_shows))) {
            parser->format_shows[own] = shown_by(cr_xml_attribute(attributes, "formatCode"));
        }
    } else if (cr_same(name, "xf") && parser->in_cell_styles &&
               cr_grow(parser->arena, &styles->shows, &parser->capacity, styles->count + 1, sizeof(cr_shows))) {
        const size_t own = cr_index_find(&parser->formats, format, strlen(format));
        styles->shows[styles->count++] =
            own != CR_NONE ? parser->format_shows[own] : shown_by_built_in(cr_xml_index(format));
    }
    return parser->arena->failed ? CAPRECAP_ERROR_MEMORY : CAPRECAP_OK;
}

caprecap_status cr_read_styles(cr_package *package, const char *part, cr_styles *styles)
{
    static const cr_xml_handlers handlers = {start_element, NULL, NULL};
    cr_arena *arena = &package->reader->arena;
    style_parser parser = {.arena = arena, .styles = styles, .formats = {.arena = arena}};

    return cr_package_parse(package, part, &handlers, &parser);
}

#endif
