#include "data/read/records.h"

#include <string.h>

static bool starts_comment(const char *at)
{
    return at[0] == '/' && at[1] == '*';
}

/* The length of the blank at `at`, which may be a no-break space. */
static size_t blank_at(const char *at)
{
    return cr_is_blank(*at) || *at == '\f' ? 1 : at[0] == '\xC2' && at[1] == '\xA0' ? 2 : 0;
}

/* The end of the blank or comment at the scanner; the scanner's own place if there is neither. */
static const char *end_of_gap(cr_scanner *scanner)
{
    const char *at = scanner->at;

    if (starts_comment(at)) {
        const char *close = strstr(at + 2, "*/");
        scanner->open_comment = close == NULL ? scanner->line : 0;
        return close == NULL ? at + strlen(at) : close + 2;
    }
    return *at == '#' && !scanner->midline ? at + strcspn(at, "\n") : at + blank_at(at);
}

cr_word cr_next_word(cr_scanner *scanner)
{
    for (const char *end = end_of_gap(scanner); end > scanner->at; end = end_of_gap(scanner)) {
        for (; scanner->at < end; scanner->at++) {
            scanner->line += *scanner->at == '\n';
            scanner->midline &= *scanner->at != '\n';
        }
    }
    cr_word word = {.text = scanner->at, .line = scanner->line, .starts_line = !scanner->midline};
    const char *at = scanner->at;
    if (*at == '"' && at[1 + strcspn(at + 1, "\"\n")] == '"') {
        at = strchr(at + 1, '"') + 1;
    } else if (*at == ';') {
        at++;
    } else {
        while (*at != '\0' && *at != ';' && blank_at(at) == 0 && !starts_comment(at)) {
            at++;
        }
    }
    word.length = (size_t)(at - word.text);
    scanner->at = at;
    scanner->midline = true;
    return word;
}

void cr_add_word(cr_cells *cells, cr_word word)
{
    const size_t quoted = word.length >= 2 && word.text[0] == '"' && word.text[word.length - 1] == '"';
    cr_cells_add(cells, word.text + quoted, word.length - 2 * quoted);
}

caprecap_status cr_check_scanned(cr_reader *reader, const cr_scanner *scanner)
{
    if (reader->cells.text.failed) {
        return CAPRECAP_ERROR_MEMORY;
    }
    if (scanner->open_comment > 0) {
        return cr_refuse(reader, CR_UNCLOSED_QUOTE, scanner->open_comment,
                         "this comment is never closed; end it with */");
    }
    return reader->cells.row_count > 0 ? CAPRECAP_OK
                                       : cr_refuse(reader, CR_NO_DATA, 0, "it is empty; give at least one history");
}

caprecap_status cr_split_lines(cr_reader *reader, const char *text)
{
    cr_scanner scanner = {.at = text, .line = 1};
    size_t line = 0;

    for (cr_word word = cr_next_word(&scanner); word.length > 0; word = cr_next_word(&scanner)) {
        if (word.starts_line) {
            cr_cells_end_row(&reader->cells, line);
            line = word.line;
        }
        cr_add_word(&reader->cells, word);
    }
    cr_cells_end_row(&reader->cells, line);
    return cr_check_scanned(reader, &scanner);
}

caprecap_status cr_option_names(cr_reader *reader, const cr_option *option, cr_list *names)
{
    const char *value = cr_option_text(reader->options, option);

    *names = value == NULL ? (cr_list){0} : cr_split(&reader->arena, value, ",");
    for (size_t i = 0; i < names->count; i++) {
        if (*names->items[i] == '\0') {
            return cr_fail(&reader->error, CR_BAD_OPTION,
                           "--%s: name %zu is empty; give names with commas between them", option->name, i + 1);
        }
    }
    return reader->arena.failed ? CAPRECAP_ERROR_MEMORY : CAPRECAP_OK;
}
