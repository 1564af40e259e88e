#include "data/read/reader.h"

#include <stdio.h>

/* Every result has a row for each group and occasion. */
enum { MOST_GROUP_OCCASIONS = 2000000 };

void cr_reader_start(cr_reader *reader, const char *source, const caprecap_options *options)
{
    *reader = (cr_reader){.options = options, .source = source, .line_word = "line"};
    reader->warnings.arena = &reader->arena;
}

void cr_name_source(cr_reader *reader, const char *name)
{
    cr_text source = {0};

    cr_text_add(&source, name);
    cr_text_make_printable(&source);
    reader->source = cr_keep_text(&reader->arena, &source);
}

void cr_reader_watch(cr_reader *reader)
{
    reader->watcher = reader->options;
    reader->faults = reader->options == NULL ? NULL : reader->options->faults;
}

caprecap_status cr_report_reading(cr_reader *reader, double done)
{
    reader->done = done > reader->done ? done : reader->done;
    return cr_progress(reader->watcher, reader->done) ? CAPRECAP_OK : cr_fail_cancelled(&reader->error);
}

caprecap_status cr_read_on(cr_reader *reader, caprecap_status status)
{
    if (status != CAPRECAP_ERROR_DATA || reader->faults == NULL || reader->arena.failed ||
        !cr_faults_add(reader->faults, reader->error)) {
        return status;
    }
    caprecap_error_free(reader->error);
    reader->error = NULL;
    return CAPRECAP_OK;
}

caprecap_status cr_reader_end(cr_reader *reader, caprecap_status status, caprecap_error **error)
{
    if (reader->faults != NULL) {
        cr_warnings_copy(&reader->faults->warnings, &reader->warnings);
    }
    if (status == CAPRECAP_ERROR_MEMORY || reader->arena.failed || reader->cells.text.failed ||
        (reader->data != NULL && reader->data->arena.failed)) {
        status = cr_fail_memory(error);
    } else if (status != CAPRECAP_OK && error != NULL) {
        *error = reader->error;
        reader->error = NULL;
    }
    caprecap_error_free(reader->error);
    caprecap_dataset_free(reader->data);
    cr_cells_free(&reader->cells);
    cr_arena_free(&reader->arena);
    return status;
}

static caprecap_status refuse(cr_reader *reader, cr_code code, cr_spot spot, const char *format, va_list arguments)
    CR_PRINTF(4, 0);

static caprecap_status refuse(cr_reader *reader, cr_code code, cr_spot spot, const char *format, va_list arguments)
{
    const cr_part *part = cr_part_of_line(&reader->parts, spot.line);
    cr_text message = {0};

    spot = cr_spot_in_part(&reader->parts, spot);
    cr_text_add(&message, spot.file != NULL ? spot.file : reader->source == NULL ? "" : reader->source);
    spot.file = spot.file != NULL ? spot.file : reader->file;
    if (reader->sheet != NULL) {
        cr_text_printf(&message, "%ssheet '%.60s'", message.length > 0 ? ", " : "", reader->sheet);
    }
    if (spot.line > 0) {
        cr_text_printf(&message, "%s%s %zu", message.length > 0 ? ", " : "",
                       part != NULL ? part->line_word : reader->line_word, spot.line);
    }
    cr_text_add(&message, message.length > 0 ? ": " : "");
    const size_t place_length = message.length;
    cr_text_vprintf(&message, format, arguments);
    cr_text_add(&message, reader->aside == NULL ? "" : reader->aside);
    reader->cause = message.failed ? NULL : cr_string(&reader->arena, message.bytes + place_length);
    const caprecap_status status = message.failed
                                       ? cr_reader_out_of_memory(reader)
                                       : cr_fail_at(&reader->error, code, spot, "%s", cr_text_string(&message));
    cr_text_free(&message);
    return status;
}

caprecap_status cr_refuse(cr_reader *reader, cr_code code, size_t line, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    const caprecap_status status = refuse(reader, code, (cr_spot){.line = line}, format, arguments);
    va_end(arguments);
    return status;
}

caprecap_status cr_refuse_at(cr_reader *reader, cr_code code, cr_spot spot, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    const caprecap_status status = refuse(reader, code, spot, format, arguments);
    va_end(arguments);
    return status;
}

cr_place cr_line_name(const cr_reader *reader, size_t line)
{
    const cr_part *part = cr_part_of_line(&reader->parts, line);
    cr_place place;

    snprintf(place.text, sizeof place.text, "%s %lu", reader->line_word, (unsigned long)line);
    return part == NULL ? place : cr_place_in_part(part, line);
}

const char *cr_suggest(cr_reader *reader, const cr_option *option, const char *format, ...)
{
    enum { LONGEST_VALUE = 400 };
    cr_text value = {0};
    cr_text advice = {0};
    va_list arguments;

    va_start(arguments, format);
    cr_text_vprintf(&value, format, arguments);
    va_end(arguments);
    if (value.length > LONGEST_VALUE) {
        cr_text_printf(&advice, "--%s %s", option->name, option->value);
    } else {
        cr_setting_write(&(cr_setting){option->name, cr_text_string(&value)}, &advice);
    }
    reader->arena.failed |= value.failed;
    cr_text_free(&value);
    const char *kept = cr_keep_text(&reader->arena, &advice);
    return kept == NULL ? "" : kept;
}

caprecap_status cr_check_group_count(cr_reader *reader, size_t groups, size_t occasions)
{
    if (groups > CR_MOST_GROUPS) {
        return cr_refuse(reader, CR_TOO_LARGE, 0, "there are %zu groups, and the limit is %d; pool them into fewer",
                         groups, CR_MOST_GROUPS);
    }
    if ((double)groups * (double)occasions > MOST_GROUP_OCCASIONS) {
        return cr_refuse(reader, CR_TOO_LARGE, 0,
                         "%zu groups on %zu occasions pass the limit of %d for their product; pool some", groups,
                         occasions, MOST_GROUP_OCCASIONS);
    }
    return CAPRECAP_OK;
}

caprecap_status cr_reader_new_dataset(cr_reader *reader, cr_kind kind, size_t occasions, size_t groups)
{
    if (occasions < 2 && (kind != CR_DATA_TALLY || occasions == 0)) {
        return cr_refuse(reader, CR_TOO_FEW_OCCASIONS, 0,
                         "there are fewer than two occasions; a recapture needs at least two");
    }
    if (occasions > CR_MOST_OCCASIONS) {
        return cr_refuse(reader, CR_TOO_LARGE, 0, "there are %zu occasions, and the limit is %d; pool them into fewer",
                         occasions, CR_MOST_OCCASIONS);
    }
    const caprecap_status status = cr_check_group_count(reader, groups, occasions);
    if (status != CAPRECAP_OK) {
        return status;
    }
    reader->data = cr_dataset_new(kind, occasions, groups);
    return reader->data == NULL ? cr_reader_out_of_memory(reader) : CAPRECAP_OK;
}

void cr_warn_of_repairs(cr_reader *reader, cr_code code, cr_repairs repairs, const char *format, ...)
{
    cr_text text = {0};
    va_list arguments;

    if (repairs.count == 0) {
        return;
    }
    cr_text_add(&text, cr_line_name(reader, repairs.line).text);
    if (repairs.count > 1) {
        cr_text_printf(&text, " and %zu more", repairs.count - 1);
    }
    cr_text_add(&text, ": ");
    va_start(arguments, format);
    cr_text_vprintf(&text, format, arguments);
    va_end(arguments);
    cr_warn_about(&reader->warnings, code, (cr_spot){.line = repairs.line, .column = repairs.column}, "%s",
                  cr_text_string(&text));
    reader->arena.failed |= text.failed;
    cr_text_free(&text);
}
