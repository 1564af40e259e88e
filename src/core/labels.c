#include "core/labels.h"

/* The first rows of "captures" are those of one group, with every occasion in order. */
static size_t occasion_count(const caprecap_table *captures)
{
    const double *occasions = caprecap_table_numbers(captures, "occasion");
    size_t count = 0;

    while (occasions != NULL && count < captures->rows && occasions[count] == (double)(count + 1)) {
        count++;
    }
    return count;
}

static void label_table(caprecap_table *table, const char *const *labels, size_t count)
{
    const cr_column *column = cr_table_declare(table, "label", CAPRECAP_TYPE_TEXT);
    const double *occasions = caprecap_table_numbers(table, "occasion");

    for (size_t row = 0; column != NULL && column->texts != NULL && row < table->rows; row++) {
        if (column->texts[row] == NULL && occasions[row] >= 1 && occasions[row] <= (double)count) {
            column->texts[row] = labels[(size_t)occasions[row] - 1];
        }
    }
}

void cr_label_rows(caprecap_result *result)
{
    const caprecap_table *captures = caprecap_result_table(result, "captures");
    const char *const *labels = caprecap_table_texts(captures, "label");
    const size_t count = labels == NULL ? 0 : occasion_count(captures);

    for (size_t t = 1; count > 0 && labels[0] != NULL && t < result->table_count; t++) {
        caprecap_table *table = result->tables[t];
        if (table != captures && caprecap_table_column_type(table, "occasion") == CAPRECAP_TYPE_INTEGER) {
            label_table(table, labels, count);
        }
    }
}
