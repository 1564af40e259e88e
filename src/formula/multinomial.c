#include "formula/multinomial.h"

#include <math.h>
#include <string.h>

#include "core/number.h"

/* Shares that are typed with six decimals add up to 1 within this. */
static const double SLACK = 1e-6;

typedef struct division {
    size_t reference; /* The category with eta = 0; CR_NONE if there is none. */
    bool frees_reference;
} division;

/* One value for all, as in "pent=0", spares the reference. */
static division divide(const cr_design *design, const cr_parameter *parameter, cr_site site)
{
    const cr_key key = parameter->spec->sums_over;
    const size_t count = cr_key_count(design->job->data, parameter->spec, key);
    division parts = {.reference = key == CR_TO ? site.state : 0};
    size_t first_free = CR_NONE;
    double fixed_sum = 0;
    bool alike = true;

    site.at[key] = parts.reference;
    const double own = cr_fixed_value(parameter->fixes, &site);
    for (site.at[key] = 0; site.at[key] < count; site.at[key]++) {
        const double fixed = cr_fixed_value(parameter->fixes, &site);
        first_free = isnan(fixed) && first_free == CR_NONE ? site.at[key] : first_free;
        fixed_sum += isnan(fixed) ? 0 : fixed;
        alike &= fixed == own;
    }
    if (alike && fabs(fixed_sum - 1) > SLACK) {
        return (division){parts.reference, true};
    }
    parts.reference = isnan(own) ? parts.reference : key == CR_TO ? first_free : CR_NONE;
    return parts;
}

/* A category, while the cells are found. */
typedef struct share {
    size_t parameter;
    double fixed; /* NaN if it is free. */
    bool is_reference;
} share;

/* The first cell of the set whose weights are in the key, after the remainder and the parameter. */
static cr_cell_id find_set(cr_design *design, const double *key, size_t count)
{
    cr_arena *arena = design->job->arena;
    const size_t known = design->set_keys.count;
    const size_t set = cr_index_add(&design->set_keys, key, (count + 2) * sizeof *key);

    if (set == known && cr_design_status(design) == CAPRECAP_OK &&
        cr_grow(arena, &design->sets, &design->set_capacity, set + 1, sizeof *design->sets)) {
        design->sets[set] = (cr_set){(cr_cell_id)design->cell_count, (uint32_t)count, key[0]};
        for (size_t i = 0; i < count; i++) {
            const cr_cell_id weight = (cr_cell_id)key[i + 2];
            cr_share_cell(design, weight == CR_NO_CELL ? (size_t)key[1] : design->cells[weight].parameter, weight, set,
                          i);
        }
    }
    return cr_design_status(design) == CAPRECAP_OK ? design->sets[set].first : CR_NO_CELL;
}

/* Until it returns, a cell holds its category's weight, or CR_NO_CELL. `key` has room for two more than there are. */
static void share_out(cr_design *design, size_t index, const share *shares, size_t count, double *key,
                      cr_cell_id *cells)
{
    size_t free_count = 0;
    double fixed_sum = 0;

    for (size_t i = 0; i < count; i++) {
        if (isnan(shares[i].fixed)) {
            key[2 + free_count++] = cells[i];
        } else {
            fixed_sum += shares[i].fixed;
        }
    }
    const double remainder = fmax(1 - fixed_sum, 0);
    if (cr_design_status(design) == CAPRECAP_OK && (fixed_sum > 1 + SLACK || (free_count == 0 && remainder > SLACK))) {
        design->status = cr_fail(design->job->error, CR_BAD_OPTION,
                                 "%sthe values of %s add up to %s, but they are shares of 1; change them, or free one",
                                 design->job->set_values == NULL ? "--fix: " : "", design->parameters[index].spec->name,
                                 cr_shown(fixed_sum).text);
    }
    key[0] = remainder;
    key[1] = (double)index;
    cr_cell_id next = free_count > 1 && remainder > 0 ? find_set(design, key, free_count) : CR_NO_CELL;
    for (size_t i = 0; i < count; i++) {
        const bool is_free = isnan(shares[i].fixed);
        cells[i] = is_free && next != CR_NO_CELL
                       ? next++
                       : cr_fixed_cell(design, shares[i].parameter, is_free ? remainder : shares[i].fixed);
    }
}

size_t cr_share_count(const cr_design *design, size_t parameter, const cr_site *site)
{
    const cr_parameter_spec *spec = design->parameters[parameter].spec;
    return spec->rows != NULL ? spec->rows[site->state].count : cr_key_count(design->job->data, spec, spec->sums_over);
}

/* Moves the site to a category. */
static share share_at(const cr_design *design, size_t index, const division *parts, size_t place, cr_site *site)
{
    const cr_parameter *parameter = &design->parameters[index];

    if (parameter->spec->rows == NULL) {
        site->at[parameter->spec->sums_over] = place;
        const bool is_reference = place == parts->reference;
        return (share){index, is_reference && parts->frees_reference ? NAN : cr_fixed_value(parameter->fixes, site),
                       is_reference};
    }
    const cr_category *entry = &parameter->spec->rows[site->state].items[place];
    site->to = entry->to;
    return entry->parameter == CR_NONE
               ? (share){index, NAN, true}
               : (share){entry->parameter, cr_fixed_value(design->parameters[entry->parameter].fixes, site), false};
}

/* So that a row has the same cells, whichever of its parameters asks. */
static size_t first_named(const cr_categories *row)
{
    return row->items[row->items[0].parameter == CR_NONE].parameter;
}

void cr_share_cells(cr_design *design, size_t parameter, cr_site site, cr_cell_id *cells)
{
    const cr_categories *rows = design->parameters[parameter].spec->rows;
    const size_t index = rows != NULL ? first_named(&rows[site.state]) : parameter;
    const size_t count = cr_share_count(design, index, &site);
    const division parts = rows != NULL ? (division){0} : divide(design, &design->parameters[index], site);
    cr_arena scratch = {0};
    double *key = cr_doubles(&scratch, count + 2);
    share *shares = cr_alloc(&scratch, count, sizeof *shares);

    design->job->arena->failed |= scratch.failed;
    memset(cells, 0, count * sizeof *cells);
    if (key != NULL && shares != NULL) {
        for (size_t i = 0; i < count; i++) {
            shares[i] = share_at(design, index, &parts, i, &site);
            const bool has_weight = isnan(shares[i].fixed) && !shares[i].is_reference;
            cells[i] = has_weight ? cr_cell_at(design, shares[i].parameter, &site) : CR_NO_CELL;
        }
        share_out(design, index, shares, count, key, cells);
    }
    cr_arena_free(&scratch);
}

size_t cr_share_place(const cr_parameter_spec *spec, const cr_site *site)
{
    size_t place = spec->rows != NULL ? 0 : site->at[spec->sums_over];

    while (spec->rows != NULL && spec->rows[site->state].items[place].to != site->to) {
        place++;
    }
    return place;
}
