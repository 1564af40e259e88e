/* Entries are stored without compression, as sections 4.3.7, 4.3.12 and 4.3.16 of PKWARE's APPNOTE lay them out. */
#include "support/zip.h"

#include <stdint.h>
#include <string.h>

#include "core/memory.h"

static void add_number(cr_text *zip, uint64_t value, size_t bytes)
{
    for (size_t i = 0; i < bytes; i++) {
        cr_text_add_char(zip, (char)(value >> 8 * i & 0xFF));
    }
}

static uint32_t checksum(const char *bytes, size_t size)
{
    uint32_t crc = UINT32_MAX;

    for (size_t i = 0; i < size; i++) {
        crc ^= (unsigned char)bytes[i];
        for (int bit = 0; bit < 8; bit++) {
            crc = crc >> 1 ^ (crc & 1 ? 0xEDB88320U : 0);
        }
    }
    return ~crc;
}

/* What an entry's own header and the directory both say of it. */
static void describe_entry(cr_text *zip, const char *name, const char *content, size_t size)
{
    add_number(zip, 10, 2); /* The version that it needs. */
    add_number(zip, 0, 8);  /* Flags, method, time and date. */
    add_number(zip, checksum(content, size), 4);
    add_number(zip, size, 4);
    add_number(zip, size, 4);
    add_number(zip, strlen(name), 2);
    add_number(zip, 0, 2);
}

static void add_entry(cr_text *zip, cr_text *directory, const char *name, const char *content, size_t size)
{
    cr_text_add(directory, "PK\x01\x02");
    add_number(directory, 10, 2);
    describe_entry(directory, name, content, size);
    add_number(directory, 0, 6); /* Comment, disk and attributes. */
    add_number(directory, 0, 4);
    add_number(directory, zip->length, 4);
    cr_text_add(directory, name);

    cr_text_add(zip, "PK\x03\x04");
    describe_entry(zip, name, content, size);
    cr_text_add(zip, name);
    cr_text_add_bytes(zip, content, size);
}

cr_text zip_workbook(const char *parts, size_t size)
{
    static const char *const names[] = {"xl/workbook.xml", "xl/_rels/workbook.xml.rels",
                                        "xl/styles.xml",   "xl/strings.xml",
                                        "xl/sheet1.xml",   "xl/sheet2.xml",
                                        "xl/sheet3.xml"};
    cr_text zip = {0};
    cr_text directory = {0};
    size_t count = 0;

    for (size_t at = 0; at < size && count < CR_COUNT(names); count++) {
        const char *end = memchr(parts + at, '\f', size - at);
        const size_t length = end == NULL ? size - at : (size_t)(end - parts) - at;
        add_entry(&zip, &directory, names[count], parts + at, length);
        at += length + 1;
    }
    const size_t start = zip.length;
    cr_text_add_bytes(&zip, cr_text_string(&directory), directory.length);
    cr_text_add(&zip, "PK\x05\x06");
    add_number(&zip, 0, 4);
    add_number(&zip, count, 2);
    add_number(&zip, count, 2);
    add_number(&zip, directory.length, 4);
    add_number(&zip, start, 4);
    add_number(&zip, 0, 2);
    cr_text_free(&directory);
    return zip;
}
