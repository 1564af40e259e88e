#include "engine/rows.h"

#include "core/words.h"
#include "formula/matrix.h"
#include "formula/multinomial.h"

void cr_add_row(cr_model *model, cr_quantity quantity)
{
    if (cr_grow(model->design.job->arena, &model->quantities, &model->quantity_capacity, model->quantity_count + 1,
                sizeof quantity)) {
        model->quantities[model->quantity_count++] = quantity;
    }
}

/* A replicate of a study spares itself the usual meanings. */
static void describe(const cr_model *model, cr_meaning meaning)
{
    if (!model->design.job->brief || !cr_same(meaning.words, cr_meaning_of(NULL, meaning.name).words)) {
        cr_add_meaning(model->design.job->result, meaning);
    }
}

cr_cell_id cr_row_cell(cr_design *design, size_t parameter, const cr_site *site)
{
    const cr_parameter_spec *spec = design->parameters[parameter].spec;
    cr_arena scratch = {0};

    if (!cr_is_multinomial(spec)) {
        return cr_cell_at(design, parameter, site);
    }
    cr_cell_id *cells = cr_alloc(&scratch, cr_share_count(design, parameter, site), sizeof *cells);
    if (cells != NULL) {
        cr_share_cells(design, parameter, *site, cells);
    }
    const cr_cell_id cell = cells != NULL ? cells[cr_share_place(spec, site)] : 0;
    design->job->arena->failed |= scratch.failed;
    cr_arena_free(&scratch);
    return cell;
}

/* The rows at one value of every other key. `cells` has room for each occasion. */
static void add_occasions(cr_model *model, size_t parameter, cr_quantity row, cr_cell_id *cells)
{
    cr_design *design = &model->design;
    const cr_parameter_spec *spec = design->parameters[parameter].spec;
    const size_t end = cr_occasion_end(spec, design->job->data);
    const bool sums_over_time = cr_is_multinomial(spec) && spec->sums_over == CR_OCCASION;

    row.site.occasion = sums_over_time ? 0 : row.site.cohort + spec->first + row.site.caught;
    if (sums_over_time) {
        cr_share_cells(design, parameter, row.site, cells);
    } else if (!cr_is_multinomial(spec)) {
        cr_cells_from(design, parameter, row.site, cells);
    }
    for (; row.site.occasion < end && design->status == CAPRECAP_OK; row.site.occasion++) {
        row.cell = cr_is_multinomial(spec) && !sums_over_time ? cr_row_cell(design, parameter, &row.site)
                                                              : cells[row.site.occasion];
        cr_add_row(model, row);
    }
}

/* Turns a site's keys as an odometer does, but for the occasion. False once they are back at the start. */
static bool advance(cr_site *site, unsigned keys, const caprecap_dataset *data, const cr_parameter_spec *spec)
{
    for (size_t key = CR_OCCASION; key-- > 0;) {
        if ((keys >> key & 1) != 0 && ++site->at[key] < cr_key_count(data, spec, (cr_key)key)) {
            return true;
        }
        site->at[key] = 0;
    }
    return false;
}

void cr_add_parameter_rows(cr_model *model, size_t parameter, const double *marked)
{
    cr_design *design = &model->design;
    const caprecap_dataset *data = design->job->data;
    const cr_parameter *which = &design->parameters[parameter];
    const cr_parameter_spec *spec = which->spec;
    const unsigned by_cohort = cr_design_uses(design) & spec->varies & CR_BY_COHORT;
    const unsigned keys = (cr_varies_by(spec) & ~(unsigned)(CR_BY_COHORT | CR_BY_CAUGHT | CR_BY_ANIMAL)) | by_cohort;
    cr_cell_id *cells = cr_alloc(design->job->arena, data->occasions, sizeof *cells);

    for (size_t caught = 0; caught <= ((which->uses & CR_BY_CAUGHT) != 0) && cells != NULL; caught++) {
        cr_quantity row = {caught ? spec->again : spec->name, spec->link->scale, keys, .site.caught = caught,
                           .spec = spec};
        cr_meaning meaning = cr_meaning_of(NULL, row.name);
        if (spec->words != NULL && !caught) {
            meaning = (cr_meaning){spec->name, spec->words, spec->link->scale, spec->timing, .priority = CR_MAIN};
        }
        describe(model, meaning);
        do {
            if ((by_cohort == 0 || marked[row.site.group * data->occasions + row.site.cohort] > 0) &&
                cr_has_entry(spec, parameter, row.site.state, row.site.to)) {
                add_occasions(model, parameter, row, cells);
            }
        } while (advance(&row.site, keys, data, spec));
    }
}

void cr_add_derived_rows(cr_model *model, cr_meaning meaning,
                         cr_value (*derive)(cr_tape *tape, const cr_quantity *quantity, cr_derived *known))
{
    const caprecap_dataset *data = model->design.job->data;
    const size_t end = cr_occasion_end(&(cr_parameter_spec){.timing = meaning.timing}, data);
    cr_quantity row = {meaning.name, meaning.scale, CR_BY_GROUP | (meaning.timing == CR_TIMELESS ? 0 : CR_BY_OCCASION),
                       .derive = derive};

    describe(model, meaning);
    for (row.site.group = 0; row.site.group < data->groups; row.site.group++) {
        for (row.site.occasion = 0; row.site.occasion < end; row.site.occasion++) {
            cr_add_row(model, row);
        }
    }
}

void cr_set_sources(cr_design *design, cr_quantity *row, cr_cell_id **cells)
{
    if (row->site.occasion == row->site.cohort) {
        *cells = cr_alloc(design->job->arena, 2 * design->job->data->occasions, sizeof **cells);
    }
    for (size_t i = 0; *cells != NULL && i < CR_COUNT(row->sources); i++) {
        (*cells)[2 * row->site.occasion + i] = cr_cell_at(design, row->sources[i], &row->site);
    }
    row->cells = *cells;
}

void cr_derive_beside(cr_model *model, cr_meaning meaning, size_t parameter, size_t other,
                      cr_value (*derive)(cr_tape *tape, const cr_quantity *quantity, cr_derived *known))
{
    const size_t count = model->quantity_count;
    cr_cell_id *cells = NULL;

    describe(model, meaning);
    for (size_t i = 0; i < count && cr_design_status(&model->design) == CAPRECAP_OK; i++) {
        const cr_quantity *own = &model->quantities[i];
        if (own->spec == model->design.parameters[parameter].spec) {
            cr_quantity row = {meaning.name, meaning.scale,    own->keys,
                               own->site,    .derive = derive, .sources = {parameter, other}};
            cr_set_sources(&model->design, &row, &cells);
            cr_add_row(model, row);
        }
    }
}

bool cr_is_unfounded_row(const cr_design *design, const cr_quantity *row)
{
    bool is_unfounded = row->derive == NULL && cr_is_unfounded(design, row->cell);

    for (size_t i = 2 * row->site.cohort; row->cells != NULL && i < 2 * row->site.occasion + 2; i++) {
        is_unfounded |= cr_is_unfounded(design, row->cells[i]);
    }
    return is_unfounded;
}
