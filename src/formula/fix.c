#include "formula/fix.h"

#include <math.h>
#include <string.h>

#include "core/number.h"
#include "core/words.h"

const cr_option cr_option_fix = {
    .name = "fix",
    .value = "NAME[OCCASION]=P;...",
    .repeatable = true,
    .help = "hold a probability at a value, as in phi=0.5, p[3]=0 or p[3:5]=0; join several with ';'",
};

cr_fix cr_fix_everywhere(double value)
{
    cr_fix fix = {.value = value};

    for (cr_key key = 0; key < CR_KEYS; key++) {
        fix.last[key] = CR_NONE;
    }
    return fix;
}

void cr_add_fix(cr_fixes *fixes, cr_fix fix, cr_arena *arena)
{
    if (cr_grow(arena, &fixes->items, &fixes->capacity, fixes->count + 1, sizeof fix)) {
        fixes->items[fixes->count++] = fix;
    }
}

double cr_fixed_value(const cr_fixes *fixes, const cr_site *site)
{
    for (size_t i = fixes->count; i-- > 0;) {
        const cr_fix *fix = &fixes->items[i];
        size_t key = CR_KEYS;
        while (key > 0 && site->at[key - 1] >= fix->first[key - 1] && site->at[key - 1] <= fix->last[key - 1]) {
            key--;
        }
        if (key == 0) {
            return fix->value;
        }
    }
    return NAN;
}

/* One item of the option, while it is read. */
typedef struct item {
    cr_job *job;
    const char *text;
    const char *name;
    const cr_parameter_spec *spec;
    size_t parameter;
    cr_fix fix;
} item;

static caprecap_status refuse_form(const item *self)
{
    if (self->job->arena->failed) { /* Then its parts are missing for that reason. */
        return cr_fail_memory(self->job->error);
    }
    return cr_fail(self->job->error, CR_BAD_OPTION,
                   "--fix %.60s cannot be read; write it as %s=0.5 or %s[3]=0, with a probability from 0 to 1",
                   self->text, self->name, self->name);
}

/* "3" or "3:5" */
static caprecap_status read_occasions(item *self, const char *text)
{
    const cr_list ends = cr_split(self->job->arena, text, ":");
    const size_t least = self->fix.first[CR_CAUGHT] == 1 ? 2 : self->spec->fixes_first ? 1 : self->spec->first + 1;
    const size_t most = cr_occasion_end(self->spec, self->job->data);
    double first = 0;
    double last = 0;

    if (ends.count == 0) {
        return cr_fail_memory(self->job->error);
    }
    if (ends.count > 2 || self->fix.last[CR_OCCASION] != CR_NONE || !cr_parse_number(ends.items[0], &first) ||
        !cr_parse_number(ends.items[ends.count - 1], &last)) {
        return refuse_form(self);
    }
    if (first != floor(first) || last != floor(last) || first > last || first < (double)least || last > (double)most) {
        return cr_fail(self->job->error, CR_BAD_OPTION,
                       "--fix %.60s: %s exists only at occasions %zu to %zu; name one of those", self->text, self->name,
                       least, most);
    }
    self->fix.first[CR_OCCASION] = (size_t)first - 1;
    self->fix.last[CR_OCCASION] = (size_t)last - 1;
    return CAPRECAP_OK;
}

/* Given the keys that the item has picked so far. */
static bool can_take(const item *self, cr_key key, size_t value)
{
    return cr_has_entry(self->spec, self->parameter, key == CR_STATE ? value : self->fix.last[CR_STATE],
                        key == CR_TO ? value : self->fix.last[CR_TO]);
}

static caprecap_status read_label(item *self, cr_key key, const char *label)
{
    const caprecap_dataset *data = self->job->data;
    cr_text labels = {0};

    for (size_t value = 0; value < cr_key_count(data, self->spec, key); value++) {
        if (cr_same(cr_key_label(data, self->spec, key, value), label) && can_take(self, key, value)) {
            self->fix.first[key] = self->fix.last[key] = value;
            return CAPRECAP_OK;
        }
    }
    for (size_t value = 0; value < cr_key_count(data, self->spec, key) && labels.length < 200; value++) {
        if (can_take(self, key, value)) {
            cr_text_add_item(&labels, cr_key_label(data, self->spec, key, value));
        }
    }
    const char *known = cr_keep_text(self->job->arena, &labels);
    return known == NULL
               ? cr_fail_memory(self->job->error)
               : cr_fail(self->job->error, CR_BAD_OPTION, "--fix %.60s: '%s' cannot be '%.60s'; name one of: %s",
                         self->text, cr_keys[key].column, label, known);
}

/* The keys by which the item's parameter can be picked. */
static unsigned keys_of(const item *self)
{
    const bool by_group =
        self->job->data->group_names != NULL && (self->spec->formula != NULL || self->spec->text != NULL);

    return self->spec->varies | (by_group ? CR_BY_GROUP : 0);
}

/* The first of these keys that has the label; CR_TEXT_KEYS if none does. */
static cr_key key_with_label(const item *self, unsigned keys, const char *label)
{
    for (cr_key key = 0; key < CR_TEXT_KEYS; key++) {
        for (size_t value = 0; (keys >> key & 1) != 0 && value < cr_key_count(self->job->data, self->spec, key);
             value++) {
            if (cr_same(cr_key_label(self->job->data, self->spec, key, value), label)) {
                return key;
            }
        }
    }
    return CR_TEXT_KEYS;
}

/* Refuses "psi[A,B]", and spells it as "psi[state=A,to=B]". A number is always an occasion. */
static caprecap_status check_bare_labels(const item *self, cr_list selectors)
{
    unsigned keys = keys_of(self);
    bool has_bare_label = false;
    cr_text spelt = {0};
    double number = 0;

    for (size_t i = 0; i < selectors.count; i++) {
        const char *text = selectors.items[i];
        const cr_key key = cr_parse_number(text, &number) ? CR_TEXT_KEYS : key_with_label(self, keys, text);
        cr_text_add(&spelt, i > 0 ? "," : "");
        if (key < CR_TEXT_KEYS) {
            cr_text_printf(&spelt, "%s=", cr_keys[key].column);
            keys &= ~(1U << key);
            has_bare_label = true;
        }
        cr_text_add(&spelt, text);
    }
    const caprecap_status status =
        spelt.failed     ? cr_fail_memory(self->job->error)
        : has_bare_label ? cr_fail(self->job->error, CR_BAD_OPTION,
                                   "--fix %.60s does not say what its label is of; write it as %s[%.200s]=%s",
                                   self->text, self->name, cr_text_string(&spelt), cr_exact(self->fix.value).text)
                         : CAPRECAP_OK;
    cr_text_free(&spelt);
    return status;
}

/* Occasions, or "state=B". */
static caprecap_status read_selector(item *self, const char *text)
{
    const cr_list sides = cr_split(self->job->arena, text, "=");
    const unsigned keys = keys_of(self);
    cr_text names = {0};

    if (sides.count != 2) {
        return read_occasions(self, text);
    }
    for (cr_key key = 0; key < CR_TEXT_KEYS; key++) {
        if ((keys >> key & 1) != 0 && cr_same(cr_keys[key].column, sides.items[0])) {
            return self->fix.last[key] == CR_NONE ? read_label(self, key, sides.items[1]) : refuse_form(self);
        }
    }
    for (cr_key key = 0; key < CR_TEXT_KEYS; key++) {
        if ((keys >> key & 1) != 0) {
            cr_text_printf(&names, ", or %s=LABEL", cr_keys[key].column);
        }
    }
    const char *known = cr_keep_text(self->job->arena, &names);
    return known == NULL ? cr_fail_memory(self->job->error)
                         : cr_fail(self->job->error, CR_BAD_OPTION,
                                   "--fix %.60s: %s cannot be picked by '%.60s' here; give an occasion%s", self->text,
                                   self->name, sides.items[0], known);
}

static bool can_be_fixed(const cr_fixes *fixes)
{
    return fixes->spec->link->scale == CR_PROBABILITY && !fixes->spec->is_inner;
}

static caprecap_status refuse_name(const item *self, size_t count, const cr_fixes *fixes)
{
    cr_text names = {0};

    for (size_t i = 0; i < count; i++) {
        if (can_be_fixed(&fixes[i])) {
            cr_text_add_item(&names, fixes[i].spec->name);
        }
        if (fixes[i].tells_recaptures) {
            cr_text_add_item(&names, fixes[i].spec->again);
        }
    }
    const char *known = cr_keep_text(self->job->arena, &names);
    return known == NULL ? cr_fail_memory(self->job->error)
                         : cr_fail(self->job->error, CR_BAD_OPTION,
                                   "--fix %.60s: this model has no such parameter; name one of: %s", self->text, known);
}

/* Reads what follows the name. */
static caprecap_status read_rest(item *self, const char *at)
{
    const char *close = *at == '[' ? strrchr(at, ']') : NULL;
    const char *equals = close != NULL ? cr_skip_blanks(close + 1) : at;

    if (*equals != '=' || !cr_parse_number(equals + 1, &self->fix.value) || self->fix.value < 0 ||
        self->fix.value > 1) {
        return refuse_form(self);
    }
    const char *inside = close != NULL ? cr_substring(self->job->arena, at + 1, (size_t)(close - at) - 1) : NULL;
    const cr_list selectors = inside != NULL ? cr_split(self->job->arena, inside, ",") : (cr_list){0};
    caprecap_status status = check_bare_labels(self, selectors);
    for (size_t i = 0; i < selectors.count && status == CAPRECAP_OK; i++) {
        status = read_selector(self, selectors.items[i]);
    }
    if (self->fix.last[CR_OCCASION] == CR_NONE && !self->spec->fixes_first) {
        self->fix.first[CR_OCCASION] = self->spec->first;
    }
    return status;
}

static caprecap_status read_item(cr_job *job, const char *text, size_t count, cr_fixes *fixes)
{
    const size_t length = strcspn(text, "[= \t");
    item self = {job, text, cr_substring(job->arena, text, length), .fix = cr_fix_everywhere(0)};

    for (size_t i = 0; i < count; i++) {
        const bool again = fixes[i].tells_recaptures && cr_same(fixes[i].spec->again, self.name);
        if (can_be_fixed(&fixes[i]) && (again || cr_same(fixes[i].spec->name, self.name))) {
            self.spec = fixes[i].spec;
            self.parameter = i;
            self.fix.first[CR_CAUGHT] = again;
            self.fix.last[CR_CAUGHT] = again || !fixes[i].tells_recaptures;
            const caprecap_status status = read_rest(&self, cr_skip_blanks(text + length));
            cr_add_fix(&fixes[i], self.fix, job->arena);
            return status;
        }
    }
    return refuse_name(&self, count, fixes);
}

/* Up to the next ';' or ',' outside brackets. */
static size_t item_length(const char *text)
{
    size_t length = 0;

    for (bool inside = false; text[length] != '\0' && (inside || strchr(";,", text[length]) == NULL); length++) {
        inside = text[length] == '[' || (inside && text[length] != ']');
    }
    return length;
}

caprecap_status cr_read_fixes(cr_job *job, size_t count, cr_fixes *fixes)
{
    const char *at = NULL;
    caprecap_status status = CAPRECAP_OK;

    for (size_t nth = 0; (at = cr_option_nth(job->options, &cr_option_fix, nth)) != NULL; nth++) {
        while (status == CAPRECAP_OK && *(at = cr_skip_blanks(at)) != '\0') {
            const size_t length = item_length(at);
            const char *text = cr_substring(job->arena, at, length);
            status = text == NULL ? cr_fail_memory(job->error)
                     : length > 0 ? read_item(job, text, count, fixes)
                                  : CAPRECAP_OK;
            at += length + (at[length] != '\0');
        }
    }
    return status == CAPRECAP_OK && job->arena->failed ? cr_fail_memory(job->error) : status;
}
