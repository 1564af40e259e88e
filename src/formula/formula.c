/* Recursive descent. After the first fault, the parser only unwinds. */
#include "formula/formula.h"

#include <string.h>

#include "core/words.h"

enum { DEEPEST = 12 };

typedef struct parser {
    cr_formula *formula;
    cr_arena *arena;
    const char *at;
    int depth;
    bool negated;       /* Within an odd number of subtractions. */
    bool has_intercept; /* As in R, the last 1 or 0 decides, however deep in brackets it stands. */
    const char *fault;
} parser;

static void fault(parser *self, const char *what)
{
    self->fault = self->fault == NULL ? what : self->fault;
}

static bool take(parser *self, char symbol)
{
    self->at = cr_skip_blanks(self->at);
    if (self->fault != NULL || *self->at != symbol) {
        return false;
    }
    self->at++;
    return true;
}

bool cr_terms_have(const cr_terms *terms, uint32_t set)
{
    for (size_t i = 0; i < terms->count; i++) {
        if (terms->sets[i] == set) {
            return true;
        }
    }
    return false;
}

static void add_term(parser *self, cr_terms *terms, uint32_t set)
{
    if (cr_terms_have(terms, set)) {
        return;
    }
    if (terms->count == CR_MOST_TERMS) {
        fault(self, "it passes the limit of 128 terms");
        return;
    }
    terms->sets[terms->count++] = set;
}

static void remove_term(cr_terms *terms, uint32_t set)
{
    size_t kept = 0;

    for (size_t i = 0; i < terms->count; i++) {
        if (terms->sets[i] != set) {
            terms->sets[kept++] = terms->sets[i];
        }
    }
    terms->count = kept;
}

static void add_terms(parser *self, cr_terms *terms, const cr_terms *more)
{
    for (size_t i = 0; i < more->count; i++) {
        add_term(self, terms, more->sets[i]);
    }
}

static cr_terms interactions(parser *self, const cr_terms *left, const cr_terms *right)
{
    cr_terms terms = {0};

    for (size_t i = 0; i < left->count; i++) {
        for (size_t j = 0; j < right->count; j++) {
            add_term(self, &terms, left->sets[i] | right->sets[j]);
        }
    }
    return terms;
}

static bool starts_name(char c)
{
    return cr_is_letter(c) || c == '_' || (unsigned char)c >= 0x80;
}

/* A plain name, or any text in backticks. */
static const char *parse_name(parser *self)
{
    const bool quoted = take(self, '`');
    const char *start = self->at;

    if (quoted) {
        self->at += strcspn(start, "`");
    } else if (starts_name(*start)) {
        while (starts_name(*self->at) || cr_is_digit(*self->at) || *self->at == '.') {
            self->at++;
        }
    }
    const size_t length = (size_t)(self->at - start);
    if (length == 0 || (quoted && !take(self, '`'))) {
        fault(self, length == 0 ? "a name is missing" : "a backtick is never closed");
    }
    const char *name = cr_substring(self->arena, start, length);
    return name == NULL ? "" : name;
}

static uint32_t parse_variable(parser *self)
{
    cr_formula *formula = self->formula;
    const char *name = parse_name(self);
    int power = 1;

    if (strcmp(name, "I") == 0 && take(self, '(')) {
        name = parse_name(self);
        power = 0;
        if (take(self, '^') && cr_is_digit(*(self->at = cr_skip_blanks(self->at)))) {
            power = *self->at++ - '0';
        }
        if (power < 2 || !take(self, ')')) {
            fault(self, "I() takes only a power, as in I(mass^2)");
        }
    }
    size_t place = 0;
    while (place < formula->variable_count &&
           (strcmp(formula->names[place], name) != 0 || formula->powers[place] != power)) {
        place++;
    }
    if (place == CR_MOST_VARIABLES) {
        fault(self, "it passes the limit of 32 variables");
        return 0;
    }
    formula->variable_count += place == formula->variable_count;
    formula->names[place] = name;
    formula->powers[place] = power;
    return UINT32_C(1) << place;
}

static void parse_sum(parser *self, cr_terms *terms);

static cr_terms parse_atom(parser *self)
{
    cr_terms terms = {0};

    if (!take(self, '(')) {
        const bool is_one = take(self, '1');
        add_term(self, &terms, is_one ? 0 : parse_variable(self));
        self->has_intercept = is_one ? !self->negated : self->has_intercept;
    } else if (++self->depth > DEEPEST) {
        fault(self, "its brackets are nested too deeply");
    } else {
        parse_sum(self, &terms);
        self->depth--;
        if (!take(self, ')')) {
            fault(self, "a bracket is never closed");
        }
    }
    return terms;
}

static cr_terms parse_interaction(parser *self)
{
    cr_terms terms = parse_atom(self);

    while (take(self, ':')) {
        const cr_terms right = parse_atom(self);
        terms = interactions(self, &terms, &right);
    }
    return terms;
}

static cr_terms parse_product(parser *self)
{
    cr_terms terms = parse_interaction(self);

    while (take(self, '*')) {
        const cr_terms right = parse_interaction(self);
        const cr_terms both = interactions(self, &terms, &right);
        add_terms(self, &terms, &right);
        add_terms(self, &terms, &both);
    }
    return terms;
}

static void parse_sum(parser *self, cr_terms *terms)
{
    bool minus = take(self, '-');

    do {
        if (!minus && take(self, '0')) {
            remove_term(terms, 0);
            self->has_intercept = self->negated;
        } else {
            self->negated ^= minus;
            const cr_terms next = parse_product(self);
            self->negated ^= minus;
            for (size_t i = 0; minus && i < next.count; i++) {
                remove_term(terms, next.sets[i]);
            }
            if (!minus) {
                add_terms(self, terms, &next);
            }
        }
        minus = take(self, '-');
    } while (minus || take(self, '+'));
}

static int degree(uint32_t set)
{
    int count = 0;

    for (; set != 0; set &= set - 1) {
        count++;
    }
    return count;
}

static void sort_by_degree(cr_terms *terms)
{
    for (size_t i = 1; i < terms->count; i++) {
        const uint32_t set = terms->sets[i];
        size_t j = i;
        for (; j > 0 && degree(terms->sets[j - 1]) > degree(set); j--) {
            terms->sets[j] = terms->sets[j - 1];
        }
        terms->sets[j] = set;
    }
}

caprecap_status cr_formula_parse(cr_formula *formula, const char *parameter, const char *text, cr_arena *arena,
                                 caprecap_error **error)
{
    parser self = {.formula = formula, .arena = arena, .at = text, .has_intercept = true};

    if (strlen(text) > CR_LONGEST_FORMULA) {
        return cr_fail(error, CR_BAD_FORMULA, "--%s passes the limit of %d characters; shorten the formula", parameter,
                       CR_LONGEST_FORMULA);
    }
    *formula = (cr_formula){.terms = {.count = 1}};
    take(&self, '~');
    parse_sum(&self, &formula->terms);
    if (self.has_intercept) {
        add_term(&self, &formula->terms, 0);
    } else {
        remove_term(&formula->terms, 0);
    }
    if (*cr_skip_blanks(self.at) != '\0' || formula->terms.count == 0) {
        fault(&self, formula->terms.count == 0 ? "it has no terms" : "a +, * or : is missing");
    }
    if (arena->failed) {
        return cr_fail_memory(error);
    }
    if (self.fault != NULL) {
        return cr_fail(error, CR_BAD_FORMULA,
                       "--%s %.200s cannot be read at character %zu: %s; write a formula such as ~1, ~time or "
                       "~group+mass",
                       parameter, text, (size_t)(self.at - text) + 1, self.fault);
    }
    sort_by_degree(&formula->terms);
    return CAPRECAP_OK;
}

void cr_terms_drop(cr_terms *terms, size_t variable)
{
    const cr_terms before = *terms;

    terms->count = 0;
    for (size_t t = 0; t < before.count; t++) {
        const uint32_t set = before.sets[t] & ~(UINT32_C(1) << variable);
        if (!cr_terms_have(terms, set)) {
            terms->sets[terms->count++] = set;
        }
    }
    sort_by_degree(terms);
}
