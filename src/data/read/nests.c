#include "data/read/nests.h"

#include <math.h>

#include "data/coding.h"
#include "data/read/covariates.h"
#include "data/read/forms.h"
#include "data/read/ids.h"
#include "data/read/roles.h"
#include "data/read/values.h"

/* A dataset holds every day of every row. */
enum { MOST_NEST_DAYS = 200000000 };

enum { FOUND, PRESENT, CHECKED, FATE, FIELDS };
static const char *const headers[FIELDS] = {"FirstFound", "LastPresent", "LastChecked", "Fate"};

typedef struct nest {
    uint16_t field[FIELDS];
    double freq; /* 0 for a row that is left out. */
} nest;

typedef struct nest_table {
    cr_reader *reader;
    const cr_sheet *sheet;
    size_t columns[FIELDS];
    size_t freq_column;
    nest *nests;
    size_t last_day;
    double days;
    cr_repairs unwatched;
    cr_repairs of_no_nest;
} nest_table;

bool cr_has_nest_columns(const cr_sheet *sheet)
{
    size_t found = 0;

    for (size_t f = FOUND; f <= CHECKED; f++) {
        found += cr_find_column(sheet, headers[f]) != CR_NONE;
    }
    return found >= 2 && (found == 3 || cr_find_column(sheet, headers[FATE]) != CR_NONE);
}

static caprecap_status find_columns(nest_table *table, cr_sheet *sheet)
{
    size_t id = CR_NONE;
    size_t earlier = 0;

    for (size_t f = 0; f < FIELDS; f++) {
        table->columns[f] = cr_find_column(sheet, headers[f]);
        if (table->columns[f] == CR_NONE) {
            return cr_refuse(table->reader, CR_MISSING_COLUMN, sheet->header_line,
                             "nests need a column '%s', which is not among %s; add it, or --rename one", headers[f],
                             cr_list_headers(table->reader, sheet));
        }
        sheet->columns[table->columns[f]].used = true;
        if (cr_find_column(sheet, headers[f]) != CR_NONE) {
            return cr_refuse_twins(table->reader, sheet, headers[f]);
        }
    }
    caprecap_status status = cr_find_ids(table->reader, sheet, &id);
    if (status == CAPRECAP_OK && id != CR_NONE) { /* A bird may have several nests. */
        sheet->columns[id].used = cr_first_repeated_id(table->reader, sheet, id, &earlier) == CR_NONE;
    }
    return status != CAPRECAP_OK ? status : cr_take_role(table->reader, sheet, CR_ROLE_FREQ, &table->freq_column);
}

static caprecap_status read_field(const nest_table *table, size_t row, size_t f, uint16_t *field)
{
    const char *cell = cr_cell_text(table->sheet, row, table->columns[f]);
    const cr_spot spot = cr_cell_spot(table->sheet, row, table->columns[f]);
    double value = 0;

    if (cr_is_missing(cell)) {
        return cr_refuse_gap(table->reader, table->sheet, row, table->columns[f]);
    }
    const bool is_whole = cr_cell_number(table->sheet, cell, &value) && value == floor(value);
    if (f == FATE && (!is_whole || value < 0 || value > 1)) {
        return cr_refuse_at(table->reader, CR_BAD_VALUE, spot,
                            "'%s' is '%.60s'; write 0 for a nest that survived, and 1 for one that failed", headers[f],
                            cell);
    }
    if (f != FATE && (!is_whole || value < 1 || value > CR_MOST_OCCASIONS)) {
        return cr_refuse_at(table->reader, CR_BAD_VALUE, spot,
                            "'%s' is '%.60s'; give the day of the season, as a whole number from 1 to %d", headers[f],
                            cell, CR_MOST_OCCASIONS);
    }
    *field = (uint16_t)value;
    return CAPRECAP_OK;
}

static caprecap_status check_days(const nest_table *table, size_t row, const uint16_t *field)
{
    const cr_spot spot = cr_cell_spot(table->sheet, row, table->columns[CHECKED]);

    if (field[FOUND] > field[PRESENT]) {
        return cr_refuse(table->reader, CR_IMPOSSIBLE_HISTORY, spot.line,
                         "FirstFound is day %d, after LastPresent on day %d; give FirstFound, LastPresent and "
                         "LastChecked in order of time",
                         field[FOUND], field[PRESENT]);
    }
    if (field[FATE] == 1 && field[CHECKED] <= field[PRESENT]) {
        return cr_refuse_at(table->reader, CR_IMPOSSIBLE_HISTORY, spot,
                            "this nest failed, but LastChecked (%d) is not after LastPresent (%d); give the day on "
                            "which the failure was seen, or if the nest survived, a Fate of 0",
                            field[CHECKED], field[PRESENT]);
    }
    if (field[FATE] == 0 && field[CHECKED] != field[PRESENT]) {
        return cr_refuse_at(table->reader, CR_IMPOSSIBLE_HISTORY, spot,
                            "this nest survived, but LastChecked (%d) is not LastPresent (%d); give the day on which "
                            "it ended for both, or if it failed, a Fate of 1",
                            field[CHECKED], field[PRESENT]);
    }
    return CAPRECAP_OK;
}

static caprecap_status read_nest(nest_table *table, size_t row)
{
    nest own = {.freq = 1};
    caprecap_status status = cr_step(table->reader, CR_READING_ROWS, row, table->sheet->row_count);

    for (size_t f = 0; f < FIELDS && status == CAPRECAP_OK; f++) {
        status = read_field(table, row, f, &own.field[f]);
    }
    if (status == CAPRECAP_OK) {
        status = check_days(table, row, own.field);
    }
    if (status == CAPRECAP_OK && table->freq_column != CR_NONE) {
        status = cr_read_count(table->reader, table->sheet, row, table->freq_column, &own.freq);
    }
    if (status != CAPRECAP_OK) {
        return cr_read_on(table->reader, status);
    }
    if (own.freq == 0 || own.field[FOUND] == own.field[CHECKED]) {
        cr_note_repair(own.freq == 0 ? &table->of_no_nest : &table->unwatched, cr_line(table->sheet, row));
    }
    table->nests[row] = own;
    table->last_day = own.field[CHECKED] > table->last_day ? own.field[CHECKED] : table->last_day;
    table->days += own.field[CHECKED] - own.field[FOUND] + 1;
    return CAPRECAP_OK;
}

static bool add_nest(caprecap_dataset *data, const nest *own, cr_history history)
{
    uint16_t marks[CR_MOST_OCCASIONS];
    uint8_t events[CR_MOST_OCCASIONS];

    for (int day = own->field[FOUND]; day <= own->field[PRESENT]; day++) {
        events[history.captures] = CR_ALIVE;
        marks[history.captures++] = (uint16_t)(day - 1);
    }
    if (own->field[FATE] == 1) {
        events[history.captures] = CR_FOUND_DEAD;
        marks[history.captures++] = (uint16_t)(own->field[CHECKED] - 1);
    }
    for (int day = own->field[PRESENT] + 1; day < own->field[CHECKED]; day++) {
        marks[history.captures + history.dots++] = (uint16_t)(day - 1);
    }
    history.freq = own->freq;
    history.lost = own->field[FATE] == 0;
    return cr_dataset_add_events(data, history, marks, events);
}

static caprecap_status add_nests(const nest_table *table, cr_sections sections)
{
    cr_reader *reader = table->reader;
    const cr_sheet *sheet = table->sheet;
    uint32_t *rows = cr_alloc(&reader->arena, sheet->row_count, sizeof *rows);
    caprecap_status status = rows == NULL ? CAPRECAP_ERROR_MEMORY : CAPRECAP_OK;
    uint16_t group = 0;

    for (size_t r = 0; r < sheet->row_count && status == CAPRECAP_OK; r++) {
        while (group + 1U < sections.count && sections.headings[group + 1]->first < sheet->rows[r].first) {
            group++;
        }
        if (table->nests[r].freq > 0) {
            rows[reader->data->history_count] = (uint32_t)r;
            const cr_history history = {.line = (uint32_t)cr_line(sheet, r), .group = group};
            status = add_nest(reader->data, &table->nests[r], history) ? CAPRECAP_OK : CAPRECAP_ERROR_MEMORY;
        }
    }
    if (status == CAPRECAP_OK) {
        cr_keep_ids(reader, sheet, rows);
    }
    for (size_t c = 0; c < sheet->column_count && status == CAPRECAP_OK; c++) {
        status = sheet->columns[c].used ? CAPRECAP_OK : cr_add_covariate(reader, sheet, c, rows);
    }
    return status;
}

caprecap_status cr_read_nest_rows(cr_reader *reader, cr_sheet *sheet, cr_sections sections)
{
    nest_table table = {reader, sheet, .nests = cr_alloc(&reader->arena, sheet->row_count, sizeof(nest))};

    caprecap_status status = table.nests == NULL ? CAPRECAP_ERROR_MEMORY : find_columns(&table, sheet);
    for (size_t r = 0; r < sheet->row_count && status == CAPRECAP_OK; r++) {
        status = read_nest(&table, r);
    }
    if (status == CAPRECAP_OK && table.days > MOST_NEST_DAYS) {
        return cr_refuse(reader, CR_TOO_LARGE, 0,
                         "the rows span %.0f days in all, and the limit is %d; merge equal rows, with a column Freq",
                         table.days, MOST_NEST_DAYS);
    }
    if (status == CAPRECAP_OK) {
        status =
            cr_reader_new_dataset(reader, CR_DATA_HISTORIES, table.last_day, sections.count > 0 ? sections.count : 1);
    }
    if (status != CAPRECAP_OK) {
        return status;
    }
    cr_set_coding(reader->data, CR_NESTS, false);
    reader->data->form = "table of nests";
    reader->data->time_unit = "day";
    cr_warn_of_repairs(reader, CR_EMPTY_HISTORY, table.of_no_nest, "a row with a frequency of 0 was left out");
    cr_warn_of_repairs(reader, CR_EMPTY_HISTORY, table.unwatched,
                       "a nest that was seen on one day only says nothing of survival");
    return add_nests(&table, sections);
}

caprecap_status cr_read_nests(cr_reader *reader, cr_sheet *sheet)
{
    return cr_read_nest_rows(reader, sheet, (cr_sections){0});
}
