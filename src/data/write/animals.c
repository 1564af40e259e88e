/* The table "animals": each history with its id and its line, so that results can be joined to their source. */
#include <math.h>

#include "core/csv.h"
#include "core/words.h"
#include "data/coding.h"
#include "data/write/writer.h"

static void declare_columns(caprecap_table *table)
{
    static const struct {
        const char *name;
        caprecap_type type;
    } columns[] = {
        {"id", CAPRECAP_TYPE_TEXT},          {"ch", CAPRECAP_TYPE_TEXT},       {"freq", CAPRECAP_TYPE_INTEGER},
        {"group", CAPRECAP_TYPE_TEXT},       {"first", CAPRECAP_TYPE_INTEGER}, {"last", CAPRECAP_TYPE_INTEGER},
        {"captures", CAPRECAP_TYPE_INTEGER}, {"line", CAPRECAP_TYPE_INTEGER},
    };

    for (size_t i = 0; i < CR_COUNT(columns); i++) {
        cr_table_declare(table, columns[i].name, columns[i].type);
    }
}

/* The name of its column; NULL for a covariate that the column "group" holds already. */
static const char *declare_covariate(cr_writer *writer, const cr_covariate *covariate, caprecap_table *table)
{
    const char *name = covariate->name;

    if (cr_same(name, "group") && cr_same(name, writer->data->group_column)) {
        return NULL;
    }
    while (cr_table_column(table, name) != NULL) {
        name = cr_format(&writer->arena, "%s_covariate", name);
    }
    if (name != NULL) {
        cr_table_declare(table, name, covariate->levels != NULL ? CAPRECAP_TYPE_TEXT : CAPRECAP_TYPE_NUMBER);
    }
    if (name != NULL && name != covariate->name) {
        cr_warn_about(writer->warnings, CR_RENAMED_IN_CONVERSION, (cr_spot){.column = covariate->name},
                      "the covariate '%s' is written as '%s', since its name has another meaning here", covariate->name,
                      name);
    }
    return name;
}

static void add_animal(cr_writer *writer, const cr_history *history, caprecap_table *table)
{
    const caprecap_dataset *data = writer->data;
    const uint16_t *captures = cr_captures(data, history);
    const size_t live = cr_live_captures(data, history);

    writer->text.length = 0;
    cr_write_history(writer, history);
    cr_table_add_row(table);
    cr_set_text(table, "id", cr_id(data, history));
    cr_set_text(table, "ch", cr_text_string(&writer->text));
    cr_set_integer(table, "freq", history->lost ? -history->freq : history->freq);
    cr_set_text(table, "group", cr_group_name(data, history->group));
    cr_set_integer(table, "first", captures[0] + 1);
    cr_set_integer(table, "last", captures[live - 1] + 1);
    cr_set_integer(table, "captures", (double)live);
    const cr_spot spot = cr_history_spot(data, history, NULL);
    cr_set_integer(table, "line", spot.line == 0 ? NAN : (double)spot.line);
    if (spot.file != NULL) {
        cr_set_text(table, "file", spot.file);
    }
}

void cr_write_animals(cr_writer *writer, caprecap_table *table)
{
    const caprecap_dataset *data = writer->data;
    const char **names = cr_alloc(&writer->arena, data->covariate_count, sizeof *names);

    if (names == NULL || table == NULL) {
        return;
    }
    cr_require_states(writer);
    writer->arena.failed |= writer->options.failed;
    cr_text_free(&writer->options); /* The table is not meant to be read again. */
    declare_columns(table);
    if (data->parts.count > 0) {
        cr_table_declare(table, "file", CAPRECAP_TYPE_TEXT);
    }
    for (size_t c = 0; c < data->covariate_count; c++) {
        names[c] = declare_covariate(writer, &data->covariates[c], table);
    }
    for (size_t i = 0; i < data->history_count; i++) {
        add_animal(writer, &data->histories[i], table);
        for (size_t c = 0; c < data->covariate_count; c++) {
            const cr_covariate *covariate = &data->covariates[c];
            cr_digits digits;
            if (names[c] != NULL && covariate->levels != NULL) {
                cr_set_text(table, names[c], cr_covariate_text(covariate, i, &digits));
            } else if (names[c] != NULL) {
                cr_set_number(table, names[c], covariate->values[i]);
            }
        }
    }
    writer->text.length = 0;
    if (!table->arena->failed) {
        cr_csv_add_table(&writer->text, table);
    }
}
