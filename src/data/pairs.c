#include "data/pairs.h"

const cr_history *cr_first_paired_death(const caprecap_dataset *data)
{
    const cr_history *first = NULL;

    if (data->coding != CR_CAPTURES || data->occasions % 2 == 1 || data->occasions < 6) {
        return NULL;
    }
    for (size_t i = 0; i < data->history_count; i++) {
        const cr_history *history = &data->histories[i];
        for (size_t c = 0; c < history->captures; c++) {
            const bool death = cr_captures(data, history)[c] % 2 == 1;
            if (death && (c == 0 || c + 1 < history->captures)) {
                return NULL;
            }
            first = first == NULL && death ? history : first;
        }
    }
    return first;
}
