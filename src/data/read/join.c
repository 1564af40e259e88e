#include "data/read/join.h"

#include <string.h>

#include "core/system.h"
#include "core/words.h"
#include "data/read/encoding.h"
#include "data/read/filter.h"
#include "data/read/header.h"
#include "data/read/short_rows.h"
#include "data/read/split.h"
#include "data/read/totals.h"
#include "data/read/union.h"
#include "data/read/weigh.h"
#include "data/read/workbook.h"

typedef struct joiner {
    cr_reader *reader;
    cr_parts parts;
    size_t part_capacity;
    size_t lines;
    cr_index contents; /* A hash of each part's cells. */
    cr_union table;
    cr_sheet headers; /* All that the files have, before --rename. */
    size_t header_capacity;
    cr_text records; /* Of MARK's files. */
    size_t record_files;
    size_t folder_length; /* Of that which all the paths share. */
    bool names_files;     /* There are several. */
    bool any_workbook;
} joiner;

static caprecap_status add_part(joiner *join, const char *name, size_t lines)
{
    cr_reader *reader = join->reader;
    /* Files that are told apart by their names may well list the same tags. */
    const uint64_t start = name != NULL && cr_options_name_file(reader) ? cr_hash(1, name, strlen(name)) : 1;
    const uint64_t hash = cr_hash(start, reader->cells.text.bytes, reader->cells.text.length);
    const size_t same = cr_index_add(&join->contents, &hash, sizeof hash);

    if (same < join->parts.count) {
        return cr_refuse(reader, CR_REPEATED_NAME, 0,
                         "this is the same as %.200s, and would count twice; leave one out",
                         join->parts.items[same].name);
    }
    if (join->parts.count == CR_MOST_PARTS || join->lines + lines > CR_MOST_BYTES ||
        join->table.cells.text.length + join->records.length + reader->cells.text.length > CR_MOST_BYTES) {
        return cr_refuse(reader, CR_TOO_LARGE, 0, "with this, the files pass the limit of %d, or of %zu MB; join fewer",
                         CR_MOST_PARTS, CR_MOST_BYTES / 1000000);
    }
    if (name == NULL ||
        !cr_grow(&reader->arena, &join->parts.items, &join->part_capacity, join->parts.count + 1, sizeof(cr_part))) {
        return CAPRECAP_ERROR_MEMORY;
    }
    join->parts.items[join->parts.count++] = (cr_part){name, reader->line_word, join->lines};
    join->lines += lines;
    return CAPRECAP_OK;
}

static caprecap_status refuse_mixture(cr_reader *reader)
{
    return cr_refuse(reader, CR_OPTION_MISMATCH, 0,
                     "a table and a MARK .inp file cannot be joined; convert the one to the form of the other");
}

static caprecap_status add_records(joiner *join)
{
    const cr_text *text = &join->reader->cells.text;
    size_t lines = 1;

    for (const char *at = strchr(text->bytes, '\n'); at != NULL; at = strchr(at + 1, '\n')) {
        lines++;
    }
    if (join->record_files++ < join->parts.count) {
        return refuse_mixture(join->reader);
    }
    const caprecap_status status = add_part(join, join->reader->file, lines);
    if (status == CAPRECAP_OK) {
        cr_text_add_bytes(&join->records, text->bytes, text->length);
        cr_text_add_char(&join->records, '\n');
    }
    return join->records.failed ? CAPRECAP_ERROR_MEMORY : status;
}

static void note_headers(joiner *join, const cr_sheet *sheet)
{
    cr_arena *arena = &join->reader->arena;
    cr_sheet *all = &join->headers;
    const size_t before = all->column_count;

    for (size_t c = 0; c < sheet->column_count && all->column_count < CR_MOST_COLUMNS; c++) {
        size_t known = 0;
        while (known < before && !cr_same_header(all->columns[known].name, sheet->columns[c].name)) {
            known++;
        }
        const char *name = known < before ? NULL : cr_string(arena, sheet->columns[c].name);
        if (name != NULL &&
            cr_grow(arena, &all->columns, &join->header_capacity, all->column_count + 1, sizeof(cr_heading))) {
            all->columns[all->column_count++] = (cr_heading){.name = name};
        }
    }
}

/* The value of the column "file": a name without its ending, or a sheet's, or both. */
static const char *short_name(const joiner *join, bool names_sheet)
{
    cr_reader *reader = join->reader;
    const char *name =
        join->names_files && strlen(reader->source) > join->folder_length ? reader->source + join->folder_length : "";
    const char *dot = strrchr(name, '.');
    const size_t length =
        dot == NULL || dot == name || strpbrk(dot, "/\\") != NULL ? strlen(name) : (size_t)(dot - name);

    return cr_format(&reader->arena, "%.*s%s%s", (int)length, name, length > 0 && names_sheet ? " " : "",
                     names_sheet ? reader->sheet : "");
}

static caprecap_status add_table(joiner *join, char separator, bool names_sheet)
{
    cr_reader *reader = join->reader;
    const cr_cells *cells = &reader->cells;
    const size_t before = join->lines;
    size_t lines = 0;
    cr_sheet sheet = {0};

    if (reader->sheet != NULL) {
        reader->file = cr_format(&reader->arena, "%s%ssheet '%.60s'", reader->source == NULL ? "" : reader->source,
                                 reader->source == NULL ? "" : ", ", reader->sheet);
    }
    for (size_t r = 0; r < cells->row_count; r++) {
        lines = cells->rows[r].line > lines ? cells->rows[r].line : lines;
    }
    caprecap_status status =
        join->record_files > 0 ? refuse_mixture(reader) : cr_find_sheet(reader, cells, separator, &sheet);
    if (status == CAPRECAP_OK) {
        note_headers(join, &sheet);
        status = cr_rename_present(reader, &sheet);
    }
    if (status == CAPRECAP_OK) {
        status = cr_check_short_rows(reader, &sheet);
    }
    if (status == CAPRECAP_OK && sheet.row_count > 0) {
        cr_drop_margins(reader, &sheet);
        status = add_part(join, reader->file, lines);
        status = status != CAPRECAP_OK
                     ? status
                     : cr_add_to_union(reader, &join->table, &sheet, short_name(join, names_sheet), before);
    } else if (status == CAPRECAP_OK) {
        cr_warn(&reader->warnings, CR_NO_DATA, "there are no rows under the header");
    }
    return status;
}

/* Says which part the latest warnings are about, and readies the reader for the next. */
static void end_part(cr_reader *reader, size_t first_warning)
{
    for (size_t i = first_warning; i < reader->warnings.count && reader->file != NULL; i++) {
        cr_warning *warning = &reader->warnings.items[i];
        const char *text =
            cr_format(&reader->arena, "%s%s %s", reader->file, warning->spot.line > 0 ? "," : ":", warning->text);
        warning->text = text == NULL ? warning->text : text;
        warning->spot.file = reader->file;
    }
    reader->arena.failed |= reader->cells.text.failed;
    cr_cells_free(&reader->cells);
    reader->sheet = NULL;
    reader->line_word = "line";
}

static caprecap_status add_workbook(joiner *join)
{
    cr_reader *reader = join->reader;
    cr_text bytes = reader->cells.text;
    caprecap_status status = CAPRECAP_OK;

    join->any_workbook = true;
    reader->cells.text = (cr_text){0};
    for (size_t nth = 0, count = 1; status == CAPRECAP_OK && nth < count; nth++) {
        const size_t first_warning = reader->warnings.count;
        reader->file = reader->source;
        status = cr_load_sheet(reader, &bytes, nth, &count);
        status = status != CAPRECAP_OK ? status : add_table(join, CR_NOT_SPLIT, count > 1);
        end_part(reader, first_warning);
    }
    cr_text_free(&bytes);
    return status;
}

static caprecap_status add_text(joiner *join)
{
    cr_reader *reader = join->reader;
    const size_t first_warning = reader->warnings.count;
    const cr_form given = cr_form_given(reader);
    char separator = 0;

    reader->file = reader->source;
    caprecap_status status = cr_decode(reader, &reader->cells.text);
    const char *text = reader->cells.text.bytes;
    if (status == CAPRECAP_OK &&
        (given == CR_FORM_INP || (given == CR_FORM_UNKNOWN && !cr_starts_as_headed(text) && cr_starts_as_inp(text)))) {
        status = add_records(join);
    } else if (status == CAPRECAP_OK) {
        status = cr_split_text(reader, &separator);
        status = status != CAPRECAP_OK ? status : add_table(join, separator, false);
    }
    end_part(reader, first_warning);
    return status;
}

static size_t shared_folder(size_t count, const char *const *paths)
{
    size_t length = 0;

    for (size_t at = 0; paths[0][at] != '\0'; at++) {
        for (size_t i = 1; i < count; i++) {
            if (paths[i][at] != paths[0][at]) {
                return length;
            }
        }
        length = paths[0][at] == '/' || paths[0][at] == '\\' ? at + 1 : length;
    }
    return length;
}

static caprecap_status add_files(joiner *join, size_t count, const char *const *paths)
{
    cr_reader *reader = join->reader;
    caprecap_status status = CAPRECAP_OK;

    join->names_files = true;
    join->folder_length = shared_folder(count, paths);
    for (size_t i = 0; status == CAPRECAP_OK && i < count; i++) {
        cr_name_source(reader, paths[i]);
        status = reader->arena.failed ? CAPRECAP_ERROR_MEMORY
                                      : cr_read_file(paths[i], CR_MOST_BYTES, &reader->cells.text, &reader->error);
        if (status == CAPRECAP_OK) {
            status = cr_is_workbook(&reader->cells.text) ? add_workbook(join) : add_text(join);
        }
    }
    return status;
}

caprecap_status cr_join(cr_reader *reader, size_t count, const char *const *paths, cr_sheet *sheet)
{
    const char *source = reader->source;
    joiner join = {.reader = reader, .contents = {.arena = &reader->arena}};

    caprecap_status status = count == 0 ? add_workbook(&join) : add_files(&join, count, paths);
    reader->source = source;
    reader->file = NULL;
    reader->parts = join.parts;
    *sheet = (cr_sheet){0};
    if (status == CAPRECAP_OK && !join.any_workbook) {
        status = cr_refuse_sheet_option(reader);
    }
    if (status == CAPRECAP_OK && join.record_files > 0) {
        reader->cells.text = join.records;
        join.records = (cr_text){0};
    } else if (status == CAPRECAP_OK && join.parts.count == 0) {
        status = cr_refuse(reader, CR_NO_DATA, 0, "there are no rows under any of the headers; add the data");
    } else if (status == CAPRECAP_OK) {
        status = cr_apply_rename(reader, &join.headers); /* Only to refuse a name that no file has. */
        status = status != CAPRECAP_OK ? status : cr_end_union(reader, &join.table, sheet);
    }
    reader->arena.failed |= join.table.cells.text.failed;
    cr_cells_free(&join.table.cells);
    cr_text_free(&join.records);
    return status;
}
