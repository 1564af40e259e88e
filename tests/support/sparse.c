#include "support/sparse.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "core/number.h"
#include "core/words.h"
#include "data/coding.h"
#include "formula/parameter.h"

const char *const sparse_writing_names[WRITING_COUNT] = {"as drawn",
                                                         "shuffled",
                                                         "pooled",
                                                         "with labels swapped",
                                                         "rescaled",
                                                         "with another filler",
                                                         "with a factor for the groups",
                                                         "in another unit"};

static const struct {
    const char *formula;
    unsigned needs;
    bool is_saturated;
} terms[] = {
    {"~1", 0, true},
    {"~time", CR_BY_OCCASION, true},
    {"~time", CR_BY_OCCASION, true},
    {"~Time", CR_BY_OCCASION, false},
    {"~site", CR_BY_GROUP, true},
    {"~site+time", CR_BY_GROUP | CR_BY_OCCASION, false},
    {"~site*time", CR_BY_GROUP | CR_BY_OCCASION, true},
    {"~age", CR_BY_COHORT | CR_BY_OCCASION, true},
    {"~cohort", CR_BY_COHORT, true},
    {"~sex", CR_BY_ANIMAL, true},
    {"~x", CR_BY_ANIMAL, false},
    {"~x+time", CR_BY_ANIMAL | CR_BY_OCCASION, false},
    {"~size", CR_BY_ANIMAL | CR_BY_COHORT | CR_BY_OCCASION, false},
    {"~b", CR_BY_CAUGHT, true},
    {"~state", CR_BY_STATE, true},
};

static size_t below(cr_random *random, size_t count)
{
    return (size_t)(cr_random_bits(random) % count);
}

static bool happens(cr_random *random, double chance)
{
    return cr_random_uniform(random) < chance;
}

static void draw_animal(const sparse_study *study, cr_random *random, double phi, double p, sparse_animal *animal)
{
    const bool has_states = study->method->takes_events;
    const size_t entry = study->method->open && happens(random, 0.6) ? below(random, study->occasions) : 0;
    char state = (char)(has_states && happens(random, 0.5) ? '2' : '1');
    bool alive = true;

    *animal = (sparse_animal){
        .first = CR_NONE, .site = "AB"[below(random, 2)], .sex = "FM"[below(random, 2)], .x = (double)below(random, 6)};
    for (size_t j = 0; j < study->occasions; j++) {
        alive = alive && (j <= entry || !study->method->open || happens(random, phi));
        state = (char)(has_states && happens(random, 0.3) ? '1' + '2' - state : state);
        const bool caught = j >= entry && alive && happens(random, p);
        animal->history[j] = (char)(caught ? state : '0');
        animal->first = caught && animal->first == CR_NONE ? j : animal->first;
        animal->size[j] = 10 + animal->x + (double)(j % 3);
        animal->lost |= caught && study->method->open && happens(random, 0.03);
        alive = alive && !animal->lost;
    }
}

/* Any word of a choice that the method offers. Samples are few, so that they are quick. */
static void draw_choice(const cr_method *method, const char *name, cr_random *random, char *text)
{
    const cr_option *option = method->options == NULL ? NULL : cr_option_find(method->options, name);
    cr_arena arena = {0};

    if (option != NULL && option->type == CR_OPTION_CHOICE) {
        const cr_list words = cr_split(&arena, option->value, "|");
        const char *word = words.items[below(random, words.count)];
        snprintf(text, SPARSE_OPTION_SIZE, " --%s %s%s", name, word,
                 cr_same(word, "bootstrap")   ? " --resamples 40"
                 : cr_same(word, "posterior") ? " --iterations 100 --chains 2"
                                              : "");
    }
    cr_arena_free(&arena);
}

void sparse_study_draw(sparse_study *study, const cr_method *method, cr_random *random)
{
    const size_t least = method->least_occasions > 3 ? method->least_occasions : 3;
    const size_t size = (size_t)(12 * pow(SPARSE_ANIMALS / 12.0, cr_random_uniform(random)));
    const double phi = 0.3 + 0.68 * cr_random_uniform(random);
    const double p = 0.1 + 0.8 * cr_random_uniform(random);
    const bool is_even = happens(random, 0.7) || method->parameters == NULL;

    *study = (sparse_study){
        method,
        method->most_occasions > 0 ? method->most_occasions : least + below(random, SPARSE_OCCASIONS - least + 1),
        .grouped = happens(random, 0.5), .unit = (double[]){1.0 / 365, 1.0 / 30, 12}[below(random, 3)]};
    for (size_t j = 1; j < study->occasions; j++) {
        study->time[j] = study->time[j - 1] + (is_even ? 1 : 0.5 * (double)(1 + below(random, 4)));
    }
    for (size_t i = 0; i < size || study->count < 6; i++) {
        draw_animal(study, random, phi, p, &study->animals[study->count]);
        study->count += study->animals[study->count].first != CR_NONE;
    }
    study->animals[0].site = study->animals[1].site = 'A';
    study->animals[2].site = study->animals[3].site = 'B';
    study->animals[0].sex = study->animals[2].sex = 'F';
    study->animals[1].sex = study->animals[3].sex = 'M';
    study->animals[0].x = study->animals[1].x + 1;
    for (size_t i = 0; method->parameters != NULL && method->parameters[i].name != NULL; i++) {
        const unsigned absent =
            (study->grouped ? 0U : CR_BY_GROUP) |
            (method->parameters[i].states.count > 0 ? CR_BY_STATE : 0U); /* No tag may show its side. */
        const unsigned allowed = cr_varies_by(&method->parameters[i]) & ~absent;
        const size_t term = below(random, CR_COUNT(terms));
        const bool has_default =
            method->parameters[i].formula != NULL && method->parameters[i].formula->fallback != NULL;
        study->formulas[i] = has_default && (terms[term].needs & ~allowed) == 0 ? terms[term].formula : NULL;
    }
    draw_choice(method, "model", random, study->model);
    if (happens(random, 0.15)) {
        draw_choice(method, "ci", random, study->limits);
    }
}

static bool uses(const sparse_study *study, const char *name)
{
    for (size_t i = 0; i < CR_COUNT(study->formulas); i++) {
        if (study->formulas[i] != NULL && strncmp(study->formulas[i] + 1, name, strlen(name)) == 0) {
            return true;
        }
    }
    return false;
}

/* A slope or a sum of terms is another model in another unit. */
static bool is_same_in_any_unit(const sparse_study *study)
{
    bool has_rate = false;

    for (size_t i = 0; study->method->parameters != NULL && study->method->parameters[i].name != NULL; i++) {
        has_rate |= study->method->parameters[i].timing == CR_PER_TIME;
        for (size_t t = 0; t < CR_COUNT(terms) && study->method->parameters[i].timing == CR_PER_TIME; t++) {
            if (study->formulas[i] == terms[t].formula && !terms[t].is_saturated) {
                return false;
            }
        }
    }
    return has_rate;
}

bool sparse_writing_applies(const sparse_study *study, sparse_writing writing)
{
    switch (writing) {
    case LABELS_SWAPPED:
        return study->grouped || study->method->takes_events;
    case RESCALED:
        return uses(study, "x") || uses(study, "size");
    case OTHER_FILLER:
        return uses(study, "size");
    case AS_FACTOR:
        return uses(study, "site") && (study->method->parameters->varies & CR_BY_ANIMAL) != 0;
    case IN_OTHER_UNIT:
        return is_same_in_any_unit(study);
    default:
        return true;
    }
}

static bool are_alike(const sparse_animal *a, const sparse_animal *b)
{
    return strcmp(a->history, b->history) == 0 && a->lost == b->lost && a->site == b->site && a->sex == b->sex &&
           a->x == b->x && a->size[0] == b->size[0];
}

/* Deaths and lost tags follow from the animal's other values, so that animals which are alike stay so. */
static void write_history(const sparse_study *study, const sparse_animal *animal, bool swaps_states, cr_text *file)
{
    const cr_coding coding = study->method->coding;
    const size_t K = study->occasions;
    const size_t last = coding == CR_CAPTURES ? 0 : (size_t)(strrchr(animal->history, '1') - animal->history);
    const bool dies = fmod(animal->x, 2) == 1 && !animal->lost;

    if (coding == CR_NESTS) {
        const size_t present = dies ? last + 1 : K;
        const size_t checked = present + 2 < K ? present + 2 : K;
        cr_text_printf(file, "%zu,%zu,%zu,%d", animal->first + 1, present, checked, checked > present);
        return;
    }
    for (size_t j = 0; j < K; j++) {
        const char symbol = animal->history[j];
        if (coding == CR_PAIRS) {
            const bool is_hidden = j > animal->first && cr_same(study->method->name, "recovery");
            cr_text_printf(file, "%c%d", is_hidden ? '0' : symbol, dies && j == last);
        } else if (coding == CR_TAGS && symbol != '0') {
            cr_text_add(file, (double)(j - animal->first) <= animal->x ? "2" : animal->sex == 'F' ? "L" : "R");
        } else {
            cr_text_add_char(file, (char)(swaps_states && symbol != '0' ? '1' + '2' - symbol : symbol));
        }
    }
}

static void write_animal(const sparse_study *study, const sparse_animal *animal, int freq, sparse_writing writing,
                         cr_text *file)
{
    const bool swaps_states = writing == LABELS_SWAPPED && study->method->takes_events;
    const double scale = writing == RESCALED ? -250 : 1;
    const double shift = writing == RESCALED ? 4000 : 0;
    const bool is_filled = writing == OTHER_FILLER || animal == study->animals; /* An empty column is not read. */

    write_history(study, animal, swaps_states, file);
    cr_text_printf(file, ",%d,%c,%c,%.0f", animal->lost && study->method->coding != CR_NESTS ? -freq : freq,
                   writing == LABELS_SWAPPED ? 'A' + 'B' - animal->site : animal->site, animal->sex,
                   shift + scale * animal->x);
    for (size_t j = 0; j < study->occasions; j++) {
        cr_text_printf(file, ",%s",
                       j >= animal->first ? cr_shown(shift + scale * animal->size[j]).text
                       : is_filled        ? "0"
                                          : "");
    }
    cr_text_add_char(file, '\n');
}

static void write_file(const sparse_study *study, sparse_writing writing, cr_text *file)
{
    const size_t stride = 127; /* A prime above any count, so that it reaches every animal. */

    cr_text_add(file, study->method->coding == CR_NESTS ? "FirstFound,LastPresent,LastChecked,Fate" : "ch");
    cr_text_add(file, ",freq,site,sex,x");
    for (size_t j = 0; j < study->occasions; j++) {
        cr_text_printf(file, ",size%zu", j + 1);
    }
    cr_text_add_char(file, '\n');
    for (size_t i = 0; i < study->count; i++) {
        const sparse_animal *animal = &study->animals[writing == SHUFFLED ? (i * stride + 5) % study->count : i];
        int freq = writing != POOLED;
        for (size_t k = 0; writing == POOLED && k < study->count; k++) {
            if (are_alike(animal, &study->animals[k]) && k < i) {
                break;
            }
            freq += are_alike(animal, &study->animals[k]);
        }
        if (freq > 0) {
            write_animal(study, animal, freq, writing, file);
        }
    }
}

void sparse_study_write(const sparse_study *study, sparse_writing writing, cr_text *file, cr_text *options,
                        cr_text *fit)
{
    const cr_coding coding = study->method->coding;

    write_file(study, writing, file);
    if (cr_coding_name(coding) != NULL) {
        cr_text_printf(options, "--coding %s ", cr_coding_name(coding));
    }
    /* By chance, a few captures can look like live-dead pairs. */
    cr_text_add(options, coding == CR_CAPTURES ? "--from ch " : "");
    cr_text_add(options, study->method->takes_events ? "--coding states " : "");
    cr_text_add(options, study->grouped && writing != AS_FACTOR ? "--group-by site " : "");
    for (size_t j = 1; j < study->occasions + (coding == CR_PAIRS); j++) {
        const double span = j < study->occasions ? study->time[j] - study->time[j - 1] : 1;
        const double interval = span / (writing == IN_OTHER_UNIT ? study->unit : 1);
        cr_text_printf(options, "%s%s", j == 1 ? "--intervals " : ",", cr_exact(interval).text);
    }
    cr_text_printf(fit, "%s%s%s --threads 1", study->method->name, study->model,
                   writing == AS_DRAWN ? study->limits : "");
    for (size_t i = 0; i < CR_COUNT(study->formulas); i++) {
        if (study->formulas[i] != NULL) {
            cr_text_printf(fit, " --%s %s", study->method->parameters[i].formula->name, study->formulas[i]);
        }
    }
}
