#include "data/write/writer.h"

#include <math.h>
#include <string.h>

#include "data/options.h"
#include "data/pairs.h"

void cr_require_option(cr_writer *writer, const cr_option *option, cr_text *value)
{
    cr_setting_write(&(cr_setting){option->name, cr_text_string(value)}, &writer->options);
    writer->options.failed |= value->failed;
    cr_text_free(value);
}

void cr_require_intervals(cr_writer *writer)
{
    const caprecap_dataset *data = writer->data;
    cr_text intervals = {0};

    if (cr_has_equal_intervals(data) && cr_interval(data, 0) == 1) {
        return;
    }
    for (size_t j = 0; j + 1 < data->occasions; j++) {
        /* Fewer digits than a double has, since a difference of times carries their rounding. */
        cr_text_printf(&intervals, "%s%s", j > 0 ? "," : "", cr_significant(cr_interval(data, j), 12).text);
    }
    cr_require_option(writer, &cr_data_option_intervals, &intervals);
}

void cr_require_form(cr_writer *writer, const char *form)
{
    if (cr_first_paired_death(writer->data) != NULL) {
        cr_setting_write(&(cr_setting){cr_data_option_from.name, form}, &writer->options);
    }
}

void cr_require_factor(cr_writer *writer, const cr_covariate *covariate, const char *name)
{
    bool seems_numeric = covariate->levels != NULL && name != NULL;

    for (size_t i = 0; seems_numeric && i < covariate->count; i++) {
        double number = 0;
        seems_numeric =
            isnan(covariate->values[i]) || cr_parse_number(covariate->levels[(size_t)covariate->values[i]], &number);
    }
    if (seems_numeric) {
        cr_setting_write(&(cr_setting){cr_data_option_factors.name, name}, &writer->options);
    }
}

void cr_write_history(cr_writer *writer, const cr_history *history)
{
    const caprecap_dataset *data = writer->data;
    char symbols[CR_MOST_OCCASIONS];

    memset(symbols, '0', data->occasions);
    for (size_t c = 0; c < history->captures; c++) {
        symbols[cr_captures(data, history)[c]] = '1';
    }
    for (size_t d = 0; d < history->dots; d++) {
        symbols[cr_dots(data, history)[d]] = '.';
    }
    cr_text_add_bytes(&writer->text, symbols, data->occasions);
}

const char *cr_covariate_text(const cr_covariate *covariate, size_t index, cr_digits *digits)
{
    const double value = covariate->values[index];

    if (isnan(value)) {
        return NULL;
    }
    if (covariate->levels != NULL) {
        return covariate->levels[(size_t)value];
    }
    *digits = cr_exact(value);
    return digits->text;
}
