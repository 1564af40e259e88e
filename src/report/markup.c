#include "report/markup.h"

#include <string.h>

#include "report/page.h"

void cr_add_escaped(cr_text *out, cr_arena *arena, const char *text)
{
    static const char *const replacements[][2] = {
        {"&", "&amp;"},   {"<", "&lt;"},         {">", "&gt;"},
        {"\"", "&quot;"}, {"\xEF\xBF\xBE", "?"}, {"\xEF\xBF\xBF", "?"}, /* U+FFFE and U+FFFF, which XML forbids. */
    };

    for (const char *at = cr_printable(arena, text); *at != '\0';) {
        size_t i = 0;
        while (i < CR_COUNT(replacements) && strncmp(at, replacements[i][0], strlen(replacements[i][0])) != 0) {
            i++;
        }
        if (i < CR_COUNT(replacements)) {
            cr_text_add(out, replacements[i][1]);
            at += strlen(replacements[i][0]);
        } else {
            cr_text_add_char(out, *at++);
        }
    }
}

void cr_add_element(cr_text *out, cr_arena *arena, const char *tag, const char *text)
{
    cr_text_printf(out, "<%s>", tag);
    cr_add_escaped(out, arena, text);
    cr_text_printf(out, "</%.*s>\n", (int)strcspn(tag, " "), tag);
}
