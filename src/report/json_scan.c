#include "report/json_scan.h"

#include <string.h>

#include "core/number.h"
#include "core/words.h"

enum { MOST_DEPTH = 32 };

void cr_scan_fail(cr_scanner *scanner, const char *fault)
{
    if (scanner->fault == NULL) {
        scanner->fault = *scanner->at == '\0' ? "the text ends too soon" : fault;
    }
}

char cr_scan_peek(cr_scanner *scanner)
{
    if (scanner->fault != NULL) {
        return '\0';
    }
    scanner->at = cr_skip_blanks(scanner->at);
    return *scanner->at;
}

static bool take(cr_scanner *scanner, const char *word)
{
    const bool found = cr_scan_peek(scanner) == word[0] && strncmp(scanner->at, word, strlen(word)) == 0;

    scanner->at += found ? strlen(word) : 0;
    return found;
}

static bool expect(cr_scanner *scanner, const char *word, const char *fault)
{
    if (!take(scanner, word)) {
        cr_scan_fail(scanner, fault);
    }
    return scanner->fault == NULL;
}

/* The value of "\uXXXX"; 0 if that is not what stands there. */
static unsigned escaped_unit(const char *at)
{
    static const char digits[] = "0123456789abcdef";
    unsigned unit = 0;

    if (at[0] != '\\' || at[1] != 'u') {
        return 0;
    }
    for (size_t i = 2; i < 6; i++) {
        const char *digit = at[i] == '\0' ? NULL : strchr(digits, cr_lower(at[i]));
        if (digit == NULL) {
            return 0;
        }
        unit = 16 * unit + (unsigned)(digit - digits);
    }
    return unit;
}

static void add_code_point(cr_text *text, unsigned code)
{
    static const unsigned leads[] = {0x00, 0xC0, 0xE0, 0xF0};
    const unsigned more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;

    cr_text_add_char(text, (char)(leads[more] | code >> 6 * more));
    for (unsigned i = more; i-- > 0;) {
        cr_text_add_char(text, (char)(0x80 | (code >> 6 * i & 0x3F)));
    }
}

/* Returns the bytes taken: 0 if the escape stands for no character, or for a zero. */
static size_t add_escaped(cr_text *text, const char *at)
{
    static const char letters[] = "\"\\/bfnrt";
    static const char meanings[] = "\"\\/\b\f\n\r\t";
    const char *letter = at[1] == '\0' ? NULL : strchr(letters, at[1]);

    if (letter != NULL) {
        cr_text_add_char(text, meanings[letter - letters]);
        return 2;
    }
    const unsigned unit = escaped_unit(at);
    if (unit < 0xD800 || unit > 0xDFFF) {
        add_code_point(text, unit);
        return unit == 0 ? 0 : 6;
    }
    const unsigned low = escaped_unit(at + 6);
    if (unit > 0xDBFF || low < 0xDC00 || low > 0xDFFF) {
        return 0;
    }
    add_code_point(text, 0x10000 + ((unit - 0xD800) << 10) + (low - 0xDC00));
    return 12;
}

static void read_string(cr_scanner *scanner, cr_text *text)
{
    text->length = 0;
    cr_text_add(text, "");
    expect(scanner, "\"", "a name in quotes was expected");
    while (scanner->fault == NULL && *scanner->at != '"') {
        size_t length = 0;
        if (*scanner->at == '\\') {
            length = add_escaped(text, scanner->at);
        } else if ((unsigned char)*scanner->at >= ' ') {
            length = cr_utf8_length(scanner->at, (size_t)(scanner->end - scanner->at));
            cr_text_add_bytes(text, scanner->at, length);
        }
        if (length == 0) {
            cr_scan_fail(scanner, "a text has a faulty character, or is not closed");
        }
        scanner->at += length;
    }
    scanner->at += scanner->fault == NULL;
}

bool cr_scan_member(cr_scanner *scanner, size_t index)
{
    if ((index == 0 && !expect(scanner, "{", "'{' was expected")) || take(scanner, "}") ||
        (index > 0 && !expect(scanner, ",", "',' or '}' was expected"))) {
        return false;
    }
    read_string(scanner, &scanner->key);
    return expect(scanner, ":", "':' was expected");
}

bool cr_scan_item(cr_scanner *scanner, size_t index)
{
    return (index > 0 || expect(scanner, "[", "'[' was expected")) && !take(scanner, "]") &&
           (index == 0 || expect(scanner, ",", "',' or ']' was expected"));
}

caprecap_type cr_scan_scalar(cr_scanner *scanner, double *number)
{
    const char first = cr_scan_peek(scanner);

    *number = first == 't';
    if (first == '"') {
        read_string(scanner, &scanner->string);
        return CAPRECAP_TYPE_TEXT;
    }
    if (take(scanner, "true") || take(scanner, "false")) {
        return CAPRECAP_TYPE_BOOLEAN;
    }
    if (take(scanner, "null")) {
        return CAPRECAP_TYPE_NONE;
    }
    const size_t length = first == '-' || cr_is_digit(first)
                              ? cr_scan_number(scanner->at, (size_t)(scanner->end - scanner->at), number)
                              : 0;
    if (length == 0) {
        cr_scan_fail(scanner, "a number, a text, true, false or null was expected");
        return CAPRECAP_TYPE_NONE;
    }
    scanner->at += length;
    return CAPRECAP_TYPE_NUMBER;
}

static void skip_at_depth(cr_scanner *scanner, size_t depth)
{
    const char first = cr_scan_peek(scanner);
    double number = 0;

    if (first != '{' && first != '[') {
        cr_scan_scalar(scanner, &number);
    } else if (depth == MOST_DEPTH) {
        cr_scan_fail(scanner, "values are nested too deeply");
    } else {
        for (size_t i = 0; first == '{' ? cr_scan_member(scanner, i) : cr_scan_item(scanner, i); i++) {
            skip_at_depth(scanner, depth + 1);
        }
    }
}

void cr_scan_skip(cr_scanner *scanner)
{
    skip_at_depth(scanner, 0);
}
