/* Text on a terminal: how wide it is, and where to break it. */
#ifndef CR_REPORT_TEXT_WIDTH_H
#define CR_REPORT_TEXT_WIDTH_H

#include <stddef.h>

/* The columns that so many bytes of UTF-8 take: none for an accent, two for an East Asian character. */
size_t cr_text_width(const char *text, size_t length);

/* The bytes of a text that go on a line of this width, breaking at a blank. A longer word stays whole. */
size_t cr_line_length(const char *text, size_t width);

#endif
