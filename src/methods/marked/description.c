/* Reading a description. A line, or a part of one between semicolons, is a keyword, a row or a formula. */
#include "methods/marked/description.h"

#include <string.h>

#include "core/words.h"

static const char *const keywords[] = {"initial", "survival", "transition", "event"};

typedef struct pending_formula {
    char *text;
    size_t line;
} pending_formula;

typedef struct parser {
    cr_description *out;
    cr_arena *arena;
    caprecap_error **error;
    size_t line;
    size_t formula_count; /* They wait for the names. */
    pending_formula formulas[CR_MOST_NAMES];
} parser;

caprecap_status cr_refuse_description(const cr_description *description, size_t line, caprecap_error **error,
                                      const char *format, ...)
{
    cr_text text = {0};
    va_list arguments;

    cr_text_printf(&text, "%.200s", description->source);
    if (line > 0) {
        cr_text_printf(&text, ", line %zu", line);
    }
    cr_text_add(&text, ": ");
    va_start(arguments, format);
    cr_text_vprintf(&text, format, arguments);
    va_end(arguments);
    const caprecap_status status =
        text.failed ? cr_fail_memory(error)
                    : cr_fail_at(error, CR_BAD_DESCRIPTION, (cr_spot){.line = line}, "%s", text.bytes);
    cr_text_free(&text);
    return status;
}

#define REFUSAL(self, ...) cr_refuse_description((self)->out, (self)->line, (self)->error, __VA_ARGS__)

/* Cuts the next word out of the text, and moves past it. NULL at the end. */
static char *take_word(char **text)
{
    char *word = *text + strspn(*text, " \t\r\n");
    const size_t length = strcspn(word, " \t\r\n");

    *text = word + length + (word[length] != '\0');
    word[length] = '\0';
    return length > 0 ? word : NULL;
}

static bool is_printable(const char *word)
{
    for (size_t left = strlen(word), length = 0; left > 0; left -= length, word += length) {
        length = cr_utf8_length(word, left);
        if (length == 0 || (unsigned char)*word < ' ' || *word == '\x7F') {
            return false;
        }
    }
    return true;
}

static caprecap_status find_label(parser *self, const char *word, size_t *label)
{
    cr_description *out = self->out;

    for (*label = 0; *label < out->label_count; ++*label) {
        if (cr_same(out->labels[*label], word)) {
            return CAPRECAP_OK;
        }
    }
    if (strlen(word) > CR_LONGEST_LABEL || !is_printable(word) || strpbrk(word, ",~[]=") != NULL ||
        strstr(word, "->") != NULL) {
        return REFUSAL(self, "'%.60s' cannot be a label; use up to %d bytes of UTF-8, without , ~ [ ] = or ->", word,
                       CR_LONGEST_LABEL);
    }
    if (out->label_count == CR_MOST_LABELS) {
        return REFUSAL(self, "the description passes the limit of %d labels; use the same ones in several steps",
                       CR_MOST_LABELS);
    }
    out->not_seen = cr_same(word, "0") ? *label : out->not_seen;
    out->labels[out->label_count++] = word;
    return CAPRECAP_OK;
}

static caprecap_status read_states(parser *self, char *text)
{
    cr_description *out = self->out;
    size_t label = 0;

    if (out->states > 0) {
        return REFUSAL(self, "'states' is repeated; list them all on one line");
    }
    for (char *at = text; *at != '\0'; at++) {
        *at = (char)(*at == ',' ? ' ' : *at);
    }
    for (const char *word = NULL; (word = take_word(&text)) != NULL; out->states++) {
        if (out->states == CR_MOST_STATES) {
            return REFUSAL(self, "the states pass the limit of %d; pool some of them", CR_MOST_STATES);
        }
        const caprecap_status status = find_label(self, word, &label);
        if (status != CAPRECAP_OK) {
            return status;
        }
        if (label < out->states || label == out->not_seen) {
            return REFUSAL(self, "the state '%s' %s; give it another label", word,
                           label < out->states ? "is repeated" : "would mean not seen");
        }
    }
    return out->states > 0 ? CAPRECAP_OK : REFUSAL(self, "'states' lists none; write, say, states alive dead");
}

static caprecap_status open_step(parser *self, cr_step_kind kind)
{
    cr_description *out = self->out;

    if (out->states == 0) {
        return REFUSAL(self, "the states must come before the steps; begin with a line such as: states alive dead");
    }
    if (out->step_count > 0 && (kind == CR_INITIAL || (kind != CR_EVENT && out->first_event < out->step_count))) {
        return REFUSAL(self,
                       "'%s' is out of order; give at most one 'initial', then the steps 'survival' and 'transition', "
                       "and then those of 'event'",
                       keywords[kind]);
    }
    if (out->step_count == CR_MOST_STEPS) {
        return REFUSAL(self, "the description passes the limit of %d steps; join some of them", CR_MOST_STEPS);
    }
    cr_matrix *step = cr_alloc(self->arena, 1, sizeof *step);
    if (step == NULL) {
        return cr_fail_memory(self->error);
    }
    step->kind = kind;
    step->line = self->line;
    out->steps[out->step_count++] = step;
    out->first_move += kind == CR_INITIAL;
    out->first_event += kind != CR_EVENT;
    return CAPRECAP_OK;
}

static caprecap_status read_keyword(parser *self, char *text)
{
    const char *word = take_word(&text);
    cr_nearest nearest = {.word = word};

    if (word == NULL) {
        return CAPRECAP_OK;
    }
    if (cr_same(word, "states")) {
        return read_states(self, text);
    }
    cr_nearest_offer(&nearest, "states");
    for (size_t kind = 0; kind < CR_COUNT(keywords); kind++) {
        if (cr_same(word, keywords[kind])) {
            return take_word(&text) == NULL
                       ? open_step(self, (cr_step_kind)kind)
                       : REFUSAL(self, "'%s' must stand alone; put its rows on the lines after it", word);
        }
        cr_nearest_offer(&nearest, keywords[kind]);
    }
    return REFUSAL(self,
                   "'%.60s' is no keyword; %swrite states, initial, survival, transition or event, a row such as "
                   "'A -> A phi, dead rest', or a formula such as 'phi ~ time'",
                   word, cr_nearest_hint(&nearest).text);
}

static bool is_name(const char *word)
{
    const char *at = word;

    while (cr_is_letter(*at) || (at > word && (cr_is_digit(*at) || *at == '_' || *at == '.'))) {
        at++;
    }
    return *at == '\0' && at - word <= CR_LONGEST_LABEL;
}

/* `name_count` if there is none. */
static size_t place_of_name(const cr_description *description, const char *word)
{
    size_t place = 0;

    while (place < description->name_count && !cr_same(description->names[place].text, word)) {
        place++;
    }
    return place;
}

static caprecap_status find_name(parser *self, const char *word, size_t *name)
{
    cr_description *out = self->out;

    *name = place_of_name(out, word);
    if (*name < out->name_count) {
        return out->names[*name].step + 1 == out->step_count
                   ? CAPRECAP_OK
                   : REFUSAL(self, "the name '%s' belongs to the step of line %zu; choose another for this step", word,
                             out->steps[out->names[*name].step]->line);
    }
    if (!is_name(word)) {
        return REFUSAL(self,
                       "'%.60s' cannot be a parameter's name; use a letter and then letters, digits, _ or ., and hold "
                       "a known value with --fix",
                       word);
    }
    if (out->name_count == CR_MOST_NAMES) {
        return REFUSAL(self, "the description passes the limit of %d names; let one serve several rows, with ~state",
                       CR_MOST_NAMES);
    }
    out->names[out->name_count++] = (cr_name){word, .step = out->step_count - 1};
    return CAPRECAP_OK;
}

/* "B psi", "B rest", or in a row of one entry, "B". */
static caprecap_status read_entry(parser *self, char *text, bool is_alone, cr_category *entry)
{
    const char *target = take_word(&text);
    const char *name = take_word(&text);

    entry->parameter = CR_NONE;
    if (target == NULL || (name == NULL && !is_alone) || take_word(&text) != NULL) {
        return REFUSAL(self, "each entry of a row is a target and then a name or 'rest', with commas between the "
                             "entries; write, say, A -> B psi, A rest");
    }
    const caprecap_status status = find_label(self, target, &entry->to);
    return status != CAPRECAP_OK || name == NULL || cr_same(name, "rest") ? status
                                                                          : find_name(self, name, &entry->parameter);
}

static caprecap_status check_row(parser *self, const cr_matrix *step, const cr_categories *row)
{
    bool is_target[CR_MOST_LABELS] = {false};
    size_t rests = 0;

    for (const cr_category *entry = row->items; entry < row->items + row->count; entry++) {
        if (is_target[entry->to]) {
            return REFUSAL(self, "the target '%s' is repeated; give it one entry", self->out->labels[entry->to]);
        }
        is_target[entry->to] = true;
        rests += entry->parameter == CR_NONE;
    }
    if (rests != 1) {
        return REFUSAL(self,
                       "this row has %s 'rest', and needs exactly one, so that its chances add up to 1; write, say, "
                       "A -> B psi, A rest",
                       rests == 0 ? "no" : "more than one");
    }
    if (step->kind == CR_SURVIVAL_STEP && row->count > 2) {
        return REFUSAL(self, "a row of 'survival' has one name and its 'rest'; share out the survivors, or the dead, "
                             "in a step 'transition' after it");
    }
    return CAPRECAP_OK;
}

static caprecap_status read_entries(parser *self, const cr_matrix *step, char *text, cr_categories *row)
{
    caprecap_status status = CAPRECAP_OK;
    size_t count = 1;

    for (const char *at = text; (at = strchr(at, ',')) != NULL; at++) {
        count++;
    }
    if (count > CR_MOST_LABELS) {
        return REFUSAL(self, "the row passes the limit of %d entries; name each target once", CR_MOST_LABELS);
    }
    cr_category *entries = cr_alloc(self->arena, count, sizeof *entries);
    if (entries == NULL) {
        return cr_fail_memory(self->error);
    }
    for (size_t i = 0; i < count && status == CAPRECAP_OK; i++) {
        const size_t length = strcspn(text, ",");
        text[length] = '\0';
        status = read_entry(self, text, count == 1, &entries[i]);
        text += length + 1;
    }
    *row = (cr_categories){count, entries};
    return status == CAPRECAP_OK ? check_row(self, step, row) : status;
}

static caprecap_status read_row(parser *self, char *text, char *arrow)
{
    cr_matrix *step = self->out->step_count > 0 ? self->out->steps[self->out->step_count - 1] : NULL;
    size_t label = 0;

    *arrow = '\0';
    const char *word = take_word(&text);
    if (step == NULL) {
        return REFUSAL(self, "this row is in no step; put initial, survival, transition or event on a line before it");
    }
    if (word == NULL || take_word(&text) != NULL) {
        return REFUSAL(self, "a row has one label before its arrow; write, say, A -> B psi, A rest");
    }
    const caprecap_status status = find_label(self, word, &label);
    if (status != CAPRECAP_OK) {
        return status;
    }
    if (step->rows[label].count > 0) {
        return REFUSAL(self, "the row of '%s' is repeated from line %zu; join the two, or open another step", word,
                       step->lines[label]);
    }
    if (step->kind == CR_INITIAL && step->row_count > 0) {
        return REFUSAL(self, "'initial' has only one row; list in it every state that an animal may begin in");
    }
    step->lines[label] = self->line;
    step->row_count++;
    return read_entries(self, step, arrow + 2, &step->rows[label]);
}

static caprecap_status refuse_formula_name(parser *self, const char *word)
{
    cr_nearest nearest = {.word = word};
    cr_text list = {0};

    for (size_t i = 0; i < self->out->name_count; i++) {
        cr_nearest_offer(&nearest, self->out->names[i].text);
        if (list.length < 200) {
            cr_text_add_item(&list, self->out->names[i].text);
        }
    }
    const char *known = cr_keep_text(self->arena, &list);
    return known == NULL ? cr_fail_memory(self->error)
                         : REFUSAL(self, "there is a formula for '%.60s', which no row names; %sthe names are: %s",
                                   word, cr_nearest_hint(&nearest).text, *known == '\0' ? "none" : known);
}

static caprecap_status read_formula(parser *self, char *text)
{
    char *tilde = strchr(text, '~');
    size_t length = tilde != NULL ? strlen(tilde) : 0;
    cr_formula parsed;

    while (length > 0 && cr_is_blank(tilde[length - 1])) {
        length--;
    }
    const char *formula = cr_substring(self->arena, tilde != NULL ? tilde : "", length);
    if (self->arena->failed) {
        return cr_fail_memory(self->error);
    }
    *(tilde != NULL ? tilde : text) = '\0';
    const char *word = take_word(&text);
    if (word == NULL || take_word(&text) != NULL) {
        return REFUSAL(self, "a formula has one name before its '~'; write, say, p ~ state + time");
    }
    const size_t place = place_of_name(self->out, word);
    if (place == self->out->name_count) {
        return refuse_formula_name(self, word);
    }
    cr_name *name = &self->out->names[place];
    if (name->formula_line > 0 && self->line > 0) {
        return REFUSAL(self, "the formula of '%s' is repeated from line %zu; keep one", word, name->formula_line);
    }
    name->formula = formula;
    name->formula_line = self->line;
    const caprecap_status status = cr_formula_parse(&parsed, "formula", formula, self->arena, self->error);
    return status == CAPRECAP_OK || self->line == 0
               ? status
               : cr_fail_within(self->error, status, "%.200s, line %zu", self->out->source, self->line);
}

static caprecap_status read_statement(parser *self, char *text)
{
    char *arrow = strstr(text, "->");

    if (arrow != NULL) {
        return read_row(self, text, arrow);
    }
    if (strchr(text, '~') == NULL) {
        return read_keyword(self, text);
    }
    if (self->formula_count == CR_MOST_NAMES) {
        return REFUSAL(self, "the description passes the limit of %d formulas; give each name one", CR_MOST_NAMES);
    }
    self->formulas[self->formula_count++] = (pending_formula){text, self->line};
    return CAPRECAP_OK;
}

/* Cuts the text up in place. */
static caprecap_status read_statements(parser *self, char *at)
{
    caprecap_status status = CAPRECAP_OK;

    while (status == CAPRECAP_OK && *at != '\0') {
        char *statement = at;
        const size_t length = strcspn(at, ";#\r\n");
        at += length + (at[length] == '#' ? strcspn(at + length, "\r\n") : 0);
        const bool ends_line = *at == '\r' || *at == '\n';
        at += *at == '\r' && at[1] == '\n' ? 2 : *at != '\0';
        statement[length] = '\0';
        status = read_statement(self, statement);
        self->line += ends_line;
    }
    return status;
}

caprecap_status cr_description_parse(cr_description *description, const char *text, const char *source, cr_arena *arena,
                                     caprecap_error **error)
{
    static const char byte_order_mark[] = "\xEF\xBB\xBF";
    parser self = {description, arena, error, .line = 1};

    *description = (cr_description){source, .not_seen = CR_NONE};
    if (strlen(text) > CR_LONGEST_DESCRIPTION) {
        return cr_refuse_description(description, 0, error, "the description passes the limit of %d bytes; shorten it",
                                     CR_LONGEST_DESCRIPTION);
    }
    description->text = cr_string(arena, text + (strncmp(text, byte_order_mark, 3) == 0 ? 3 : 0));
    char *copy = cr_string(arena, description->text);
    caprecap_status status = copy == NULL ? cr_fail_memory(error) : read_statements(&self, copy);
    for (size_t i = 0; i < self.formula_count && status == CAPRECAP_OK; i++) {
        self.line = self.formulas[i].line;
        status = read_formula(&self, self.formulas[i].text);
    }
    return status;
}

caprecap_status cr_description_override(cr_description *description, const char *text, cr_arena *arena,
                                        caprecap_error **error)
{
    parser self = {description, arena, error, .line = 0};
    const char *source = description->source;
    const cr_list formulas = cr_split(arena, text, ";");
    caprecap_status status = formulas.count == 0 ? cr_fail_memory(error) : CAPRECAP_OK;

    description->source = "--formula";
    for (size_t i = 0; i < formulas.count && status == CAPRECAP_OK; i++) {
        status = read_formula(&self, formulas.items[i]);
    }
    description->source = source;
    return status;
}
