#include "formula/parameter.h"

size_t cr_key_count(const caprecap_dataset *data, cr_key key)
{
    switch (key) {
    case CR_GROUP:
        return data->groups;
    case CR_STATE:
    case CR_TO:
        return data->event_count;
    case CR_COHORT:
    case CR_OCCASION:
        return data->occasions;
    case CR_CAUGHT:
        return 2;
    default:
        return 1;
    }
}

const char *cr_key_label(const caprecap_dataset *data, cr_key key, size_t value)
{
    return key == CR_GROUP ? cr_group_name(data, value) : data->event_labels[value];
}

cr_row_keys cr_keys_at(const caprecap_dataset *data, const cr_site *site, unsigned keys)
{
    cr_row_keys shown = cr_no_keys();

    for (cr_key key = 0; key < CR_ROW_KEYS; key++) {
        if ((keys >> key & 1) != 0 && key < CR_TEXT_KEYS) {
            shown.text[key] = cr_key_label(data, key, site->at[key]);
        } else if ((keys >> key & 1) != 0) {
            shown.number[key] = (double)site->at[key] + 1;
        }
    }
    return shown;
}
