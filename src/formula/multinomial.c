#include "formula/multinomial.h"

#include <math.h>

#include "core/number.h"

/* Shares that are typed with six decimals add up to 1 within this. */
static const double SLACK = 1e-6;

typedef struct division {
    size_t reference; /* The category with eta = 0; CR_NONE if there is none. */
    bool frees_reference;
    size_t free_count;
    double fixed_sum;
} division;

/* One value for all, as in "pent=0", spares the reference. */
static division divide(const cr_design *design, const cr_parameter *parameter, cr_site site)
{
    const cr_key key = parameter->spec->sums_over;
    const size_t count = cr_key_count(design->job->data, key);
    division parts = {.reference = key == CR_TO ? site.state : 0};
    size_t first_free = CR_NONE;
    bool alike = true;

    site.at[key] = parts.reference;
    const double own = cr_fixed_value(parameter->fixes, &site);
    for (site.at[key] = 0; site.at[key] < count; site.at[key]++) {
        const double fixed = cr_fixed_value(parameter->fixes, &site);
        first_free = isnan(fixed) && first_free == CR_NONE ? site.at[key] : first_free;
        parts.free_count += isnan(fixed) != 0;
        parts.fixed_sum += isnan(fixed) ? 0 : fixed;
        alike &= fixed == own;
    }
    if (alike && fabs(parts.fixed_sum - 1) > SLACK) {
        return (division){parts.reference, true, 1, parts.fixed_sum - own};
    }
    parts.reference = isnan(own) ? parts.reference : key == CR_TO ? first_free : CR_NONE;
    return parts;
}

static double fixed_share(const cr_parameter *parameter, const division *parts, const cr_site *site)
{
    const bool is_freed = parts->frees_reference && site->at[parameter->spec->sums_over] == parts->reference;
    return is_freed ? NAN : cr_fixed_value(parameter->fixes, site);
}

/* The first cell of the set whose weights are in the key, after the remainder and the parameter. */
static cr_cell_id find_set(cr_design *design, size_t parameter, const double *key, size_t count)
{
    cr_arena *arena = design->job->arena;
    const size_t known = design->set_keys.count;
    const size_t set = cr_index_add(&design->set_keys, key, (count + 2) * sizeof *key);

    if (set == known && cr_grow(arena, &design->sets, &design->set_capacity, set + 1, sizeof *design->sets)) {
        design->sets[set] = (cr_set){(cr_cell_id)design->cell_count, (uint32_t)count, key[0]};
        for (size_t i = 0; i < count; i++) {
            cr_share_cell(design, parameter, (cr_cell_id)key[i + 2], set, i);
        }
    }
    return cr_design_status(design) == CAPRECAP_OK ? design->sets[set].first : CR_NO_CELL;
}

void cr_share_cells(cr_design *design, size_t index, cr_site site, cr_cell_id *cells)
{
    const cr_parameter *parameter = &design->parameters[index];
    const size_t count = cr_key_count(design->job->data, parameter->spec->sums_over);
    const division parts = divide(design, parameter, site);
    const double remainder = fmax(1 - parts.fixed_sum, 0);
    size_t *place = &site.at[parameter->spec->sums_over];
    cr_arena scratch = {0};
    double *key = cr_doubles(&scratch, count + 2);
    cr_cell_id next = CR_NO_CELL;

    design->job->arena->failed |= key == NULL;
    if (cr_design_status(design) == CAPRECAP_OK &&
        (parts.fixed_sum > 1 + SLACK || (parts.free_count == 0 && remainder > SLACK))) {
        design->status =
            cr_fail(design->job->error, CR_BAD_OPTION,
                    "--fix: the values of %s add up to %s, but they are shares of 1; change them, or free one",
                    parameter->spec->name, cr_shown(parts.fixed_sum).text);
    }
    if (key != NULL) {
        double *weight = key + 2;
        key[0] = remainder;
        key[1] = (double)index;
        for (*place = 0; *place < count; ++*place) {
            if (isnan(fixed_share(parameter, &parts, &site))) {
                *weight++ = *place == parts.reference ? CR_NO_CELL : cr_cell_at(design, index, &site);
            }
        }
        next = parts.free_count > 1 && remainder > 0 ? find_set(design, index, key, parts.free_count) : CR_NO_CELL;
    }
    for (*place = 0; *place < count; ++*place) {
        const double fixed = fixed_share(parameter, &parts, &site);
        cells[*place] = isnan(fixed) && next != CR_NO_CELL
                            ? next++
                            : cr_fixed_cell(design, index, isnan(fixed) ? remainder : fixed);
    }
    cr_arena_free(&scratch);
}
