/* The options that say how to read, arrange and write data. */
#ifndef CR_DATA_OPTIONS_H
#define CR_DATA_OPTIONS_H

#include "core/option.h"

extern const cr_option cr_data_option_intervals;
extern const cr_option cr_data_option_occasions;
extern const cr_option cr_data_option_group_by;
extern const cr_option cr_data_option_occasion_covariate;
extern const cr_option cr_data_option_occasion_labels;
extern const cr_option cr_data_option_levels;
extern const cr_option cr_data_option_groups;
extern const cr_option cr_data_option_covariates;
extern const cr_option cr_data_option_factors;
extern const cr_option cr_data_option_from;
extern const cr_option cr_data_option_states;
extern const cr_option cr_data_option_state_column;
extern const cr_option cr_data_option_coding;
extern const cr_option cr_data_option_sheet;
extern const cr_option cr_data_option_rename;
extern const cr_option cr_data_option_where;
extern const cr_option cr_data_option_columns;
extern const cr_option cr_data_option_ch_length;
extern const cr_option cr_data_option_id;
extern const cr_option cr_data_option_when;
extern const cr_option cr_data_option_by;
extern const cr_option cr_data_option_date_order;
extern const cr_option cr_data_option_occasion_order;
extern const cr_option cr_data_option_dead;
extern const cr_option cr_data_option_found_dead;
extern const cr_option cr_data_option_year_start;
extern const cr_option cr_data_option_day_start;
extern const cr_option cr_data_option_occasion_gap;
extern const cr_option cr_data_option_unmarked;
extern const cr_option cr_data_option_ids;
extern const cr_option cr_data_option_after_death;
extern const cr_option cr_data_option_has_mark;
extern const cr_option cr_data_option_to;

extern const cr_option *const cr_data_options[];
extern const cr_option *const cr_arrange_options[]; /* Those of them that do not concern a file. */
extern const cr_option *const cr_convert_options[];

#endif
