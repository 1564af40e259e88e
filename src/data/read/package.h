/* The XML parts of a zip archive, streamed through expat. The only users of libzip and expat. */
#ifndef CR_DATA_READ_PACKAGE_H
#define CR_DATA_READ_PACKAGE_H

#include "data/read/reader.h"

/* The limit on all that is inflated from one archive. */
#define CR_MOST_INFLATED ((size_t)1000000000)

typedef struct cr_package {
    cr_reader *reader;
    struct zip *archive;
    size_t inflated;
} cr_package;

/* Names have lost their namespace prefixes. A handler that returns anything but CAPRECAP_OK stops the parse. */
typedef struct cr_xml_handlers {
    caprecap_status (*start)(void *context, const char *name, const char **attributes);
    caprecap_status (*end)(void *context, const char *name);       /* May be NULL. */
    void (*text)(void *context, const char *bytes, size_t length); /* May be NULL. */
} cr_xml_handlers;

/* Close it even on failure. */
caprecap_status cr_package_open(cr_package *package, cr_reader *reader, const cr_text *bytes);

bool cr_package_has(const cr_package *package, const char *part);

/* The name of the part that a relation of the part `source` points to; NULL if memory ran out. */
const char *cr_package_resolve(const cr_package *package, const char *source, const char *target);

caprecap_status cr_package_parse(cr_package *package, const char *part, const cr_xml_handlers *handlers, void *context);

void cr_package_close(cr_package *package);

/* Empty if the element does not have it. */
const char *cr_xml_attribute(const char **attributes, const char *name);

/* The value of a small whole number; CR_NONE for any other text. */
size_t cr_xml_index(const char *text);

/* For "1" and "true". */
bool cr_xml_is_true(const char *text);

/* The value of so many hexadecimal digits; -1 if the text does not start with them. */
long cr_hexadecimal(const char *text, size_t digits);

caprecap_status cr_refuse_damaged(cr_reader *reader, const char *cause);

#endif
