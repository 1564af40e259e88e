#include "data/read/filter.h"

#include "core/words.h"
#include "data/read/roles.h"
#include "data/read/where.h"

static cr_sheet with_own_headings(cr_reader *reader, const cr_sheet *sheet)
{
    cr_sheet copy = *sheet;

    copy.columns = cr_copy(&reader->arena, sheet->columns, sheet->column_count, sizeof *sheet->columns);
    return copy;
}

/* Looks for the old name in `before`, so that two columns can swap their names. */
static caprecap_status rename_column(cr_reader *reader, const cr_sheet *before, const char *pair, bool may_lack,
                                     cr_sheet *sheet)
{
    const cr_list names = cr_split(&reader->arena, pair, "=");
    size_t column = 0;

    if (names.count != 2 || *names.items[1] == '\0') {
        return cr_fail(&reader->error, CR_BAD_OPTION, "--rename cannot be '%.60s'; write OLD=NEW", pair);
    }
    if (may_lack && cr_find_column(before, names.items[0]) == CR_NONE) {
        return CAPRECAP_OK;
    }
    const caprecap_status status = cr_named_column(reader, before, &cr_data_option_rename, names.items[0], &column);
    if (status == CAPRECAP_OK) {
        sheet->columns[column].name = names.items[1];
        sheet->columns[column].is_named = true;
    }
    return status;
}

static caprecap_status rename_columns(cr_reader *reader, bool may_lack, cr_sheet *sheet)
{
    caprecap_status status = CAPRECAP_OK;
    const char *value = NULL;

    for (size_t n = 0;
         status == CAPRECAP_OK && (value = cr_option_nth(reader->options, &cr_data_option_rename, n)) != NULL; n++) {
        const cr_list pairs = cr_split(&reader->arena, value, ",");
        const cr_sheet before = with_own_headings(reader, sheet);
        status = reader->arena.failed ? CAPRECAP_ERROR_MEMORY : CAPRECAP_OK;
        for (size_t i = 0; i < pairs.count && status == CAPRECAP_OK; i++) {
            status = rename_column(reader, &before, pairs.items[i], may_lack, sheet);
        }
    }
    return status;
}

caprecap_status cr_apply_rename(cr_reader *reader, cr_sheet *sheet)
{
    return sheet->is_joined ? CAPRECAP_OK : rename_columns(reader, false, sheet);
}

caprecap_status cr_rename_present(cr_reader *reader, cr_sheet *sheet)
{
    return rename_columns(reader, true, sheet);
}

/* A binding names a data frame's factors as they were `before` any --rename. */
static caprecap_status mark_factors(cr_reader *reader, const cr_sheet *before, const char *value, cr_sheet *sheet)
{
    const bool one_name = cr_find_column(sheet, value) != CR_NONE || cr_find_column(before, value) != CR_NONE;
    const cr_list names = cr_split(&reader->arena, value, one_name ? "" : ",");

    for (size_t i = 0; i < names.count; i++) {
        const char *name = names.items[i];
        const bool renamed = cr_find_column(sheet, name) == CR_NONE && cr_find_column(before, name) != CR_NONE;
        size_t column = 0;
        const caprecap_status status =
            cr_named_column(reader, renamed ? before : sheet, &cr_data_option_factors, name, &column);
        if (status != CAPRECAP_OK) {
            return status;
        }
        sheet->columns[column].is_text = true;
    }
    return CAPRECAP_OK;
}

static caprecap_status apply_where(cr_reader *reader, cr_sheet *sheet)
{
    caprecap_status status = CAPRECAP_OK;
    const char *condition = NULL;

    for (size_t n = 0;
         status == CAPRECAP_OK && (condition = cr_option_nth(reader->options, &cr_data_option_where, n)) != NULL; n++) {
        status = cr_keep_rows(reader, sheet, condition);
    }
    return status;
}

caprecap_status cr_apply_filters(cr_reader *reader, cr_sheet *sheet)
{
    const cr_sheet before = with_own_headings(reader, sheet);
    caprecap_status status = reader->arena.failed ? CAPRECAP_ERROR_MEMORY : cr_apply_rename(reader, sheet);
    const char *value = NULL;

    for (size_t n = 0;
         status == CAPRECAP_OK && (value = cr_option_nth(reader->options, &cr_data_option_factors, n)) != NULL; n++) {
        status = mark_factors(reader, &before, value, sheet);
    }
    return status != CAPRECAP_OK ? status : apply_where(reader, sheet);
}
