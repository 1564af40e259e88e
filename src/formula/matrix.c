/* The design matrix: R's treatment contrasts over the cells, less the columns that depend on earlier ones. */
#include "formula/matrix.h"

#include <math.h>
#include <string.h>

#include "formula/covariate.h"
#include "formula/span.h"
#include "numeric/basis.h"
#include "numeric/distribution.h"

/* Of every combination of levels, most of which may never occur. */
static const double MOST_COMBINATIONS = 1e7;

/* How one parameter's terms become columns. */
typedef struct coding {
    double *levels[CR_MOST_VARIABLES]; /* Of each factor, rising. */
    size_t level_count[CR_MOST_VARIABLES];
    uint32_t contrasted[CR_MOST_TERMS]; /* The factors whose first level has no column in this term. */
    size_t offset[CR_MOST_TERMS + 1];   /* Where each term's combinations start. */
    uint32_t *column;                   /* For each combination: its place among those that occur, plus 1; or 0. */
    size_t count;
    cr_basis basis;
} coding;

static bool has(uint32_t set, size_t variable)
{
    return (set >> variable & 1) != 0;
}

static void find_levels(const cr_design *design, size_t parameter, size_t v, coding *code, cr_arena *arena)
{
    cr_index seen = {.arena = arena};
    double values[CR_MOST_VARIABLES];

    for (size_t cell = 0; cell < design->basis_cells && !arena->failed; cell++) {
        if (cr_is_free_cell_of(design, cell, parameter)) {
            cr_cell_values(design, cell, values);
            cr_index_add(&seen, &values[v], sizeof *values);
        }
    }
    code->levels[v] = cr_doubles(arena, seen.count);
    if (code->levels[v] != NULL) {
        for (size_t i = 0; i < seen.count; i++) {
            memcpy(&code->levels[v][i], cr_index_key(&seen, i), sizeof(double));
        }
        cr_sort(code->levels[v], seen.count);
        code->level_count[v] = seen.count;
    }
}

static size_t width(const coding *code, size_t term, size_t v)
{
    return code->level_count[v] - (code->level_count[v] > 0 && has(code->contrasted[term], v));
}

/* R's rule: a factor has contrasts where the term without it is in the model too. False if there are too many columns.
 */
static bool lay_out(const cr_parameter *parameter, coding *code)
{
    const cr_terms *terms = &parameter->formula.terms;
    bool constant = cr_terms_have(terms, 0);

    for (size_t t = 0; t < terms->count; t++) {
        double combinations = 1;
        for (size_t v = 0; v < parameter->formula.variable_count; v++) {
            if (has(terms->sets[t], v) && parameter->variables[v].factor) {
                const uint32_t rest = terms->sets[t] & ~(UINT32_C(1) << v);
                code->contrasted[t] |= (uint32_t)(rest == 0 ? constant : cr_terms_have(terms, rest)) << v;
                constant |= rest == 0;
                combinations *= (double)width(code, t, v);
            }
        }
        if (combinations + (double)code->offset[t] > MOST_COMBINATIONS) {
            return false;
        }
        code->offset[t + 1] = code->offset[t] + (size_t)combinations;
    }
    return true;
}

static size_t place_of(const double *levels, size_t count, double value)
{
    size_t low = 0;

    while (count > 1) {
        const size_t half = count / 2;
        low += levels[low + half] <= value ? half : 0;
        count -= half;
    }
    return low;
}

/* A cell's elements that are not zero, by combination; at most one for each term. */
static size_t expand(const cr_design *design, size_t cell, const coding *code, cr_entry *row)
{
    const cr_parameter *parameter = &design->parameters[design->cells[cell].parameter];
    const cr_terms *terms = &parameter->formula.terms;
    double values[CR_MOST_VARIABLES];
    size_t count = 0;

    cr_cell_values(design, cell, values);
    for (size_t t = 0; t < terms->count; t++) {
        cr_entry entry = {1, code->offset[t]};
        for (size_t v = 0, stride = 1; v < parameter->formula.variable_count && entry.value != 0; v++) {
            const cr_variable *variable = &parameter->variables[v];
            if (has(terms->sets[t], v) && variable->factor) {
                const size_t level = place_of(code->levels[v], code->level_count[v], values[v]);
                const size_t skipped = has(code->contrasted[t], v);
                entry.value = level < skipped ? 0 : entry.value;
                entry.column += (level - skipped) * stride;
                stride *= width(code, t, v);
            } else if (has(terms->sets[t], v)) {
                entry.value *= variable->power == 1 ? values[v] : pow(values[v], variable->power);
            }
        }
        if (entry.value != 0) {
            row[count++] = entry;
        }
    }
    return count;
}

static caprecap_status refuse_size(const cr_design *design, const cr_parameter *parameter)
{
    return cr_fail(design->job->error, CR_TOO_LARGE,
                   "with the formula of %s the model passes the limit of %d coefficients; use fewer terms, and check "
                   "that no covariate is text, with a level for every animal",
                   parameter->spec->name, CR_MOST_COEFFICIENTS);
}

/* Numbers the combinations that occur. False if a value is too large to square. */
static bool number_columns(cr_design *design, size_t parameter, coding *code)
{
    cr_entry row[CR_MOST_TERMS];
    bool moderate = true;

    for (size_t cell = 0; cell < design->basis_cells; cell++) {
        const size_t count = cr_is_free_cell_of(design, cell, parameter) ? expand(design, cell, code, row) : 0;
        design->parameters[parameter].free_cells += cr_is_free_cell_of(design, cell, parameter);
        for (size_t i = 0; i < count; i++) {
            code->column[row[i].column] = 1;
            moderate &= fabs(row[i].value) < 1e100;
        }
    }
    for (size_t i = 0; i < code->offset[design->parameters[parameter].formula.terms.count]; i++) {
        code->column[i] = code->column[i] == 0 ? 0 : (uint32_t)++code->count;
    }
    return moderate;
}

/* `total` counts the columns of every parameter, so that too large a model is refused before the slow part. */
static caprecap_status count_columns(cr_design *design, size_t index, coding *code, size_t *total, cr_arena *arena)
{
    const cr_parameter *parameter = &design->parameters[index];

    for (size_t v = 0; v < parameter->formula.variable_count; v++) {
        if (parameter->variables[v].factor) {
            find_levels(design, index, v, code, arena);
        }
    }
    if (!lay_out(parameter, code)) {
        return refuse_size(design, parameter);
    }
    code->column = cr_alloc(arena, code->offset[parameter->formula.terms.count], sizeof *code->column);
    if (arena->failed) {
        return cr_fail_memory(design->job->error);
    }
    if (!number_columns(design, index, code)) {
        return cr_fail(design->job->error, CR_TOO_LARGE,
                       "a term of %s has a value beyond the limit of 1e100; give its covariate in a larger unit",
                       cr_formula_source(parameter->spec).text);
    }
    *total += code->count;
    return *total > CR_MOST_COEFFICIENTS ? refuse_size(design, parameter) : CAPRECAP_OK;
}

static caprecap_status choose_columns(cr_design *design, size_t index, coding *code, cr_arena *arena)
{
    cr_parameter *parameter = &design->parameters[index];
    cr_entry row[CR_MOST_TERMS];

    if (!cr_basis_start(&code->basis, code->count, arena)) {
        return cr_fail_memory(design->job->error);
    }
    code->basis.watch = &design->job->watch;
    for (size_t cell = 0; cell < design->basis_cells && cr_watch_work(code->basis.watch, (double)code->count); cell++) {
        if (cr_is_free_cell_of(design, cell, index)) {
            for (size_t i = expand(design, cell, code, row); i-- > 0;) {
                code->basis.row[code->column[row[i].column] - 1] = row[i].value;
            }
            cr_basis_add_row(&code->basis);
        }
    }
    cr_basis_finish(&code->basis);
    parameter->first_column = design->size;
    parameter->column_count = code->basis.rank;
    design->size += code->basis.rank;
    return cr_design_status(design);
}

/* The coefficient of a combination; CR_NONE if it has none. */
static size_t coefficient_of(const cr_parameter *parameter, const coding *code, size_t combination)
{
    const size_t kept = code->column[combination] == 0 ? CR_NONE : code->basis.place[code->column[combination] - 1];
    return kept == CR_NONE ? CR_NONE : parameter->first_column + kept;
}

static const char *name_of(const cr_design *design, const cr_parameter *parameter, const coding *code, size_t term,
                           size_t combination)
{
    const uint32_t set = parameter->formula.terms.sets[term];
    cr_text name = {0};

    cr_text_add(&name, parameter->spec->name);
    cr_text_add(&name, set == 0 ? ":(Intercept)" : "");
    combination -= code->offset[term];
    for (size_t v = 0; v < parameter->formula.variable_count; v++) {
        double level = 0;
        if (!has(set, v)) {
            continue;
        }
        const size_t choices = width(code, term, v);
        if (parameter->variables[v].factor && choices > 0) {
            level = code->levels[v][combination % choices + has(code->contrasted[term], v)];
            combination /= choices;
        }
        cr_text_add_char(&name, ':');
        cr_variable_label(&parameter->variables[v], design->job->data, parameter->spec, level, &name);
    }
    return cr_keep_text(design->job->arena, &name);
}

/* The product of the spreads of a term's covariates; 0 if it has none. */
static double slope_scale(const cr_design *design, size_t index, uint32_t set)
{
    const cr_parameter *parameter = &design->parameters[index];
    double scale = 0;

    for (size_t v = 0; v < parameter->formula.variable_count; v++) {
        if (has(set, v) && !parameter->variables[v].factor) {
            const cr_spread spread = cr_variable_spread(design, index, v);
            scale = (scale == 0 ? 1 : scale) * pow(spread.sd > 0 ? spread.sd : 1, parameter->variables[v].power);
        }
    }
    return scale;
}

static void warn_of_term(const cr_design *design, const cr_parameter *parameter, const coding *code, size_t term)
{
    for (size_t v = 0; v < parameter->formula.variable_count; v++) {
        if (has(parameter->formula.terms.sets[term], v) && code->level_count[v] == 1) {
            cr_warn(design->job->warnings, CR_TERM_DROPPED,
                    "%s: '%s' has only one level wherever %s is estimated, so that term adds nothing",
                    cr_formula_source(parameter->spec).text, parameter->variables[v].name, parameter->spec->name);
            return;
        }
    }
    const char *name = name_of(design, parameter, code, term, code->offset[term]);
    cr_warn(design->job->warnings, CR_TERM_DROPPED,
            "the term of %s does not vary, or only repeats the terms before it, so it was left out",
            name == NULL ? "" : name);
}

static bool has_own_formula(const cr_design *design, const cr_parameter_spec *spec)
{
    return spec->text != NULL || (spec->formula != NULL && cr_option_given(design->job->options, spec->formula));
}

static void describe_columns(cr_design *design, size_t index, const coding *code)
{
    const cr_parameter *parameter = &design->parameters[index];
    const size_t m = parameter->column_count;
    const double unit = parameter->step * sqrt((double)parameter->free_cells / (double)m);

    for (size_t t = 0; t < parameter->formula.terms.count; t++) {
        const double scale = slope_scale(design, index, parameter->formula.terms.sets[t]);
        bool kept = false;
        for (size_t combination = code->offset[t]; combination < code->offset[t + 1]; combination++) {
            const size_t column = coefficient_of(parameter, code, combination);
            if (column != CR_NONE) {
                design->names[column] = name_of(design, parameter, code, t, combination);
                design->slope_scale[column] = scale;
                kept = true;
            }
        }
        if (!kept && m > 0 && has_own_formula(design, parameter->spec)) {
            warn_of_term(design, parameter, code, t);
        }
    }
    for (size_t i = 0; i < m; i++) {
        double *row = design->to_coefficients + (parameter->first_column + i) * design->size + parameter->first_column;
        for (size_t j = i; j < m; j++) {
            row[j] = unit * code->basis.inverse[j * code->count + i];
        }
    }
}

static bool has_known_levels(const cr_design *design, size_t cell, const coding *code)
{
    const cr_parameter *parameter = &design->parameters[design->cells[cell].parameter];
    double values[CR_MOST_VARIABLES];
    bool known = parameter->free_cells > 0;

    cr_cell_values(design, cell, values);
    for (size_t v = 0; v < parameter->formula.variable_count && known; v++) {
        known = !parameter->variables[v].factor ||
                code->levels[v][place_of(code->levels[v], code->level_count[v], values[v])] == values[v];
    }
    return known;
}

/* A row is estimable only if it is a combination of those of the basis: it must have no column that they lack, and obey
 * each relation by which a column was dropped. */
static bool is_estimable(const coding *code, const cr_entry *row, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (code->column[row[i].column] == 0) {
            return false;
        }
    }
    for (size_t r = 0; r < code->count - code->basis.rank; r++) {
        double sum = 0;
        double size = 1;
        for (size_t i = 0; i < count; i++) {
            const double part = row[i].value * code->basis.relations[r * code->count + code->column[row[i].column] - 1];
            sum += part;
            size += fabs(part);
        }
        if (fabs(sum) > 1e-7 * size) {
            return false;
        }
    }
    return true;
}

static void fill_rows(cr_design *design, const coding *codes)
{
    cr_entry row[CR_MOST_TERMS];
    size_t capacity = 0;
    size_t used = 0;

    for (size_t cell = 0; cell < design->cell_count && cr_watch_work(&design->job->watch, 50); cell++) {
        cr_cell *own = &design->cells[cell];
        const coding *code = &codes[own->parameter];
        const bool is_prediction = own->kind == CR_FREE_CELL && cell >= design->basis_cells;
        own->unfounded = is_prediction && !has_known_levels(design, cell, code);
        const size_t count = own->kind == CR_FREE_CELL && !own->unfounded ? expand(design, cell, code, row) : 0;
        own->unfounded |= is_prediction && !is_estimable(code, row, count);
        if (!cr_grow(design->job->arena, &design->entries, &capacity, used + count, sizeof *row)) {
            return;
        }
        for (size_t i = 0; i < count; i++) {
            row[i].column = coefficient_of(&design->parameters[own->parameter], code, row[i].column);
            if (row[i].column != CR_NONE) {
                design->entries[used++] = row[i];
            }
        }
        own->end = (uint32_t)used;
    }
}

caprecap_status cr_design_complete(cr_design *design)
{
    cr_job *job = design->job;
    cr_arena scratch = {0};
    coding *codes = cr_alloc(&scratch, design->parameter_count, sizeof *codes);

    if (codes == NULL) {
        job->arena->failed = true;
        return cr_design_status(design);
    }
    caprecap_status status = cr_design_status(design);
    for (size_t i = 0, total = 0; i < design->parameter_count && status == CAPRECAP_OK; i++) {
        status = count_columns(design, i, &codes[i], &total, &scratch);
    }
    for (size_t i = 0; i < design->parameter_count && status == CAPRECAP_OK; i++) {
        status = choose_columns(design, i, &codes[i], &scratch);
    }
    if (status == CAPRECAP_OK) {
        cr_find_spans(design);
        design->names = cr_alloc(job->arena, design->size, sizeof *design->names);
        design->slope_scale = cr_doubles(job->arena, design->size);
        design->to_coefficients = cr_doubles(job->arena, design->size * design->size);
        for (size_t i = 0; i < design->parameter_count && !job->arena->failed; i++) {
            describe_columns(design, i, &codes[i]);
        }
        fill_rows(design, codes);
        status = cr_design_status(design);
    }
    cr_arena_free(&scratch);
    return status;
}

bool cr_is_unfounded(const cr_design *design, cr_cell_id cell)
{
    const cr_cell *own = &design->cells[cell];
    bool unfounded = own->unfounded;

    for (size_t i = 0; own->kind == CR_SHARE_CELL && i < design->sets[own->set].count; i++) {
        const cr_cell_id weight = design->cells[design->sets[own->set].first + i].weight;
        unfounded |= weight != CR_NO_CELL && design->cells[weight].unfounded;
    }
    return unfounded;
}
