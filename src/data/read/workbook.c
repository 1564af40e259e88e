#include "data/read/workbook.h"

#include <string.h>

#include "core/words.h"
#include "data/read/header.h"
#include "data/read/weigh.h"
#include "data/read/xlsx.h"

bool cr_is_workbook(const cr_text *bytes)
{
    return bytes->length >= 4 && memcmp(bytes->bytes, "PK\x03\x04", 4) == 0;
}

caprecap_status cr_refuse_sheet_option(cr_reader *reader)
{
    return cr_option_given(reader->options, &cr_data_option_sheet)
               ? cr_refuse(reader, CR_OPTION_MISMATCH, 0, "--sheet applies only to an .xlsx workbook; leave it out")
               : CAPRECAP_OK;
}

#ifdef CR_HAVE_XLSX

typedef struct chosen_sheet {
    size_t index;
    cr_sheet_notes notes;
} chosen_sheet;

static const char *list_sheets(cr_reader *reader, const cr_workbook *book)
{
    enum { MOST_LISTED = 20 };
    cr_text list = {0};

    for (size_t i = 0; i < MOST_LISTED && cr_workbook_sheet_name(book, i) != NULL; i++) {
        cr_text_printf(&list, "%s'%.40s'%s", i > 0 ? ", " : "", cr_workbook_sheet_name(book, i),
                       cr_workbook_hides(book, i) ? " (hidden)" : "");
    }
    const char *kept = cr_keep_text(&reader->arena, &list);
    return kept == NULL ? "" : kept;
}

static size_t find_sheet(const cr_workbook *book, const char *wanted)
{
    for (int loose = 0; loose < 2; loose++) {
        const char *name = NULL;
        for (size_t i = 0; (name = cr_workbook_sheet_name(book, i)) != NULL; i++) {
            if (loose ? cr_same_header(name, wanted) : cr_same(name, wanted)) {
                return i;
            }
        }
    }
    return CR_NONE;
}

static caprecap_status read_named(cr_reader *reader, cr_workbook *book, size_t nth, size_t *count, chosen_sheet *chosen)
{
    const char *wanted = cr_option_text(reader->options, &cr_data_option_sheet);
    const cr_list names = cr_split(&reader->arena, wanted, find_sheet(book, wanted) == CR_NONE ? "," : "");

    if (nth >= names.count) {
        return cr_reader_out_of_memory(reader);
    }
    *count = names.count;
    chosen->index = find_sheet(book, names.count == 1 ? wanted : names.items[nth]);
    return chosen->index != CR_NONE
               ? cr_workbook_read(book, chosen->index, &reader->cells, &chosen->notes)
               : cr_refuse(reader, CR_UNKNOWN_SHEET, 0, "there is no sheet '%.60s'; give --sheet with one of %s",
                           names.items[nth], list_sheets(reader, book));
}

static bool is_recognised(cr_reader *reader, const cr_cells *cells)
{
    const cr_form form = cr_find_header(reader, cells, CR_NOT_SPLIT).form;
    const cr_form given = cr_form_given(reader);

    return form != CR_FORM_UNKNOWN && (given == CR_FORM_UNKNOWN || given == form);
}

/* What is known of the sheets that were looked at. The best has its cells in reader->cells. */
typedef struct sheet_survey {
    chosen_sheet best;
    int best_rank;
    size_t filled;
    size_t rival;     /* The first other that is as good; CR_NONE if there is none. */
    size_t hidden;    /* A hidden one with data in a known form. */
    size_t longest;   /* The visible one with the most rows, */
    size_t most_rows; /* and their number. */
    cr_text equals;   /* The names of the best and its rivals, as --sheet takes them. */
} sheet_survey;

enum { RANK_EMPTY, RANK_HIDDEN, RANK_VISIBLE, RANK_HIDDEN_DATA, RANK_VISIBLE_DATA };

static caprecap_status survey_sheet(cr_reader *reader, cr_workbook *book, size_t index, sheet_survey *survey)
{
    const bool hidden = cr_workbook_hides(book, index);
    chosen_sheet sheet = {.index = index};
    cr_cells cells = {0};

    const caprecap_status status = cr_workbook_read(book, index, &cells, &sheet.notes);
    const int rank = status != CAPRECAP_OK || cells.row_count == 0 ? RANK_EMPTY
                     : is_recognised(reader, &cells)               ? (hidden ? RANK_HIDDEN_DATA : RANK_VISIBLE_DATA)
                                                                   : (hidden ? RANK_HIDDEN : RANK_VISIBLE);
    survey->filled += rank != RANK_EMPTY;
    survey->hidden = rank == RANK_HIDDEN_DATA ? index : survey->hidden;
    if (!hidden && cells.row_count > survey->most_rows) {
        survey->longest = index;
        survey->most_rows = cells.row_count;
    }
    if (rank > survey->best_rank) {
        cr_cells_free(&reader->cells);
        reader->cells = cells;
        survey->best = sheet;
        survey->best_rank = rank;
        survey->rival = CR_NONE;
        survey->equals.length = 0;
    } else {
        survey->rival = rank == survey->best_rank && survey->rival == CR_NONE ? index : survey->rival;
        cr_cells_free(&cells);
    }
    if (rank == survey->best_rank) {
        cr_text_printf(&survey->equals, "%s%s", survey->equals.length > 0 ? "," : "",
                       cr_workbook_sheet_name(book, index));
    }
    return status;
}

static const char *suggest_sheet(cr_reader *reader, const cr_workbook *book, size_t index)
{
    return cr_suggest(reader, &cr_data_option_sheet, "%s", cr_workbook_sheet_name(book, index));
}

/* A sheet that is the only one with any cells is taken as it is, since its own refusal says more. */
static caprecap_status judge_choice(cr_reader *reader, const cr_workbook *book, const sheet_survey *survey)
{
    const size_t best = survey->best.index;
    const char *name = cr_workbook_sheet_name(book, best);

    if (survey->best_rank == RANK_EMPTY) {
        return cr_refuse(reader, CR_NO_DATA, 0,
                         "the workbook is empty; give a sheet with a header and at least one row");
    }
    if (survey->rival != CR_NONE && survey->best_rank >= RANK_HIDDEN_DATA) {
        return cr_refuse(reader, CR_UNKNOWN_SHEET, 0,
                         "both the sheets '%.60s' and '%.60s' hold data; choose one, as with %s, or read all as one "
                         "study with %s",
                         name, cr_workbook_sheet_name(book, survey->rival), suggest_sheet(reader, book, best),
                         cr_suggest(reader, &cr_data_option_sheet, "%s", cr_text_string(&survey->equals)));
    }
    if (survey->best_rank < RANK_HIDDEN_DATA && survey->filled > 1) {
        return cr_refuse(reader, CR_UNKNOWN_SHEET, 0,
                         "no sheet has data in a form that can be told; give --sheet with one of %s",
                         list_sheets(reader, book));
    }
    if (survey->best_rank == RANK_HIDDEN_DATA && 2 * survey->most_rows >= reader->cells.row_count) {
        return cr_refuse(reader, CR_UNKNOWN_SHEET, 0,
                         "only the hidden sheet '%.60s' has data in a form that can be told, but '%.60s' may hold the "
                         "present ones; give %s or %s",
                         name, cr_workbook_sheet_name(book, survey->longest),
                         suggest_sheet(reader, book, survey->longest), suggest_sheet(reader, book, best));
    }
    const size_t other = survey->most_rows > 2 * reader->cells.row_count ? survey->longest : survey->hidden;
    if (other == best) {
        cr_warn(&reader->warnings, CR_SHEET_SKIPPED,
                "the sheet '%.60s' was read, though it is hidden; if it is the right one, give %s", name,
                suggest_sheet(reader, book, best));
    } else if (other != CR_NONE) {
        cr_warn(&reader->warnings, CR_SHEET_SKIPPED,
                "the sheet '%.60s' was read, and not the %s sheet '%.60s'; for that, give %s", name,
                other == survey->hidden ? "hidden" : "much longer", cr_workbook_sheet_name(book, other),
                suggest_sheet(reader, book, other));
    }
    return CAPRECAP_OK;
}

static caprecap_status read_recognised(cr_reader *reader, cr_workbook *book, chosen_sheet *chosen)
{
    sheet_survey survey = {.rival = CR_NONE, .hidden = CR_NONE};
    caprecap_status status = CAPRECAP_OK;

    for (size_t i = 0; status == CAPRECAP_OK && cr_workbook_sheet_name(book, i) != NULL; i++) {
        status = survey_sheet(reader, book, i, &survey);
    }
    status = status != CAPRECAP_OK ? status : judge_choice(reader, book, &survey);
    *chosen = survey.best;
    reader->arena.failed |= survey.equals.failed;
    cr_text_free(&survey.equals);
    return status;
}

static void warn_of_notes(cr_reader *reader, const cr_sheet_notes *notes)
{
    cr_warn_of_repairs(reader, CR_UNCOMPUTED_FORMULA, notes->uncomputed,
                       "a formula was never calculated, so its cell is empty or 0; open the workbook in a spreadsheet, "
                       "and save it");
    cr_warn_of_repairs(reader, CR_SHEET_LAYOUT, notes->hidden,
                       "a hidden row was read like the others; to leave rows out, give --where");
    cr_warn_of_repairs(reader, CR_SHEET_LAYOUT, notes->merged, "a merged cell gave its value to each of its rows");
    if (notes->uncomputed.count > 0) {
        reader->aside = "; the sheet also has formulas that were never calculated, so first open it in a spreadsheet, "
                        "and save it";
    }
}

caprecap_status cr_load_sheet(cr_reader *reader, const cr_text *bytes, size_t nth, size_t *count)
{
    cr_workbook *book = NULL;
    chosen_sheet chosen = {0};

    *count = 1;
    reader->line_word = "row";
    caprecap_status status = cr_workbook_open(reader, bytes, &book);
    if (status == CAPRECAP_OK) {
        status = cr_option_given(reader->options, &cr_data_option_sheet) ? read_named(reader, book, nth, count, &chosen)
                                                                         : read_recognised(reader, book, &chosen);
    }
    if (status == CAPRECAP_OK) {
        reader->sheet = cr_workbook_sheet_name(book, chosen.index);
        warn_of_notes(reader, &chosen.notes);
    }
    cr_workbook_close(book);
    return status;
}

#else

caprecap_status cr_load_sheet(cr_reader *reader, const cr_text *bytes, size_t nth, size_t *count)
{
    (void)bytes, (void)nth;
    *count = 0;
    return cr_refuse(reader, CR_UNSUPPORTED_FILE, 0,
                     "this is a workbook or another zip archive, and this copy of libcaprecap was built "
                     "without .xlsx; save the sheet as CSV, or build with libzip and expat (-Dxlsx=enabled)");
}

#endif
