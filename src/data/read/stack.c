#include "data/read/stack.h"

#include <string.h>

#include "core/words.h"
#include "data/coding.h"
#include "data/read/order.h"
#include "data/read/roles.h"
#include "data/read/spans.h"
#include "data/read/values.h"
#include "data/read/when.h"

static const char *group_of(const cr_sheet *sheet, const cr_stack *stack, size_t row)
{
    return stack->group_column == CR_NONE ? "all" : cr_cell_text(sheet, row, stack->group_column);
}

static caprecap_status sort_rows(cr_reader *reader, const cr_sheet *sheet, cr_stack *stack)
{
    cr_index names = {.arena = &reader->arena};
    size_t *group = cr_alloc(&reader->arena, sheet->row_count, sizeof *group);
    size_t *size = cr_alloc(&reader->arena, sheet->row_count, sizeof *size);

    stack->rows = cr_alloc(&reader->arena, sheet->row_count, sizeof *stack->rows);
    for (size_t r = 0; r < sheet->row_count; r++) {
        const char *name = group_of(sheet, stack, r);
        if (cr_is_missing(name)) {
            return cr_refuse_at(reader, CR_MISSING_VALUE, cr_cell_spot(sheet, r, stack->group_column),
                                "'%.60s' is missing; write the group in every row",
                                sheet->columns[stack->group_column].name);
        }
        const size_t number = cr_index_add(&names, name, strlen(name));
        if (reader->arena.failed) {
            return CAPRECAP_ERROR_MEMORY;
        }
        group[r] = number;
        size[number]++;
    }
    stack->groups = names.count;
    stack->occasions = size[0];
    for (size_t r = 0; r < sheet->row_count; r++) {
        if (size[group[r]] != stack->occasions) {
            return cr_refuse(reader, CR_TABLE_SHAPE, cr_line(sheet, r),
                             "the group '%.60s' has %zu rows, and '%.60s' has %zu; give each a row for every occasion",
                             group_of(sheet, stack, r), size[group[r]], group_of(sheet, stack, 0), stack->occasions);
        }
    }
    for (size_t r = sheet->row_count; r-- > 0;) {
        stack->rows[group[r] * stack->occasions + --size[group[r]]] = r;
    }
    return CAPRECAP_OK;
}

static caprecap_status check_numbering(cr_reader *reader, const cr_sheet *sheet, const cr_stack *stack, size_t column)
{
    for (size_t i = 0; column != CR_NONE && i < sheet->row_count; i++) {
        const char *cell = cr_cell_text(sheet, stack->rows[i], column);
        const size_t expected = i % stack->occasions + 1;
        double number = 0;
        if (!cr_cell_number(sheet, cell, &number) || number != (double)expected) {
            return cr_refuse(reader, CR_OCCASION_ORDER, cr_line(sheet, stack->rows[i]),
                             "'occasion' is '%.60s' where %zu is due; number the rows from 1 in order, and put dates "
                             "or times in a column 'time'",
                             cell, expected);
        }
    }
    return CAPRECAP_OK;
}

/* A "year" or a "date" that is the same in every row tells when the study was, and not its occasions. */
static bool dates_the_study(const cr_sheet *sheet, size_t column)
{
    for (size_t r = 1; r < sheet->row_count; r++) {
        if (!cr_same(cr_cell_text(sheet, r, column), cr_cell_text(sheet, 0, column))) {
            return false;
        }
    }
    return !cr_same_header(sheet->columns[column].name, "time") || cr_column_is_empty(sheet, column);
}

/* The column that labels the rows: one with such a header, or else the first, unless it has a role. */
static size_t find_labels(const cr_sheet *sheet)
{
    for (size_t c = 0; c < sheet->column_count; c++) {
        if (!sheet->columns[c].used && cr_names_sessions(sheet->columns[c].name)) {
            return c;
        }
    }
    return sheet->columns[0].used ? CR_NONE : 0;
}

caprecap_status cr_order_rows(cr_reader *reader, cr_sheet *sheet, cr_stack *stack)
{
    const size_t K = stack->occasions;
    const size_t column = stack->time_column == CR_NONE && !stack->is_numbered ? find_labels(sheet) : CR_NONE;
    const char **labels = cr_alloc(&reader->arena, K, sizeof *labels);
    size_t *places = cr_alloc(&reader->arena, K, sizeof *places);
    size_t *sorted = cr_alloc(&reader->arena, K, sizeof *sorted);
    cr_repairs mended = {0};
    cr_repairs doubtful = {0};

    if (column == CR_NONE || reader->arena.failed) {
        return reader->arena.failed ? CAPRECAP_ERROR_MEMORY : CAPRECAP_OK;
    }
    const char *name = mended.column = doubtful.column = sheet->columns[column].name;
    sheet->columns[column].used = column > 0; /* The first may yet turn out to name groups. */
    for (size_t *rows = stack->rows; rows < stack->rows + stack->groups * K; rows += K) {
        for (size_t j = 0; j < K; j++) {
            labels[j] = cr_cell_text(sheet, rows[j], column);
        }
        const cr_order order = cr_judge_order(&reader->arena, labels, K, places);
        if (order == CR_ORDER_MENDED && cr_names_sessions(name)) {
            cr_note_repair(&mended, cr_line(sheet, rows[0]));
            for (size_t j = 0; j < K; j++) {
                sorted[places[j]] = rows[j];
            }
            memcpy(rows, sorted, K * sizeof *rows);
        } else if (order == CR_ORDER_MENDED || (order == CR_ORDER_DOUBTFUL && cr_names_sessions(name))) {
            cr_note_repair(&doubtful, cr_line(sheet, rows[0]));
        }
    }
    cr_warn_of_repairs(reader, CR_OCCASION_ORDER, mended,
                       "the rows were put in the order of '%.60s'; to keep that of the file, give %s", name,
                       cr_suggest(reader, &cr_data_option_rename, "%s=label", name));
    cr_warn_of_repairs(reader, CR_OCCASION_ORDER, doubtful,
                       "'%.60s' is out of order, but the rows count as they stand; if it numbers the occasions, sort "
                       "the rows by it, or if it starts again for each group, name those with --group-by",
                       name);
    return CAPRECAP_OK;
}

caprecap_status cr_find_stack(cr_reader *reader, cr_sheet *sheet, cr_stack *stack)
{
    size_t numbers = CR_NONE;

    *stack = (cr_stack){0};
    caprecap_status status = cr_take_role(reader, sheet, CR_ROLE_GROUP, &stack->group_column);
    if (status == CAPRECAP_OK) {
        status = cr_take_role(reader, sheet, CR_ROLE_TIME, &stack->time_column);
    }
    if (status == CAPRECAP_OK && stack->time_column != CR_NONE && dates_the_study(sheet, stack->time_column)) {
        sheet->columns[stack->time_column].used = false;
        stack->time_column = CR_NONE;
    }
    if (status == CAPRECAP_OK) {
        status = cr_take_role(reader, sheet, CR_ROLE_OCCASION, &numbers);
    }
    if (status == CAPRECAP_OK) {
        stack->is_numbered = numbers != CR_NONE;
        status = sort_rows(reader, sheet, stack);
    }
    return status != CAPRECAP_OK ? status : check_numbering(reader, sheet, stack, numbers);
}

static caprecap_status check_times(cr_reader *reader, const cr_stack *stack, const cr_when *values, const char *name)
{
    for (size_t i = 1; i < stack->groups * stack->occasions; i++) {
        if (i < stack->occasions && values[i].time <= values[i - 1].time) {
            return cr_refuse_at(reader, CR_OCCASION_ORDER, (cr_spot){.line = values[i].line, .column = name},
                                "'%.60s' is %.60s, which is not after %.60s; give the rows in order of time, or if the "
                                "column means something else, --rename it",
                                name, values[i].text, values[i - 1].text);
        }
        if (values[i].time != values[i % stack->occasions].time) {
            return cr_refuse_at(
                reader, CR_OCCASION_ORDER, (cr_spot){.line = values[i].line, .column = name},
                "'%.60s' is %.60s, and %.60s in the first group; groups share their times, so read each "
                "apart with --where",
                name, values[i].text, values[i % stack->occasions].text);
        }
    }
    return CAPRECAP_OK;
}

static caprecap_status read_times(cr_reader *reader, const cr_sheet *sheet, const cr_stack *stack)
{
    caprecap_dataset *data = reader->data;
    const size_t lead = stack->lead;
    const char *name = sheet->columns[stack->time_column].name;
    cr_whens whens = {.name = name, .count = sheet->row_count, .occasions = stack->occasions};

    if (stack->trail > 0 && data->kind != CR_DATA_HISTORIES) {
        return cr_refuse(reader, CR_TABLE_SHAPE, 0, "the last occasion has no row, and so no '%.60s'; add the row",
                         name);
    }
    whens.values = cr_alloc(&reader->arena, whens.count, sizeof *whens.values);
    if (whens.values == NULL) {
        return CAPRECAP_ERROR_MEMORY;
    }
    for (size_t i = 0; i < whens.count; i++) {
        const size_t row = stack->rows[i];
        whens.values[i] = (cr_when){.text = cr_cell_text(sheet, row, stack->time_column), .line = cr_line(sheet, row)};
    }
    caprecap_status status = cr_read_row_times(reader, sheet, &whens);
    if (status == CAPRECAP_OK) {
        status = check_times(reader, stack, whens.values, name);
    }
    if (status != CAPRECAP_OK) {
        return status;
    }
    data->time_unit = whens.unit != NULL || whens.labelled ? whens.unit
                      : cr_same_header(name, "day")        ? "day"
                      : cr_same_header(name, "year")       ? "year"
                                                           : NULL;
    const double origin = whens.from_calendar ? whens.values[0].time - 1 : 0;
    data->time[0] = whens.values[0].time - origin - 1;
    for (size_t j = 0; j < stack->occasions; j++) {
        data->time[lead + j] = whens.values[j].time - origin;
    }
    for (size_t i = 0, j = 0; i < whens.count; i++, j = j + 1 < stack->occasions ? j + 1 : 0) {
        if (whens.values[i].is_day) {
            cr_note_day(reader, lead + j, whens.values[i].moment);
        }
    }
    if (whens.unit != NULL || whens.labelled) {
        data->labels = cr_alloc(&data->arena, data->occasions, sizeof *data->labels);
        for (size_t j = 0; data->labels != NULL && j < lead + stack->occasions; j++) {
            data->labels[j] = cr_string(&data->arena, j < lead ? "before" : whens.values[j - lead].text);
        }
    }
    if (!data->arena.failed) {
        cr_extend_occasions(data, lead + stack->occasions);
    }
    return CAPRECAP_OK;
}

/* A misspelt header would otherwise change the result unseen. The first column commonly only labels the rows. */
static void warn_of_unused_columns(cr_reader *reader, const cr_sheet *sheet)
{
    cr_sheet unused = *sheet;

    unused.column_count = 0;
    unused.columns = cr_alloc(&reader->arena, sheet->column_count, sizeof *unused.columns);
    for (size_t c = 1; unused.columns != NULL && c < sheet->column_count; c++) {
        if (!sheet->columns[c].used && !cr_column_is_empty(sheet, c)) {
            unused.columns[unused.column_count++] = sheet->columns[c];
        }
    }
    if (unused.column_count > 0) {
        cr_warn(&reader->warnings, CR_UNUSED_COLUMN,
                "a summary table has no use for %s; if a column is needed, --rename it",
                cr_list_headers(reader, &unused));
    }
}

/* Labels of rows differ. One that comes again, though not throughout, rather names a table among several. */
static void warn_of_unnamed_groups(cr_reader *reader, const cr_sheet *sheet, const cr_stack *stack)
{
    cr_index labels = {.arena = &reader->arena};

    if (stack->groups > 1 || sheet->columns[0].used) {
        return;
    }
    for (size_t r = 0; r < sheet->row_count; r++) {
        const char *label = cr_cell_text(sheet, r, 0);
        cr_index_add(&labels, label, strlen(label));
    }
    if (labels.count > 1 && 2 * labels.count <= sheet->row_count) {
        cr_warn_about(
            &reader->warnings, CR_UNUSED_COLUMN, (cr_spot){.column = sheet->columns[0].name},
            "the values of '%.60s' repeat, but all rows count as occasions of one table; if it names groups, give "
            "it with --group-by",
            sheet->columns[0].name);
    }
}

caprecap_status cr_start_tables(cr_reader *reader, const cr_sheet *sheet, const cr_stack *stack, cr_kind kind)
{
    const caprecap_status status =
        cr_reader_new_dataset(reader, kind, stack->lead + stack->occasions + stack->trail, stack->groups);
    caprecap_dataset *data = reader->data;

    if (status != CAPRECAP_OK) {
        return status;
    }
    data->form = kind == CR_DATA_BATCH ? "batch table" : cr_kind_name(kind);
    if (stack->group_column != CR_NONE) {
        data->group_names = cr_alloc(&data->arena, data->groups, sizeof *data->group_names);
        for (size_t group = 0; data->group_names != NULL && group < data->groups; group++) {
            data->group_names[group] =
                cr_string(&data->arena, group_of(sheet, stack, stack->rows[group * stack->occasions]));
        }
    }
    warn_of_unused_columns(reader, sheet);
    warn_of_unnamed_groups(reader, sheet, stack);
    if (sheet->is_joined && stack->groups == 1 && stack->time_column == CR_NONE && !stack->is_numbered) {
        cr_warn(&reader->warnings, CR_OCCASION_ORDER,
                "the rows of all the files count as the occasions of one table, in the order given; if each file is a "
                "study, give --group-by file");
    }
    return stack->time_column == CR_NONE ? CAPRECAP_OK : read_times(reader, sheet, stack);
}

caprecap_status cr_check_catch(cr_reader *reader, size_t line, const cr_counts *table, size_t occasion)
{
    const bool batch = reader->data->kind == CR_DATA_BATCH;
    const double caught = table->caught[occasion];
    const double recaptured = table->recaptured[occasion];
    const double released = table->released[occasion];

    if (recaptured > caught) {
        return cr_refuse(reader, CR_IMPOSSIBLE_COUNTS, line,
                         "more were recaptured (%.0f) than caught (%.0f); 'caught' counts marked and unmarked animals "
                         "alike",
                         recaptured, caught);
    }
    if (batch && released > caught - recaptured) {
        return cr_refuse(reader, CR_IMPOSSIBLE_COUNTS, line,
                         "more were newly marked and released (%.0f) than were caught unmarked (%.0f); 'released' "
                         "leaves out recaptured animals, and 'caught' counts them",
                         released, caught - recaptured);
    }
    if (released > caught) {
        return cr_refuse(reader, CR_IMPOSSIBLE_COUNTS, line,
                         "more were released (%.0f) than caught (%.0f); correct the one or the other", released,
                         caught);
    }
    return CAPRECAP_OK;
}
