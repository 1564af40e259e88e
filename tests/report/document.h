/* SVG and HTML as expat reads them, for the tests of plots and reports. Without expat, those tests are skipped. */
#ifndef CR_TESTS_REPORT_DOCUMENT_H
#define CR_TESTS_REPORT_DOCUMENT_H

#include <string.h>

#ifdef CR_HAVE_XLSX
#include <expat.h>
#endif

#include "core/number.h"
#include "core/words.h"
#include "report/forms.h"

typedef struct element {
    const char *tag;
    const char **attributes; /* Names and values in turn, up to a NULL. */
    const char *text;        /* What stands directly in it. */
    size_t parent;
    size_t end; /* The first element after those inside it. */
} element;

/* The elements in the order in which they start. */
typedef struct document {
    cr_arena arena;
    element *at;
    size_t count;
    size_t capacity;
    size_t open;
} document;

static inline void start_element(void *context, const char *tag, const char **attributes)
{
    document *page = context;
    size_t count = 0;

    while (attributes[count] != NULL) {
        count++;
    }
    const char **copies = cr_alloc(&page->arena, count + 1, sizeof *copies);
    for (size_t i = 0; i < count; i++) {
        copies[i] = cr_string(&page->arena, attributes[i]);
    }
    assert_true(cr_grow(&page->arena, &page->at, &page->capacity, page->count + 1, sizeof *page->at));
    page->at[page->count] = (element){cr_string(&page->arena, tag), copies, "", page->open, 0};
    page->open = page->count++;
}

static inline void end_element(void *context, const char *tag)
{
    document *page = context;

    (void)tag;
    page->at[page->open].end = page->count;
    page->open = page->at[page->open].parent;
}

static inline void add_characters(void *context, const char *text, int length)
{
    document *page = context;

    if (length != 1 || *text != '\n') {
        page->at[page->open].text = cr_format(&page->arena, "%s%.*s", page->at[page->open].text, length, text);
    }
}

/* The text must be well-formed XML, and is freed. Free the document's arena. */
static inline document parse(char *text)
{
    document page = {0};

#ifdef CR_HAVE_XLSX
    XML_Parser parser = XML_ParserCreate("UTF-8");
    XML_SetUserData(parser, &page);
    XML_SetElementHandler(parser, start_element, end_element);
    XML_SetCharacterDataHandler(parser, add_characters);
    if (XML_Parse(parser, text, (int)strlen(text), 1) != XML_STATUS_OK) {
        fail_msg("%s at: %.200s", XML_ErrorString(XML_GetErrorCode(parser)), text + XML_GetCurrentByteIndex(parser));
    }
    XML_ParserFree(parser);
    caprecap_text_free(text);
#else
    caprecap_text_free(text);
    print_message("this test needs expat\n");
    skip();
#endif
    return page;
}

static inline document plot_of(const caprecap_result *result, const char *name)
{
    caprecap_error *error = NULL;
    char *svg = NULL;

    assert_ok(caprecap_result_to_svg(result, name, &svg, &error), &error);
    return parse(svg);
}

static inline document report_of(const caprecap_result *result, const char *command)
{
    caprecap_error *error = NULL;
    char *html = NULL;

    assert_ok(caprecap_result_to_html(result, command, &html, &error), &error);
    return parse(html);
}

/* Empty if there is none. */
static inline const char *attribute(const element *of, const char *name)
{
    for (const char **pair = of->attributes; *pair != NULL; pair += 2) {
        if (strcmp(pair[0], name) == 0) {
            return pair[1];
        }
    }
    return "";
}

static inline double number_at(const char *text)
{
    double value = NAN;

    if (cr_scan_number(text, strlen(text), &value) == 0) {
        fail_msg("no number at '%.40s'", text);
    }
    return value;
}

static inline bool matches(const element *candidate, const char *tag, const char *start)
{
    return strcmp(candidate->tag, tag) == 0 && strncmp(candidate->text, start, strlen(start)) == 0;
}

/* The elements with this tag whose text starts so. */
static inline size_t count_of(const document *page, const char *tag, const char *start)
{
    size_t count = 0;

    for (size_t i = 0; i < page->count; i++) {
        count += matches(&page->at[i], tag, start);
    }
    return count;
}

/* The place of the first of them, which must exist. */
static inline size_t place_of(const document *page, const char *tag, const char *start)
{
    for (size_t i = 0; i < page->count; i++) {
        if (matches(&page->at[i], tag, start)) {
            return i;
        }
    }
    fail_msg("no <%s> starts with '%s'", tag, start);
    return 0;
}

#endif
