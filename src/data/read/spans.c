#include "data/read/spans.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "data/read/date.h"

void cr_note_day(cr_reader *reader, size_t occasion, double day)
{
    caprecap_dataset *data = reader->data;
    const cr_date date = cr_date_of_day((long)floor(day));
    char text[40];

    if (data->first_dates == NULL) {
        data->last_dates = cr_alloc(&data->arena, data->occasions, sizeof *data->last_dates);
        data->first_dates = cr_alloc(&data->arena, data->occasions, sizeof *data->first_dates);
    }
    if (data->arena.failed) {
        data->first_dates = NULL;
        return;
    }
    /* Dates in this form sort as text. */
    snprintf(text, sizeof text, "%04d-%02d-%02d", date.year, date.month, date.day);
    if (data->first_dates[occasion] == NULL || strcmp(text, data->first_dates[occasion]) < 0) {
        data->first_dates[occasion] = cr_string(&data->arena, text);
    }
    if (data->last_dates[occasion] == NULL || strcmp(text, data->last_dates[occasion]) > 0) {
        data->last_dates[occasion] = cr_string(&data->arena, text);
    }
}
