#include "simulate/values.h"

#include <math.h>
#include <string.h>

#include "core/number.h"
#include "core/words.h"

bool cr_is_label(const char *word)
{
    return *word != '\0' && !cr_same(word, "0") && !cr_same(word, ".") && !cr_same(word, "pool") &&
           strpbrk(word, "=:;>") == NULL;
}

/* "A", or a move as "A:B", "A>B" or "A->B". */
static void read_label(cr_run_of_values *run, char *label)
{
    char *arrow = label + strcspn(label, ":>");

    run->label = label;
    if (*arrow != '\0') {
        run->to = arrow + 1;
        arrow[*arrow == '>' && arrow > label && arrow[-1] == '-' ? -1 : 0] = '\0';
    }
}

static caprecap_status refuse_word(const cr_values *values, const char *word, caprecap_error **error)
{
    return cr_fail(error, CR_BAD_OPTION,
                   "--%.60s: '%.60s' is not a number; give numbers with commas between them, each state's after its "
                   "label, as in A=0.8,B=0.6",
                   values->name, word);
}

caprecap_status cr_read_values(cr_values *values, const cr_setting *setting, cr_arena *arena, caprecap_error **error)
{
    const cr_list words = cr_split(arena, setting->value, ",; \t");
    double *numbers = cr_doubles(arena, words.count);

    *values = (cr_values){cr_string(arena, setting->name), 0, cr_alloc(arena, words.count, sizeof *values->runs)};
    if (arena->failed) {
        return cr_fail_memory(error);
    }
    for (size_t i = 0; i < words.count; i++) {
        char *equals = strchr(words.items[i], '=');
        if (!cr_parse_number(equals != NULL ? equals + 1 : words.items[i], &numbers[i])) {
            return refuse_word(values, words.items[i], error);
        }
        if (equals != NULL || i == 0) {
            values->runs[values->count++].numbers = &numbers[i];
        }
        cr_run_of_values *run = &values->runs[values->count - 1];
        run->count++;
        if (equals != NULL) {
            *equals = '\0';
            read_label(run, words.items[i]);
        }
    }
    return CAPRECAP_OK;
}

/* Unless the factor is NaN, each number is multiplied by it and rounded. */
static const char *write_values(const cr_values *values, double factor, cr_arena *arena)
{
    cr_text text = {0};

    for (const cr_run_of_values *run = values->runs; run < values->runs + values->count; run++) {
        for (size_t i = 0; i < run->count; i++) {
            cr_text_add(&text, text.length > 0 ? " " : "");
            if (i == 0 && run->label != NULL) {
                cr_text_printf(&text, "%s%s%s=", run->label, run->to != NULL ? ":" : "",
                               run->to != NULL ? run->to : "");
            }
            cr_text_add(&text, cr_exact(isnan(factor) ? run->numbers[i] : round(factor * run->numbers[i])).text);
        }
    }
    return cr_keep_text(arena, &text);
}

const char *cr_write_values(const cr_values *values, cr_arena *arena)
{
    return write_values(values, NAN, arena);
}

const char *cr_write_counts(const cr_values *values, double largest, cr_arena *arena)
{
    double most = 0;

    for (const cr_run_of_values *run = values->runs; run < values->runs + values->count; run++) {
        for (size_t i = 0; i < run->count; i++) {
            most = fmax(most, run->numbers[i]);
        }
    }
    return write_values(values, most > 0 ? largest / most : NAN, arena);
}

caprecap_status cr_find_label(const cr_values *values, const char *label, size_t count, const char *const *known,
                              size_t *place, caprecap_error **error)
{
    cr_text labels = {0};

    for (*place = 0; *place < count; ++*place) {
        if (cr_same(known[*place], label)) {
            return CAPRECAP_OK;
        }
    }
    for (size_t i = 0; i < count && labels.length < 200; i++) {
        if (known[i] != NULL) {
            cr_text_add_item(&labels, known[i]);
        }
    }
    const caprecap_status status =
        labels.failed ? cr_fail_memory(error)
                      : cr_fail(error, CR_BAD_OPTION, "--%.60s has no values for '%.60s' in this scenario; %s%s",
                                values->name, label, labels.length > 0 ? "name one of: " : "give them without a label",
                                cr_text_string(&labels));
    cr_text_free(&labels);
    return status;
}

typedef struct fixing {
    cr_job *job;
    const cr_values *values;
    const cr_parameter *parameter;
    size_t place; /* In the table. */
} fixing;

/* The labels of a key that the parameter has within a fix, with NULL for the others. */
static const char **labels_within(const fixing *self, cr_key key, const cr_fix *fix, size_t *count)
{
    const cr_parameter_spec *spec = self->parameter->spec;

    *count = (spec->varies >> key & 1) != 0 ? cr_key_count(self->job->data, spec, key) : 0;
    const char **labels = cr_alloc(self->job->arena, *count, sizeof *labels);
    for (size_t i = 0; labels != NULL && i < *count; i++) {
        if (cr_has_entry(spec, self->place, key == CR_STATE ? i : fix->last[CR_STATE], key == CR_TO ? i : CR_NONE)) {
            labels[i] = cr_key_label(self->job->data, spec, key, i);
        }
    }
    return labels;
}

static caprecap_status narrow(const fixing *self, cr_key key, const char *label, cr_fix *fix)
{
    size_t count = 0;
    const char **known = labels_within(self, key, fix, &count);

    const caprecap_status status =
        self->job->arena->failed ? cr_fail_memory(self->job->error)
                                 : cr_find_label(self->values, label, count, known, &fix->first[key], self->job->error);
    fix->last[key] = fix->first[key];
    return status;
}

/* What a label without a move picks: a state; or where the parameter has only one, the target; or else a class. */
static cr_key key_of_label(const fixing *self, const char *label, const cr_fix *fix)
{
    size_t count = 0;
    size_t states = 0;
    const char **known = labels_within(self, CR_STATE, fix, &count);

    for (size_t i = 0; known != NULL && i < count; i++) {
        if (cr_same(known[i], label)) {
            return CR_STATE;
        }
        states += known[i] != NULL;
    }
    return states == 0 ? CR_CLASS : states == 1 && self->parameter->spec->rows != NULL ? CR_TO : CR_STATE;
}

/* Whether it has every move from a state to another, and staying. */
static bool is_movement(const cr_parameter_spec *spec)
{
    return cr_is_multinomial(spec) && spec->sums_over == CR_TO && spec->rows == NULL;
}

/* A value that names no move is that of each move, and staying takes the rest. */
static void add_fix(const fixing *self, cr_fix fix)
{
    const size_t states = cr_key_count(self->job->data, self->parameter->spec, CR_STATE);

    if (!is_movement(self->parameter->spec) || fix.last[CR_TO] != CR_NONE) {
        cr_add_fix(self->parameter->fixes, fix, self->job->arena);
        return;
    }
    for (size_t state = fix.first[CR_STATE]; state < states && state <= fix.last[CR_STATE]; state++) {
        cr_fix moves = fix;
        moves.first[CR_STATE] = moves.last[CR_STATE] = state;
        moves.first[CR_TO] = state + 1;
        cr_add_fix(self->parameter->fixes, moves, self->job->arena);
        moves.first[CR_TO] = 0;
        moves.last[CR_TO] = state - 1;
        if (state > 0) {
            cr_add_fix(self->parameter->fixes, moves, self->job->arena);
        }
    }
}

static caprecap_status check_run(const fixing *self, const cr_run_of_values *run, size_t end)
{
    const cr_parameter_spec *spec = self->parameter->spec;
    const char *name = self->values->name;

    for (size_t i = 0; i < run->count; i++) {
        if (!(run->numbers[i] >= 0 && run->numbers[i] <= 1)) {
            return cr_fail(self->job->error, CR_BAD_OPTION, "--%.60s cannot be %s; give a probability, from 0 to 1",
                           name, cr_exact(run->numbers[i]).text);
        }
    }
    if (run->count == 1 || run->count == end || run->count == end - spec->first) {
        return CAPRECAP_OK;
    }
    const char *by_label =
        (spec->varies & CR_BY_STATE) != 0 ? ", and put a state's label before its own, as in A=0.8" : "";
    return spec->timing == CR_TIMELESS
               ? cr_fail(self->job->error, CR_BAD_OPTION, "--%.60s has a list of %zu values; give one%s", name,
                         run->count, by_label)
               : cr_fail(self->job->error, CR_BAD_OPTION,
                         "--%.60s has a list of %zu values; give one value, or one for each of the %s %zu to %zu%s",
                         name, run->count, cr_is_of_interval(spec) ? "intervals" : "occasions", spec->first + 1, end,
                         by_label);
}

static caprecap_status fix_run(const fixing *self, const cr_run_of_values *run)
{
    const cr_parameter_spec *spec = self->parameter->spec;
    const size_t end = cr_occasion_end(spec, self->job->data);
    cr_fix fix = cr_fix_everywhere(run->numbers[0]);

    caprecap_status status = check_run(self, run, end);
    if (status == CAPRECAP_OK && run->label != NULL) {
        status = narrow(self, key_of_label(self, run->label, &fix), run->label, &fix);
    }
    if (status == CAPRECAP_OK && run->to != NULL) {
        status = narrow(self, CR_TO, run->to, &fix);
    }
    for (size_t i = 0; i < run->count && status == CAPRECAP_OK; i++) {
        if (run->count > 1) {
            fix.first[CR_OCCASION] = fix.last[CR_OCCASION] = end - run->count + i;
        }
        fix.value = run->numbers[i];
        add_fix(self, fix);
    }
    return status;
}

static caprecap_status refuse_name(const cr_design *design, const char *name)
{
    cr_text names = {0};

    for (size_t i = 0; i < design->parameter_count; i++) {
        if (!design->parameters[i].spec->is_inner) {
            cr_text_add_item(&names, design->parameters[i].spec->name);
        }
    }
    const char *known = cr_keep_text(design->job->arena, &names);
    return known == NULL ? cr_fail_memory(design->job->error)
                         : cr_fail_at(design->job->error, CR_UNKNOWN_OPTION, (cr_spot){.column = name},
                                      "--%.60s is neither an option here nor a parameter of this '%s' model; its "
                                      "parameters are: %s",
                                      name, design->job->method, known);
}

/* The name of an option has hyphens for underscores. */
static bool is_named(const cr_parameter_spec *spec, const char *option)
{
    return !spec->is_inner && cr_is_option_name(spec->name, option);
}

caprecap_status cr_fix_values(cr_design *design, const cr_values *values)
{
    fixing self = {design->job, values, design->parameters, 0};
    const cr_parameter *end = design->parameters + design->parameter_count;
    caprecap_status status = CAPRECAP_OK;

    while (self.parameter < end && !is_named(self.parameter->spec, values->name)) {
        self.parameter++;
        self.place++;
    }
    if (self.parameter == end) {
        return refuse_name(design, values->name);
    }
    if (is_movement(self.parameter->spec)) {
        add_fix(&self, cr_fix_everywhere(0));
    }
    for (size_t i = 0; i < values->count && status == CAPRECAP_OK; i++) {
        status = fix_run(&self, &values->runs[i]);
    }
    return status;
}
