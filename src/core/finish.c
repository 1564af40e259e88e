/* The last steps of every result. */
#include "core/diagnostics.h"
#include "core/error.h"
#include "core/labels.h"

caprecap_status cr_result_finish(caprecap_result *result, caprecap_status status, caprecap_result **out,
                                 caprecap_error **error)
{
    if (status == CAPRECAP_OK && result != NULL && !result->is_bare) {
        cr_label_rows(result);
        cr_list_warnings(result);
    }
    if (status == CAPRECAP_OK && (result == NULL || result->arena.failed)) {
        status = cr_fail_memory(error);
    }
    if (status != CAPRECAP_OK) {
        caprecap_result_free(result);
        result = NULL;
    }
    *out = result;
    return status;
}
