/* A table whose column `ch` holds each history as text, as RMark and marked take it. */
#include <string.h>

#include "data/read/forms.h"
#include "data/read/histories.h"
#include "data/read/ids.h"
#include "data/read/roles.h"
#include "data/read/states.h"
#include "data/read/values.h"

/* A spreadsheet keeps this many digits of a number. */
enum { KEPT_DIGITS = 15 };

typedef struct ch_column {
    const cr_sheet *sheet;
    size_t column;
    size_t occasions;
} ch_column;

static const char *history_of(const ch_column *ch, size_t row)
{
    const char *cell = cr_cell_text(ch->sheet, row, ch->column);
    return *cell == '\'' ? cell + 1 : cell;
}

static size_t length_of(const void *context, size_t row)
{
    return strlen(history_of(context, row));
}

static caprecap_status refuse_missing(cr_reader *reader, const ch_column *ch, size_t row)
{
    return cr_refuse_at(reader, CR_MISSING_VALUE, cr_cell_spot(ch->sheet, row, ch->column),
                        "the history is missing; write it, or remove the row");
}

static caprecap_status spell(cr_reader *reader, const cr_sheet *sheet, const void *context, size_t row, char *symbols)
{
    const ch_column *ch = context;
    const size_t length = length_of(ch, row);

    if (cr_is_missing(history_of(ch, row))) {
        return refuse_missing(reader, ch, row);
    }
    if (length > ch->occasions) {
        return cr_refuse_at(reader, CR_HISTORY_LENGTH, cr_cell_spot(sheet, row, ch->column),
                            "this history has %zu symbols, more than --ch-length %zu; correct the one or the other",
                            length, ch->occasions);
    }
    memset(symbols, '0', ch->occasions - length);
    memcpy(symbols + ch->occasions - length, history_of(ch, row), length);
    return CAPRECAP_OK;
}

/* The longest history, if the lengths are those of numbers that have lost their leading zeros; otherwise 0. */
static size_t length_before_stripping(const ch_column *ch, bool has_states)
{
    bool seen[KEPT_DIGITS + 1] = {false};
    size_t lengths = 0;
    size_t longest = 0;

    for (size_t r = 0; r < ch->sheet->row_count; r++) {
        const char *history = history_of(ch, r);
        const size_t length = strlen(history);
        if (length > KEPT_DIGITS || (history[0] == '0' && length > 1) || strchr(history, '.') != NULL ||
            (has_states && history[strspn(history, "0123456789")] != '\0')) {
            return 0;
        }
        lengths += length > 0 && !seen[length];
        seen[length] = true;
        longest = length > longest ? length : longest;
    }
    return lengths >= 3 ? longest : 0;
}

static caprecap_status settle_length(cr_reader *reader, bool lost_zeros, ch_column *ch)
{
    const bool given = cr_option_given(reader->options, &cr_data_option_ch_length);
    const size_t padded = given        ? (size_t)cr_option_number(reader->options, &cr_data_option_ch_length)
                          : lost_zeros ? length_before_stripping(ch, cr_keeps_states(reader))
                                       : 0;
    cr_repairs repairs = {0};
    caprecap_status status = CAPRECAP_OK;

    ch->occasions = padded > 0 ? padded : cr_commonest(reader, ch->sheet->row_count, length_of, ch);
    for (size_t r = 0; status == CAPRECAP_OK && r < ch->sheet->row_count; r++) {
        const size_t length = length_of(ch, r);
        if (length == ch->occasions) {
            continue;
        }
        if (padded == 0 && cr_is_missing(history_of(ch, r))) {
            status = cr_read_on(reader, refuse_missing(reader, ch, r));
        } else if (padded == 0) {
            status = cr_read_on(
                reader,
                cr_refuse_at(reader, CR_HISTORY_LENGTH, cr_cell_spot(ch->sheet, r, ch->column),
                             "the history '%.60s' has %zu symbols, and most have %zu; correct it, or if leading zeros "
                             "were lost, give the number of occasions with --ch-length",
                             history_of(ch, r), length, ch->occasions));
        } else {
            cr_note_repair(&repairs, cr_line(ch->sheet, r));
        }
    }
    cr_warn_of_repairs(
        reader, CR_HISTORY_PADDED, repairs, "a short history was padded with leading zeros to %zu occasions%s", padded,
        given ? "" : ", since a spreadsheet seems to have dropped them; if there were more, give --ch-length");
    return status;
}

caprecap_status cr_read_text_histories(cr_reader *reader, cr_sheet *sheet, size_t column, bool lost_zeros,
                                       cr_history_layout layout)
{
    ch_column ch = {.sheet = sheet, .column = column};

    sheet->columns[column].used = true;
    caprecap_status status = cr_check_digits_kept(reader, sheet, column, "history");
    if (status == CAPRECAP_OK) {
        status = settle_length(reader, lost_zeros, &ch);
    }
    layout.occasions = ch.occasions;
    layout.column = sheet->columns[column].name;
    layout.may_be_pairs = true;
    layout.spell = spell;
    layout.context = &ch;
    return status != CAPRECAP_OK ? status : cr_read_histories(reader, sheet, &layout);
}

/* Ids play no part here, but for what they give away. */
static caprecap_status check_ids(cr_reader *reader, cr_sheet *sheet)
{
    size_t id = CR_NONE;
    size_t earlier = 0;

    const caprecap_status status = cr_find_ids(reader, sheet, &id);
    if (status != CAPRECAP_OK || id == CR_NONE) {
        return status;
    }
    const size_t row = cr_first_repeated_id(reader, sheet, id, &earlier);
    sheet->columns[id].used = row == CR_NONE; /* A column "band" that repeats may be a colour, and so a covariate. */
    if (row != CR_NONE) {
        cr_warn_of_repairs(reader, CR_REPEATED_ID, (cr_repairs){1, cr_line(sheet, row), sheet->columns[id].name},
                           "the id '%.60s' is also in %s, and each row counts as another animal; if they are one, "
                           "merge the rows",
                           cr_cell_text(sheet, row, id), cr_line_name(reader, cr_line(sheet, earlier)).text);
    }
    return status;
}

caprecap_status cr_read_ch(cr_reader *reader, cr_sheet *sheet)
{
    cr_history_layout layout = {.form = "table of histories"};
    size_t column = 0;

    caprecap_status status = cr_require_role(reader, sheet, CR_ROLE_CH, &column);
    if (status == CAPRECAP_OK) {
        status = cr_take_role(reader, sheet, CR_ROLE_FREQ, &layout.first_freq);
        layout.freq_count = layout.first_freq != CR_NONE;
    }
    if (status == CAPRECAP_OK) {
        status = check_ids(reader, sheet);
    }
    return status != CAPRECAP_OK ? status : cr_read_text_histories(reader, sheet, column, true, layout);
}
