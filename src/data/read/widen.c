#include "data/read/widen.h"

#include <string.h>

#include "core/words.h"
#include "data/read/roles.h"

typedef struct animal_rows {
    const char **cells; /* A row for each animal. NULL where no part has spoken. */
    size_t *lines;
    size_t *parts; /* The latest that had it. */
    size_t count;
} animal_rows;

static bool holds_a_zero(const cr_sheet *sheet, cr_column_run run)
{
    for (size_t r = 0; r < sheet->row_count; r++) {
        for (size_t c = run.first; c < run.first + run.count; c++) {
            if (cr_plain_symbol(sheet, run, cr_cell_text(sheet, r, c)) == '0') {
                return true;
            }
        }
    }
    return false;
}

/* Of two values of a covariate the first holds, but those of an occasion must agree. */
static caprecap_status add_row(cr_reader *reader, const cr_sheet *sheet, const size_t *owners, cr_column_run run,
                               size_t row, size_t part, const char **cells)
{
    for (size_t c = 0; c < sheet->column_count; c++) {
        const char *cell = cr_cell_text(sheet, row, c);
        const bool is_open = cells[c] == NULL || cr_is_missing(cells[c]);
        if (!is_open && !cr_is_missing(cell) && c - run.first < run.count && !cr_same(cell, cells[c])) {
            return cr_refuse_at(reader, CR_REPEATED_ID, cr_cell_spot(sheet, row, c),
                                "'%.60s' is '%.60s', and '%.60s' for the same animal in an earlier file; correct one",
                                sheet->columns[c].name, cell, cells[c]);
        }
        cells[c] = is_open && (*cell != '\0' || owners[c] == part) ? cell : cells[c];
    }
    return CAPRECAP_OK;
}

/* An id that is missing, or twice in one part, keeps a row of its own. */
static caprecap_status gather(cr_reader *reader, const cr_sheet *sheet, const size_t *owners, cr_column_run run,
                              animal_rows *animals)
{
    const size_t id_column = cr_find_role(reader, sheet, CR_ROLE_ID);
    size_t *animal_of_id = cr_alloc(&reader->arena, sheet->row_count, sizeof *animal_of_id);
    cr_index ids = {.arena = &reader->arena};
    caprecap_status status = CAPRECAP_OK;

    for (size_t r = 0; status == CAPRECAP_OK && r < sheet->row_count && !reader->arena.failed; r++) {
        const char *id = cr_cell_text(sheet, r, id_column);
        const size_t part = (size_t)(cr_part_of_line(&reader->parts, cr_line(sheet, r)) - reader->parts.items);
        const size_t known = ids.count;
        const size_t number = cr_is_missing(id) ? CR_NONE : cr_index_add(&ids, id, strlen(id));
        const bool is_new = number >= known || animals->parts[animal_of_id[number]] == part;
        const size_t animal = is_new ? animals->count++ : animal_of_id[number];
        if (number != CR_NONE) {
            animal_of_id[number] = animal;
        }
        animals->lines[animal] = is_new ? cr_line(sheet, r) : animals->lines[animal];
        animals->parts[animal] = part;
        status = add_row(reader, sheet, owners, run, r, part, &animals->cells[animal * sheet->column_count]);
    }
    return reader->arena.failed ? CAPRECAP_ERROR_MEMORY : status;
}

/* A log may have flags such as swab1 in one file alone, but then every file says when. */
static bool has_own_occasions(const cr_reader *reader, const cr_sheet *sheet, const size_t *owners, cr_column_run run)
{
    const size_t id = cr_find_role(reader, sheet, CR_ROLE_ID);
    const size_t when = cr_find_role(reader, sheet, CR_ROLE_WHEN);
    bool first_has_some = false;
    bool later_has_some = false;

    for (size_t c = run.first; c < run.first + run.count; c++) {
        first_has_some |= owners[c] == 0 || owners[c] == CR_NONE;
        later_has_some |= owners[c] != 0 && owners[c] != CR_NONE;
    }
    return first_has_some && later_has_some && id != CR_NONE && owners[id] == CR_NONE &&
           (when == CR_NONE || owners[when] != CR_NONE || cr_option_is(reader->options, &cr_data_option_from, "wide"));
}

caprecap_status cr_widen(cr_reader *reader, cr_sheet *sheet, const size_t *owners, cr_column_run *run)
{
    const cr_column_run found = cr_next_run(reader, sheet, 0);
    const size_t width = sheet->column_count;
    cr_cells cells = {0};

    if (!has_own_occasions(reader, sheet, owners, found)) {
        return CAPRECAP_OK;
    }
    const char *miss = holds_a_zero(sheet, found) ? cr_sign_of_miss(found) : "";
    animal_rows animals = {.cells = cr_alloc(&reader->arena, sheet->row_count, width * sizeof(const char *)),
                           .lines = cr_alloc(&reader->arena, sheet->row_count, sizeof(size_t)),
                           .parts = cr_alloc(&reader->arena, sheet->row_count, sizeof(size_t))};
    const caprecap_status status =
        reader->arena.failed ? CAPRECAP_ERROR_MEMORY : gather(reader, sheet, owners, found, &animals);
    if (status != CAPRECAP_OK) {
        return status;
    }
    for (size_t a = 0; a < animals.count; a++) {
        const char **row = &animals.cells[a * width];
        for (size_t c = found.first; c < found.first + found.count; c++) {
            row[c] = row[c] == NULL ? miss : row[c];
        }
        cr_cells_add_row(&cells, row, width, animals.lines[a]);
    }
    cr_cells_free(&reader->cells);
    reader->cells = cells;
    for (size_t c = 0; c < width; c++) {
        sheet->columns[c].place = c;
    }
    sheet->rows = cells.rows;
    sheet->row_count = cells.row_count;
    sheet->is_widened = true;
    *run = found;
    cr_warn(&reader->warnings, CR_TABLES_WIDENED,
            "the files have different occasions, so rows with the same id are one animal, and one that a file does not "
            "list was not caught on its occasions");
    return cells.text.failed ? CAPRECAP_ERROR_MEMORY : CAPRECAP_OK;
}
