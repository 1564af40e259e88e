#include "data/read/encoding.h"

#include <string.h>

void cr_add_character(cr_text *text, uint32_t code)
{
    static const unsigned char lead[] = {0, 0xC0, 0xE0, 0xF0};
    const size_t more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    char bytes[4];

    for (size_t i = more; i > 0; i--, code >>= 6) {
        bytes[i] = (char)(0x80 | (code & 0x3F));
    }
    bytes[0] = (char)(lead[more] | code);
    cr_text_add_bytes(text, bytes, more + 1);
}

static uint32_t from_windows_1252(unsigned char byte)
{
    /* 0x80 to 0x9F. All other bytes are their own code points. */
    static const uint16_t upper[] = {0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021,
                                     0x02C6, 0x2030, 0x0160, 0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD,
                                     0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014,
                                     0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178};

    return byte >= 0x80 && byte < 0xA0 ? upper[byte - 0x80] : byte;
}

static uint32_t unit_at(const unsigned char *bytes, bool big_endian)
{
    return (uint32_t)bytes[big_endian ? 0 : 1] << 8 | bytes[big_endian ? 1 : 0];
}

static void add_utf16(cr_text *text, const unsigned char *bytes, size_t count, bool big_endian)
{
    for (size_t i = 0; i + 1 < count; i += 2) {
        const uint32_t unit = unit_at(bytes + i, big_endian);
        const uint32_t next = i + 3 < count ? unit_at(bytes + i + 2, big_endian) : 0;
        if ((unit & 0xFC00) == 0xD800 && (next & 0xFC00) == 0xDC00) {
            cr_add_character(text, 0x10000 + ((unit & 0x3FF) << 10 | (next & 0x3FF)));
            i += 2;
        } else {
            cr_add_character(text, (unit & 0xF800) == 0xD800 ? 0xFFFD : unit);
        }
    }
}

/* How many bytes at the start are UTF-8. */
static size_t utf8_span(const char *bytes, size_t count)
{
    size_t at = 0;

    while (at < count) {
        uint64_t word = 0x80;
        if (count - at >= sizeof word) {
            memcpy(&word, bytes + at, sizeof word);
        }
        const size_t length = (word & 0x8080808080808080U) == 0 ? sizeof word : cr_utf8_length(bytes + at, count - at);
        if (length == 0) {
            break;
        }
        at += length;
    }
    return at;
}

void cr_add_decoded(cr_text *text, const char *bytes, size_t count)
{
    for (size_t at = 0; at < count;) {
        const size_t valid = utf8_span(bytes + at, count - at);
        cr_text_add_bytes(text, bytes + at, valid);
        at += valid;
        if (at < count) {
            cr_add_character(text, from_windows_1252((unsigned char)bytes[at++]));
        }
    }
}

static size_t line_at(const cr_text *text, size_t offset)
{
    size_t line = 1;

    for (size_t i = 0; i < offset; i++) {
        line += text->bytes[i] == '\n' || (text->bytes[i] == '\r' && text->bytes[i + 1] != '\n');
    }
    return line;
}

static size_t mark_length(const cr_text *text)
{
    return strncmp(text->bytes, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
}

/* Without a byte-order mark, UTF-16 shows in the zero bytes of its first two characters. */
static bool is_utf16(const unsigned char *bytes, size_t count, bool big_endian)
{
    if (count < 4) {
        return count >= 2 && unit_at(bytes, big_endian) == 0xFEFF;
    }
    const uint32_t first = unit_at(bytes, big_endian);
    const uint32_t second = unit_at(bytes + 2, big_endian);
    return first == 0xFEFF || (first > 0 && first < 0x80 && second > 0 && second < 0x80);
}

static void make_utf8(cr_reader *reader, cr_text *text)
{
    const unsigned char *bytes = (const unsigned char *)text->bytes;
    const size_t valid = utf8_span(text->bytes, text->length);
    const bool big_endian = is_utf16(bytes, text->length, true);
    cr_text decoded = {0};

    if (big_endian || is_utf16(bytes, text->length, false)) {
        add_utf16(&decoded, bytes, text->length, big_endian);
    } else if (valid < text->length) {
        cr_add_decoded(&decoded, text->bytes, text->length);
        cr_warn_of_repairs(reader, CR_NOT_UTF_8, (cr_repairs){1, line_at(text, valid), NULL},
                           "the text is not UTF-8, and was read as Windows-1252; if labels look wrong, save the file "
                           "as UTF-8");
    } else {
        return;
    }
    cr_text_free(text);
    *text = decoded;
}

/* Drops the byte-order mark, and the Ctrl-Z with which DOS ended a file. */
static void tidy_ends(cr_text *text)
{
    const char *from = text->bytes + mark_length(text);
    const char *end = text->bytes + text->length;
    char *to = text->bytes;

    while (end > from && (end[-1] == '\x1A' || end[-1] == '\n' || end[-1] == '\r' || end[-1] == '\0')) {
        end--;
    }
    while (from < end) {
        const char *stop = memchr(from, '\r', (size_t)(end - from));
        const size_t length = (size_t)((stop == NULL ? end : stop) - from);
        if (to != from) {
            memmove(to, from, length);
        }
        to += length;
        from += length;
        if (stop != NULL) {
            from += from[1] == '\n' ? 2 : 1;
            *to++ = '\n';
        }
    }
    *to = '\0';
    text->length = (size_t)(to - text->bytes);
}

static bool starts_with(const cr_text *bytes, const char *signature)
{
    return bytes->length >= strlen(signature) && memcmp(bytes->bytes, signature, strlen(signature)) == 0;
}

caprecap_status cr_decode(cr_reader *reader, cr_text *text)
{
    if (starts_with(text, "\xD0\xCF\x11\xE0")) {
        return cr_refuse(reader, CR_UNSUPPORTED_FILE, 0,
                         "this is an .xls workbook, or one with a password; save it as .xlsx without one, or as CSV");
    }
    if (starts_with(text, "\x1F\x8B")) {
        return cr_refuse(reader, CR_UNSUPPORTED_FILE, 0, "this is compressed with gzip; unpack it first");
    }
    cr_text_add(text, "");
    if (!text->failed) {
        make_utf8(reader, text);
    }
    if (text->failed || text->bytes == NULL) {
        return cr_reader_out_of_memory(reader);
    }
    if (text->length > CR_MOST_BYTES) {
        return cr_refuse(reader, CR_TOO_LARGE, 0, "the text is larger than the limit of %zu MB; split it",
                         CR_MOST_BYTES / 1000000);
    }
    tidy_ends(text);
    if (strlen(text->bytes) < text->length) {
        return cr_refuse(reader, CR_UNSUPPORTED_FILE, line_at(text, strlen(text->bytes)),
                         "there is a zero byte, so this is not text in UTF-8, UTF-16 or Windows-1252; save the data "
                         "as CSV or .xlsx");
    }
    return CAPRECAP_OK;
}
