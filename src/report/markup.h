/* Text inside SVG and HTML, where it must stay text. */
#ifndef CR_REPORT_MARKUP_H
#define CR_REPORT_MARKUP_H

#include "core/memory.h"

/* Adds any bytes as the content of an element, or of a quoted attribute. Accepts NULL. */
void cr_add_escaped(cr_text *out, cr_arena *arena, const char *text);

/* Adds <tag>text</tag> and a line break. Attributes may follow the name in `tag`. */
void cr_add_element(cr_text *out, cr_arena *arena, const char *tag, const char *text);

#endif
