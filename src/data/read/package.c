#include "data/read/package.h"

#ifdef CR_HAVE_XLSX

#include <string.h>

#include <expat.h>
#include <zip.h>

#include "core/number.h"
#include "core/words.h"

enum { CHUNK = 65536, MOST_DEPTH = 64, LONGEST_MARKUP = 4000000 };

typedef struct part_parser {
    cr_reader *reader;
    XML_Parser parser;
    const cr_xml_handlers *handlers;
    void *context;
    caprecap_status status;
    size_t depth;
    size_t unreported; /* The bytes that expat has held since it last called back. */
} part_parser;

caprecap_status cr_refuse_damaged(cr_reader *reader, const char *cause)
{
    return cr_refuse(reader, CR_DAMAGED_FILE, 0, "the workbook is damaged, since %s; save it again as .xlsx, or as CSV",
                     cause);
}

static const char *local_name(const char *name)
{
    const char *colon = strchr(name, ':');
    return colon == NULL ? name : colon + 1;
}

const char *cr_xml_attribute(const char **attributes, const char *name)
{
    for (; *attributes != NULL; attributes += 2) {
        if (strcmp(local_name(attributes[0]), name) == 0) {
            return attributes[1];
        }
    }
    return "";
}

size_t cr_xml_index(const char *text)
{
    double value = 0;
    return cr_parse_number(text, &value) && value >= 0 && value < 1e9 ? (size_t)value : CR_NONE;
}

bool cr_xml_is_true(const char *text)
{
    const char first = cr_lower(*cr_skip_blanks(text));
    return first == '1' || first == 't';
}

long cr_hexadecimal(const char *text, size_t digits)
{
    long value = 0;

    for (size_t i = 0; i < digits; i++) {
        const char digit = cr_lower(text[i]);
        if (!cr_is_digit(digit) && (digit < 'a' || digit > 'f')) {
            return -1;
        }
        value = 16 * value + (cr_is_digit(digit) ? digit - '0' : digit - 'a' + 10);
    }
    return value;
}

static void note_status(part_parser *part, caprecap_status status)
{
    part->status = status;
    part->unreported = 0;
    if (status != CAPRECAP_OK) {
        XML_StopParser(part->parser, XML_FALSE);
    }
}

static void on_start(void *context, const char *name, const char **attributes)
{
    part_parser *part = context;

    if (part->status == CAPRECAP_OK) {
        note_status(part, ++part->depth > MOST_DEPTH
                              ? cr_refuse_damaged(part->reader, "its XML is nested too deeply")
                              : part->handlers->start(part->context, local_name(name), attributes));
    }
}

static void on_end(void *context, const char *name)
{
    part_parser *part = context;

    part->depth--;
    if (part->status == CAPRECAP_OK && part->handlers->end != NULL) {
        note_status(part, part->handlers->end(part->context, local_name(name)));
    }
}

static void on_text(void *context, const char *bytes, int length)
{
    part_parser *part = context;

    part->unreported = 0;
    if (part->status == CAPRECAP_OK && part->handlers->text != NULL) {
        part->handlers->text(part->context, bytes, (size_t)length);
    }
}

/* No workbook has one, and the entities that it declares could expand without bound. */
static void on_doctype(void *context, const char *name, const char *system, const char *public_id, int has_subset)
{
    part_parser *part = context;

    (void)name, (void)system, (void)public_id, (void)has_subset;
    note_status(part, cr_refuse_damaged(part->reader, "its XML has a document type"));
}

caprecap_status cr_package_open(cr_package *package, cr_reader *reader, const cr_text *bytes)
{
    zip_error_t cause;

    zip_error_init(&cause);
    zip_source_t *source = zip_source_buffer_create(bytes->bytes, bytes->length, 0, &cause);
    *package = (cr_package){.reader = reader,
                            .archive = source == NULL ? NULL : zip_open_from_source(source, ZIP_RDONLY, &cause)};
    const int code = zip_error_code_zip(&cause);
    zip_error_fini(&cause);
    if (package->archive != NULL) {
        return CAPRECAP_OK;
    }
    zip_source_free(source);
    return code == ZIP_ER_MEMORY ? CAPRECAP_ERROR_MEMORY : cr_refuse_damaged(reader, "it is not a whole zip archive");
}

bool cr_package_has(const cr_package *package, const char *part)
{
    return zip_name_locate(package->archive, part, ZIP_FL_NOCASE) >= 0;
}

/* Takes "." and ".." out of a path, and the slash before it (RFC 3986, section 5.2.4). */
static void remove_dots(char *path)
{
    char *to = path;

    for (const char *from = path; *from != '\0';) {
        const size_t length = strcspn(from, "/");
        const size_t step = length + (from[length] == '/');
        if (length == 2 && from[0] == '.' && from[1] == '.') {
            to -= to > path;
            while (to > path && to[-1] != '/') {
                to--;
            }
        } else if (length > 1 || (length == 1 && *from != '.')) {
            to = (char *)memmove(to, from, step) + step;
        }
        from += step;
    }
    *to = '\0';
}

static void decode_percents(char *path)
{
    char *to = path;

    for (const char *from = path; *from != '\0'; from++) {
        const long code = *from == '%' ? cr_hexadecimal(from + 1, 2) : -1;
        *to++ = (char)(code > 0 ? code : *from);
        from += code > 0 ? 2 : 0;
    }
    *to = '\0';
}

/* The archive should spell a name as the relation does, but some have a blank for its %20. */
const char *cr_package_resolve(const cr_package *package, const char *source, const char *target)
{
    const char *slash = *target == '/' ? NULL : strrchr(source, '/');
    char *path =
        cr_format(&package->reader->arena, "%.*s/%s", slash == NULL ? 0 : (int)(slash - source), source, target);

    if (path != NULL) {
        remove_dots(path);
        if (!cr_package_has(package, path)) {
            decode_percents(path);
        }
    }
    return path;
}

static caprecap_status refuse_inflated(cr_reader *reader)
{
    return cr_refuse(reader, CR_TOO_LARGE, 0,
                     "the workbook inflates to more than the limit of %zu MB; save the sheet as CSV",
                     CR_MOST_INFLATED / 1000000);
}

static caprecap_status feed(cr_package *package, zip_file_t *file, part_parser *part)
{
    for (zip_int64_t length = 1; length > 0;) {
        void *buffer = XML_GetBuffer(part->parser, CHUNK);
        if (buffer == NULL) {
            return CAPRECAP_ERROR_MEMORY;
        }
        length = zip_fread(file, buffer, CHUNK);
        if (length < 0) {
            return cr_refuse_damaged(package->reader, "a part of it cannot be inflated");
        }
        package->inflated += (size_t)length; /* The size that the archive declares may be false. */
        part->unreported += (size_t)length;
        if (package->inflated > CR_MOST_INFLATED) {
            return refuse_inflated(package->reader);
        }
        if (part->unreported > LONGEST_MARKUP ||
            XML_ParseBuffer(part->parser, (int)length, length == 0) != XML_STATUS_OK) {
            return part->status != CAPRECAP_OK ? part->status
                   : XML_GetErrorCode(part->parser) == XML_ERROR_NO_MEMORY
                       ? CAPRECAP_ERROR_MEMORY
                       : cr_refuse_damaged(package->reader, "its XML is malformed");
        }
    }
    return CAPRECAP_OK;
}

caprecap_status cr_package_parse(cr_package *package, const char *part, const cr_xml_handlers *handlers, void *context)
{
    zip_stat_t about;

    if (zip_stat(package->archive, part, ZIP_FL_NOCASE, &about) != 0) {
        return cr_refuse_damaged(package->reader, "a part of it is missing");
    }
    if (about.size > CR_MOST_INFLATED - package->inflated) {
        return refuse_inflated(package->reader);
    }
    zip_file_t *file = zip_fopen_index(package->archive, about.index, 0);
    if (file == NULL) {
        return cr_refuse_damaged(package->reader, "a part of it is locked or cannot be inflated");
    }
    part_parser parser = {package->reader, XML_ParserCreate(NULL), handlers, context, CAPRECAP_OK, 0, 0};
    caprecap_status status = CAPRECAP_ERROR_MEMORY;
    if (parser.parser != NULL) {
        XML_SetUserData(parser.parser, &parser);
        XML_SetElementHandler(parser.parser, on_start, on_end);
        XML_SetCharacterDataHandler(parser.parser, on_text);
        XML_SetStartDoctypeDeclHandler(parser.parser, on_doctype);
        status = feed(package, file, &parser);
        XML_ParserFree(parser.parser);
    }
    zip_fclose(file);
    return status;
}

void cr_package_close(cr_package *package)
{
    if (package->archive != NULL) {
        zip_discard(package->archive);
    }
}

#endif
