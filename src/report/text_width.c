#include "report/text_width.h"

#include <string.h>

#include "core/memory.h"

/* The main blocks of combining marks, and of wide characters (Unicode Standard Annex 11). wcwidth() would follow the
 * host's locale. */
static size_t character_width(unsigned code)
{
    static const struct {
        unsigned first;
        unsigned last;
        size_t width;
    } blocks[] = {
        {0x0300, 0x036F, 0},   {0x1100, 0x115F, 2},   {0x1AB0, 0x1AFF, 0},   {0x1DC0, 0x1DFF, 0},   {0x200B, 0x200F, 0},
        {0x20D0, 0x20FF, 0},   {0x3099, 0x309A, 0},   {0x2E80, 0xA4CF, 2},   {0xAC00, 0xD7A3, 2},   {0xF900, 0xFAFF, 2},
        {0xFE00, 0xFE0F, 0},   {0xFE20, 0xFE2F, 0},   {0xFE30, 0xFE6F, 2},   {0xFF00, 0xFF60, 2},   {0xFFE0, 0xFFE6, 2},
        {0x1F300, 0x1F64F, 2}, {0x1F680, 0x1F6FF, 2}, {0x1F900, 0x1FAFF, 2}, {0x20000, 0x3FFFD, 2},
    };

    for (size_t i = 0; code >= blocks[0].first && i < CR_COUNT(blocks); i++) {
        if (code >= blocks[i].first && code <= blocks[i].last) {
            return blocks[i].width;
        }
    }
    return 1;
}

size_t cr_text_width(const char *text, size_t length)
{
    size_t width = 0;

    for (size_t at = 0; at < length;) {
        const size_t size = cr_utf8_length(text + at, length - at);
        unsigned code = (unsigned char)text[at++] & (size > 1 ? 0x7FU >> size : 0x7FU);
        for (size_t i = 1; i < size; i++) {
            code = code << 6 | ((unsigned char)text[at++] & 0x3FU);
        }
        width += character_width(code);
    }
    return width;
}

size_t cr_line_length(const char *text, size_t width)
{
    size_t length = 0;

    for (size_t used = 0; text[length] != '\0';) {
        const size_t blanks = strspn(text + length, " ");
        const size_t word = blanks + strcspn(text + length + blanks, " ");
        used += cr_text_width(text + length, word);
        if (used > width && length > 0) {
            break;
        }
        length += word;
    }
    return length;
}
