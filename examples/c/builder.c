/* Feeds captures to the library one at a time, as from a tag reader or a database cursor, and walks a result's table.
 *
 * Each line of standard input is a tag and the occasion on which it was read: "A17 3".
 */
#include <caprecap/caprecap.h>
#include <stdio.h>

static void print_estimates(const caprecap_result *fit)
{
    const caprecap_table *table = caprecap_result_table(fit, "estimates");
    const char *const *name = caprecap_table_texts(table, "name");
    const char *const *reason = caprecap_table_texts(table, "reason");
    const double *estimate = caprecap_table_numbers(table, "estimate");
    const double *se = caprecap_table_numbers(table, "se");

    for (size_t row = 0; row < caprecap_table_row_count(table); row++) {
        if (reason[row] != NULL) {
            printf("%s: %s\n", name[row], reason[row]);
        } else {
            printf("%s = %.4g (SE %.3g)\n", name[row], estimate[row], se[row]);
        }
    }
    for (size_t i = 0; caprecap_result_warning(fit, i) != NULL; i++) {
        printf("warning: %s\n", caprecap_result_warning(fit, i));
    }
}

int main(void)
{
    char tag[64];
    char occasion[64];
    const char *const columns[] = {"id", "occasion"};
    const char *const cells[] = {tag, occasion};
    caprecap_builder *builder = NULL;
    caprecap_dataset *data = NULL;
    caprecap_result *fit = NULL;
    caprecap_error *error = NULL;

    caprecap_status status = caprecap_builder_new(2, columns, &builder, &error);
    while (status == CAPRECAP_OK && scanf("%63s %63s", tag, occasion) == 2) {
        status = caprecap_builder_add(builder, cells, &error);
    }
    if (status == CAPRECAP_OK) {
        status = caprecap_dataset_from_builder(builder, NULL, &data, &error);
    }
    if (status == CAPRECAP_OK) {
        status = caprecap_fit(data, "schnabel", NULL, &fit, &error);
    }
    if (status == CAPRECAP_OK) {
        print_estimates(fit);
    } else {
        fprintf(stderr, "%s\n", caprecap_error_message(error));
    }
    caprecap_error_free(error);
    caprecap_result_free(fit);
    caprecap_dataset_free(data);
    caprecap_builder_free(builder);
    return status != CAPRECAP_OK;
}
