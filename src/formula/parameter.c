#include "formula/parameter.h"

#include <stdio.h>

static cr_labels states_of(const caprecap_dataset *data, const cr_parameter_spec *spec)
{
    return spec != NULL && spec->states.count > 0 ? spec->states : (cr_labels){data->event_count, data->event_labels};
}

size_t cr_key_count(const caprecap_dataset *data, const cr_parameter_spec *spec, cr_key key)
{
    switch (key) {
    case CR_GROUP:
        return data->groups;
    case CR_CLASS:
        return CR_CLASSES;
    case CR_STATE:
    case CR_TO:
        return states_of(data, spec).count;
    case CR_COHORT:
    case CR_OCCASION:
        return data->occasions;
    case CR_CAUGHT:
        return 2;
    default:
        return 1;
    }
}

const char *cr_key_label(const caprecap_dataset *data, const cr_parameter_spec *spec, cr_key key, size_t value)
{
    if (key == CR_CLASS) {
        return value == CR_LOW ? "low" : "high";
    }
    return key == CR_GROUP ? cr_group_name(data, value) : states_of(data, spec).items[value];
}

bool cr_has_entry(const cr_parameter_spec *spec, size_t parameter, size_t state, size_t to)
{
    const size_t end = state == CR_NONE ? spec->states.count : state + 1;

    for (size_t row = state == CR_NONE ? 0 : state; spec->rows != NULL && row < end; row++) {
        for (size_t i = 0; i < spec->rows[row].count; i++) {
            const cr_category *entry = &spec->rows[row].items[i];
            if (entry->parameter == parameter && (to == CR_NONE || entry->to == to)) {
                return true;
            }
        }
    }
    return spec->rows == NULL;
}

cr_place cr_formula_source(const cr_parameter_spec *spec)
{
    cr_place place = {""};

    snprintf(place.text, sizeof place.text, "%s%s", spec->source != NULL ? "" : "--",
             spec->source != NULL ? spec->source : spec->name);
    return place;
}

cr_row_keys cr_keys_at(const caprecap_dataset *data, const cr_parameter_spec *spec, const cr_site *site, unsigned keys)
{
    cr_row_keys shown = cr_no_keys();

    for (cr_key key = 0; key < CR_ROW_KEYS; key++) {
        if ((keys >> key & 1) != 0 && key < CR_TEXT_KEYS) {
            shown.text[key] = cr_key_label(data, spec, key, site->at[key]);
        } else if ((keys >> key & 1) != 0) {
            shown.number[key] = (double)site->at[key] + 1;
        }
    }
    return shown;
}
