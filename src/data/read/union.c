#include "data/read/union.h"

#include <string.h>

#include "core/words.h"
#include "data/read/occasion_columns.h"
#include "data/read/roles.h"
#include "data/read/series.h"
#include "data/read/widen.h"

typedef struct cr_shared_column {
    cr_heading heading;
    size_t first; /* The tables that have it: the first, */
    size_t last;  /* the latest, */
    size_t gap;   /* and the first that does not, or CR_NONE. */
} cr_shared_column;

/* Those that a table cannot do without, if another has them. */
static const cr_role needed_roles[] = {CR_ROLE_ID,     CR_ROLE_WHEN,       CR_ROLE_CH,      CR_ROLE_FREQ,
                                       CR_ROLE_CAUGHT, CR_ROLE_RECAPTURED, CR_ROLE_RELEASED};

bool cr_options_name_file(cr_reader *reader)
{
    for (size_t i = 0; reader->options != NULL && i < reader->options->count; i++) {
        const cr_setting *setting = &reader->options->settings[i];
        const cr_list words = cr_split(&reader->arena, setting->value, ",=!<>");
        for (size_t w = 0; w < words.count && !cr_same(setting->name, "rename"); w++) {
            if (cr_same_header(words.items[w], "file")) {
                return true;
            }
        }
    }
    return false;
}

bool cr_may_share_occasions(cr_reader *reader)
{
    return reader->parts.count > 1 && !cr_option_given(reader->options, &cr_data_option_from) &&
           !cr_options_name_file(reader);
}

/* A year is no date, though both say when. */
static bool are_synonyms(const char *a, const char *b)
{
    for (size_t i = 0; i < CR_COUNT(needed_roles); i++) {
        if (cr_names_role(a, needed_roles[i]) && cr_names_role(b, needed_roles[i])) {
            return needed_roles[i] != CR_ROLE_WHEN || (cr_names_dates(a) && cr_names_dates(b));
        }
    }
    return false;
}

/* The first column that the present table has not matched yet. Most files have theirs in the same order. */
static size_t find_match(const cr_union *all, size_t guess, const char *name, bool (*match)(const char *, const char *))
{
    for (size_t i = 0; i < all->column_count; i++) {
        const size_t c = (guess + i) % all->column_count;
        if (all->columns[c].last != all->count && match(all->columns[c].heading.name, name)) {
            return c;
        }
    }
    return CR_NONE;
}

static size_t add_column(cr_reader *reader, cr_union *all, cr_heading heading)
{
    heading.name = cr_string(&reader->arena, heading.name);
    heading.place = all->count == 0 ? heading.place : all->width;
    if (heading.name == NULL ||
        !cr_grow(&reader->arena, &all->columns, &all->capacity, all->column_count + 1, sizeof *all->columns)) {
        return CR_NONE;
    }
    all->width = heading.place + 1;
    all->columns[all->column_count] = (cr_shared_column){heading, all->count, all->count, all->count > 0 ? 0 : CR_NONE};
    return all->column_count++;
}

/* Sets each of the table's columns' place among all. */
static void match_columns(cr_reader *reader, cr_union *all, const cr_sheet *table, size_t *matches)
{
    for (int by_role = 0; by_role < 2; by_role++) {
        for (size_t c = 0; c < table->column_count; c++) {
            const char *name = table->columns[c].name;
            if (by_role && matches[c] != CR_NONE) {
                continue;
            }
            matches[c] = find_match(all, c, name, by_role ? are_synonyms : cr_same_header);
            if (matches[c] != CR_NONE) {
                all->columns[matches[c]].last = all->count;
            }
            if (matches[c] != CR_NONE && by_role) {
                cr_warn_about(&reader->warnings, CR_COLUMN_ASSUMED, (cr_spot){.column = name},
                              "'%.60s' was matched with the column '%.60s' of the files before; if they differ, "
                              "--rename one",
                              name, all->columns[matches[c]].heading.name);
            }
        }
    }
    for (size_t c = 0; c < table->column_count; c++) {
        matches[c] = matches[c] != CR_NONE ? matches[c] : add_column(reader, all, table->columns[c]);
    }
    for (size_t c = 0; c < all->column_count; c++) {
        cr_shared_column *column = &all->columns[c];
        column->gap = column->last != all->count && column->gap == CR_NONE ? all->count : column->gap;
    }
}

caprecap_status cr_add_to_union(cr_reader *reader, cr_union *all, const cr_sheet *table, const char *name,
                                size_t lines_before)
{
    size_t *matches = cr_alloc(&reader->arena, table->column_count, sizeof *matches);

    if (matches == NULL || name == NULL) {
        return CAPRECAP_ERROR_MEMORY;
    }
    match_columns(reader, all, table, matches);
    if (all->count == 0) {
        all->name_place =
            cr_find_column(table, "file") == CR_NONE && cr_options_name_file(reader) ? all->width++ : CR_NONE;
    }
    all->separator = (char)(all->count == 0 || all->separator == table->separator ? table->separator : ';');
    all->headless = table->headless && (all->count == 0 || all->headless);
    all->count++;
    const char **row = cr_alloc(&reader->arena, all->width, sizeof *row);
    const caprecap_status status =
        reader->arena.failed ? CAPRECAP_ERROR_MEMORY
                             : cr_check_table_size(reader, all->cells.row_count + table->row_count, all->width,
                                                   all->cells.text.length / 2 + table->cells->count);
    for (size_t r = 0; status == CAPRECAP_OK && r < table->row_count && !all->cells.text.failed; r++) {
        for (size_t c = 0; c < table->column_count; c++) {
            row[all->columns[matches[c]].heading.place] = cr_cell_text(table, r, c);
        }
        if (all->name_place != CR_NONE) {
            row[all->name_place] = name;
        }
        cr_cells_add_row(&all->cells, row, all->width, lines_before + cr_line(table, r));
        if (all->cells.text.length > CR_MOST_BYTES) {
            return cr_refuse(reader, CR_TOO_LARGE, 0, "with this, the files pass the limit of %zu MB; join fewer",
                             CR_MOST_BYTES / 1000000);
        }
    }
    return all->cells.text.failed ? CAPRECAP_ERROR_MEMORY : status;
}

/* The occasions of a later file go after those of the earlier ones. */
static void gather_series(cr_union *all, cr_sheet *sheet)
{
    for (size_t c = 1; c < all->column_count; c++) {
        size_t place = c;
        while (all->columns[c].first > 0 && place > 0 && !cr_are_of_one_series(sheet, place - 1, c)) {
            place--;
        }
        if (place > 0 && place < c) {
            const cr_shared_column moved = all->columns[c];
            memmove(&all->columns[place + 1], &all->columns[place], (c - place) * sizeof moved);
            memmove(&sheet->columns[place + 1], &sheet->columns[place], (c - place) * sizeof moved.heading);
            all->columns[place] = moved;
            sheet->columns[place] = moved.heading;
        }
    }
}

/* The likeliest other name of a column that a table lacks: one of its own that the column's first table lacks. */
static const char *other_name(const cr_union *all, const cr_shared_column *lacking)
{
    const char *name = "OLD";

    for (size_t c = all->column_count; c-- > 0;) {
        const cr_shared_column *other = &all->columns[c];
        if (other->gap != CR_NONE && (other->first == lacking->gap || other->last == lacking->gap) &&
            (cr_names_dates(other->heading.name) || !cr_names_dates(name))) {
            name = other->heading.name;
        }
    }
    return name;
}

static caprecap_status check_gaps(cr_reader *reader, const cr_union *all, const cr_sheet *sheet, cr_column_run widened)
{
    const cr_column_run run = widened.count > 0 ? (cr_column_run){0} : cr_next_run(reader, sheet, 0);
    const bool is_log =
        cr_find_role(reader, sheet, CR_ROLE_ID) != CR_NONE && cr_find_role(reader, sheet, CR_ROLE_WHEN) != CR_NONE;
    size_t needed[CR_COUNT(needed_roles)];

    for (size_t i = 0; i < CR_COUNT(needed_roles); i++) {
        needed[i] = is_log && i >= 2 ? CR_NONE : cr_find_role(reader, sheet, needed_roles[i]);
    }
    for (size_t c = 0; c < all->column_count; c++) {
        const cr_shared_column *column = &all->columns[c];
        const char *name = column->heading.name;
        bool is_needed = all->headless || (!is_log && c - run.first < run.count);
        for (size_t i = is_log ? 0 : 2; i < CR_COUNT(needed); i++) {
            is_needed |= needed[i] == c;
        }
        if (column->gap == CR_NONE || c - widened.first < widened.count) {
            continue;
        }
        const cr_spot spot = {.column = name, .file = reader->parts.items[column->gap].name};
        if (is_needed) {
            return cr_refuse_at(reader, CR_MISSING_COLUMN, spot,
                                "there is no column '%.60s', as %.200s has; add it, or if it has another name, give %s",
                                name, reader->parts.items[column->first].name,
                                cr_suggest(reader, &cr_data_option_rename, "%s=%s", other_name(all, column), name));
        }
        cr_warn_about(&reader->warnings, CR_COLUMN_ABSENT, spot,
                      "%.200s has no column '%.60s', so its rows have gaps there; if it has another name, --rename it",
                      spot.file, name);
    }
    return CAPRECAP_OK;
}

caprecap_status cr_end_union(cr_reader *reader, cr_union *all, cr_sheet *sheet)
{
    cr_column_run widened = {0};

    reader->cells = all->cells;
    all->cells = (cr_cells){0};
    *sheet = (cr_sheet){.cells = &reader->cells,
                        .separator = all->separator,
                        .headless = all->headless,
                        .is_joined = true,
                        .column_count = all->column_count,
                        .columns = cr_alloc(&reader->arena, all->column_count + 1, sizeof(cr_heading)),
                        .row_count = reader->cells.row_count,
                        .rows = reader->cells.rows};
    size_t *owners = cr_alloc(&reader->arena, all->column_count + 1, sizeof *owners);
    if (reader->arena.failed) {
        return CAPRECAP_ERROR_MEMORY;
    }
    for (size_t c = 0; c < all->column_count; c++) {
        sheet->columns[c] = all->columns[c].heading;
    }
    gather_series(all, sheet);
    for (size_t c = 0; c < all->column_count; c++) {
        owners[c] = all->columns[c].gap == CR_NONE ? CR_NONE : all->columns[c].first;
    }
    if (all->name_place != CR_NONE) {
        owners[sheet->column_count] = CR_NONE;
        sheet->columns[sheet->column_count++] =
            (cr_heading){.name = "file", .place = all->name_place, .is_named = true};
    }
    const caprecap_status status = cr_widen(reader, sheet, owners, &widened);
    return status != CAPRECAP_OK ? status : check_gaps(reader, all, sheet, widened);
}
