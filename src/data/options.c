#include "data/options.h"

#include "data/dataset.h"

const cr_option cr_data_option_intervals = {
    .name = "intervals",
    .type = CR_OPTION_TEXT,
    .value = "T1,T2,...",
    .help = "the time from each occasion to the next, counting occasions as the file does",
};

const cr_option cr_data_option_occasions = {
    .name = "occasions",
    .type = CR_OPTION_TEXT,
    .value = "I,J,...",
    .help = "use only these occasions, such as 1,2 or 3:7; of a summary table, the first so many",
};

const cr_option cr_data_option_group_by = {
    .name = "group-by",
    .type = CR_OPTION_TEXT,
    .value = "COL,...",
    .help = "make a group of each value of this column",
};

const cr_option cr_data_option_occasion_covariate = {
    .name = "occasion-covariate",
    .type = CR_OPTION_TEXT,
    .value = "NAME=V1,V2,...",
    .repeatable = true,
    .help = "a covariate with a value for each occasion, or for each interval",
};

const cr_option cr_data_option_occasion_labels = {
    .name = "occasion-labels",
    .type = CR_OPTION_TEXT,
    .value = "A,B,...",
    .help = "a name for each occasion, or a range of them such as 1981:1987",
};

const cr_option cr_data_option_levels = {
    .name = "levels",
    .type = CR_OPTION_TEXT,
    .value = "COL=A,B,...",
    .repeatable = true,
    .help = "every value of a column, or of 'group', in order; the first is the reference",
};

const cr_option cr_data_option_groups = {
    .name = "groups",
    .type = CR_OPTION_TEXT,
    .value = "NAME,...",
    .help = "names for the frequency columns of an .inp or headed file",
};

const cr_option cr_data_option_covariates = {
    .name = "covariates",
    .type = CR_OPTION_TEXT,
    .value = "NAME,...",
    .help = "names for the covariate columns of an .inp file",
};

const cr_option cr_data_option_factors = {
    .name = "factors",
    .type = CR_OPTION_TEXT,
    .value = "COL,...",
    .repeatable = true,
    .help = "read these columns as labels, even if they hold numbers",
};

const cr_option cr_data_option_from = {
    .name = "from",
    .type = CR_OPTION_CHOICE,
    .value = "inp|headed|ch|wide|log|m-array|batch|tally|passes|recoveries|nests",
    .help = "the form of the data; by default it is told from the content",
};

const cr_option cr_data_option_states = {
    .name = "states",
    .type = CR_OPTION_TEXT,
    .value = "A,B,...",
    .help = "the states in order, also those never seen; or 'pool', to read every state as a plain capture",
};

const cr_option cr_data_option_state_column = {
    .name = "state-column",
    .type = CR_OPTION_TEXT,
    .value = "COL",
    .help = "the column of a capture log that gives the state; by default 'state', where states are read",
};

const cr_option cr_data_option_coding = {
    .name = "coding",
    .type = CR_OPTION_CHOICE,
    .value = "states|detect|ldld|tags",
    .help =
        "read histories as states, as live-dead pairs or as tags (2, L, R or 1); a method implies its own. 'detect' "
        "takes one only where the histories plainly hold it, and describe and gof-open imply it",
};

const cr_option cr_data_option_sheet = {
    .name = "sheet",
    .type = CR_OPTION_TEXT,
    .value = "NAME",
    .help = "a workbook's sheet, or a list to join; by default the only one that holds data",
};

const cr_option cr_data_option_rename = {
    .name = "rename",
    .type = CR_OPTION_TEXT,
    .value = "OLD=NEW,...",
    .repeatable = true,
    .help = "rename columns before anything else",
};

const cr_option cr_data_option_where = {
    .name = "where",
    .type = CR_OPTION_TEXT,
    .value = "COL=VALUE",
    .repeatable = true,
    .help = "keep only the rows with this value; also COL!=VALUE, and COL>V, >=, < and <= for numbers",
};

const cr_option cr_data_option_columns = {
    .name = "columns",
    .type = CR_OPTION_TEXT,
    .value = "FIRST:LAST",
    .help = "the occasion columns of a wide table or a sheet of passes",
};

const cr_option cr_data_option_ch_length = {
    .name = "ch-length",
    .type = CR_OPTION_INTEGER,
    .value = "K",
    .least = 2,
    .most = CR_MOST_OCCASIONS,
    .help = "pad histories with leading zeros to this length",
};

const cr_option cr_data_option_id = {
    .name = "id",
    .type = CR_OPTION_TEXT,
    .value = "COL",
    .help = "the column that names the animal, by header or by number",
};

const cr_option cr_data_option_when = {
    .name = "when",
    .type = CR_OPTION_TEXT,
    .value = "COL",
    .help = "the column of a capture log that gives the date or the occasion, or YEAR,MONTH,DAY",
};

const cr_option cr_data_option_by = {
    .name = "by",
    .type = CR_OPTION_CHOICE,
    .value = "day|month|year|week",
    .help = "make an occasion of each calendar day, week, month or year; rates are per that unit",
};

const cr_option cr_data_option_date_order = {
    .name = "date-order",
    .type = CR_OPTION_CHOICE,
    .value = "dmy|mdy|ymd|serial",
    .help = "how to read a date such as 03/04/21 or 30421; serial is a spreadsheet's count of days",
};

const cr_option cr_data_option_occasion_order = {
    .name = "occasion-order",
    .type = CR_OPTION_TEXT,
    .value = "A,B,...",
    .help = "the label of every occasion of a capture log or a wide table, in order",
};

const cr_option cr_data_option_dead = {
    .name = "dead",
    .type = CR_OPTION_TEXT,
    .value = "COL[=V1,V2]",
    .help = "the column, and its values, that mark an animal as not released",
};

const cr_option cr_data_option_found_dead = {
    .name = "found-dead",
    .type = CR_OPTION_TEXT,
    .value = "COL[=V1,V2]",
    .help = "the column of a capture log, and its values, that mark an animal as found dead after that occasion",
};

const cr_option cr_data_option_year_start = {
    .name = "year-start",
    .type = CR_OPTION_INTEGER,
    .value = "MONTH",
    .least = 1,
    .most = 12,
    .help = "with --by year, the month in which a year begins",
};

const cr_option cr_data_option_day_start = {
    .name = "day-start",
    .type = CR_OPTION_INTEGER,
    .value = "HOUR",
    .least = 0,
    .most = 23,
    .help = "the hour at which a day begins; 12 keeps each night whole",
};

const cr_option cr_data_option_occasion_gap = {
    .name = "occasion-gap",
    .type = CR_OPTION_INTEGER,
    .value = "DAYS",
    .least = 0,
    .most = 10000,
    .help = "with --by day, an occasion ends when more days than this pass without a row",
};

const cr_option cr_data_option_unmarked = {
    .name = "unmarked",
    .type = CR_OPTION_TEXT,
    .value = "V1,V2",
    .help = "the ids of animals that went back without a mark; an empty value is an empty cell",
};

const cr_option cr_data_option_ids = {
    .name = "ids",
    .type = CR_OPTION_CHOICE,
    .value = "text|loose",
    .help = "take ids as they stand, or without regard to case, blanks and leading zeros",
};

const cr_option cr_data_option_after_death = {
    .name = "after-death",
    .type = CR_OPTION_CHOICE,
    .value = "new|drop",
    .help = "a capture after a death is of a new animal with that tag, or is left out",
};

const cr_option cr_data_option_has_mark = {
    .name = "has-mark",
    .type = CR_OPTION_TEXT,
    .value = "COL[=V1,V2]",
    .help = "in a log without ids, the column, and its values, that say that an animal had a mark",
};

const cr_option cr_data_option_to = {
    .name = "to",
    .type = CR_OPTION_CHOICE,
    .value = "ch|inp|m-array|batch|tally|animals|recoveries|nests",
    .help = "the form to write; by default ch for histories, and for other data their own",
};

const cr_option *const cr_data_options[] = {
    &cr_data_option_intervals,
    &cr_data_option_occasions,
    &cr_data_option_group_by,
    &cr_data_option_occasion_covariate,
    &cr_data_option_groups,
    &cr_data_option_covariates,
    &cr_data_option_factors,
    &cr_data_option_from,
    &cr_data_option_states,
    &cr_data_option_sheet,
    &cr_data_option_rename,
    &cr_data_option_where,
    &cr_data_option_columns,
    &cr_data_option_ch_length,
    &cr_data_option_id,
    &cr_data_option_when,
    &cr_data_option_by,
    &cr_data_option_date_order,
    &cr_data_option_occasion_order,
    &cr_data_option_dead,
    &cr_data_option_state_column,
    &cr_data_option_coding,
    &cr_data_option_occasion_labels,
    &cr_data_option_levels,
    &cr_data_option_year_start,
    &cr_data_option_day_start,
    &cr_data_option_occasion_gap,
    &cr_data_option_unmarked,
    &cr_data_option_ids,
    &cr_data_option_after_death,
    &cr_data_option_has_mark,
    &cr_data_option_found_dead,
    NULL,
};

const cr_option *const cr_arrange_options[] = {
    &cr_data_option_intervals,
    &cr_data_option_occasions,
    &cr_data_option_group_by,
    &cr_data_option_occasion_covariate,
    &cr_data_option_occasion_labels,
    &cr_data_option_levels,
    NULL,
};

const cr_option *const cr_convert_options[] = {&cr_data_option_to, NULL};

int caprecap_is_data_option(const char *name)
{
    return name != NULL && cr_option_find(cr_data_options, name) != NULL;
}
