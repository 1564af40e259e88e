/* What an option means. Its one constant description serves checking, defaults, --help and every binding. */
#ifndef CR_CORE_OPTION_H
#define CR_CORE_OPTION_H

#include "core/options.h"
#include "core/table.h"

typedef enum cr_option_type { CR_OPTION_TEXT, CR_OPTION_CHOICE, CR_OPTION_NUMBER, CR_OPTION_INTEGER } cr_option_type;

typedef struct cr_option {
    const char *name;
    cr_option_type type;
    const char *value;    /* For a choice, its words as "wald|profile". Otherwise a pattern for --help, as "FORMULA". */
    const char *fallback; /* NULL if there is no default, or if it depends on other things: the help then says. */
    double least;         /* The range of a number, both ends included. */
    double most;
    bool repeatable;
    const char *help; /* A phrase without a full stop. */
} cr_option;

/* A list of options ends with NULL. */
typedef const cr_option *const *cr_option_list;

extern const cr_option cr_option_seed;
extern const cr_option cr_option_threads;
extern const cr_option cr_option_title; /* Every list takes it. */

const cr_option *cr_option_find(cr_option_list known, const char *name);

/* Refuses a name that is not known, with the nearest, and a value that the option does not take. `subject` is what
 * the options are for, as `caprecap methods` names it. Names in `elsewhere`, which may be NULL, serve as suggestions.
 */
caprecap_status cr_options_check(const caprecap_options *options, cr_option_list known, cr_option_list elsewhere,
                                 const char *subject, caprecap_error **error);

/* Adds to `options` those settings of `source` that are in the list, or with `listed` false, those that are not. */
caprecap_status cr_options_select(caprecap_options *options, const caprecap_options *source, cr_option_list list,
                                  bool listed, caprecap_error **error);

/* The getters need options that were checked, or NULL. They give the last value set, or else the default. */
bool cr_option_given(const caprecap_options *options, const cr_option *option);
const char *cr_option_text(const caprecap_options *options, const cr_option *option); /* NULL without either. */
double cr_option_number(const caprecap_options *options, const cr_option *option);    /* NaN without either. */
int cr_option_choice(const caprecap_options *options, const cr_option *option);       /* From 0; -1 without either. */
bool cr_option_is(const caprecap_options *options, const cr_option *option, const char *word);

/* Each value of an option that may be repeated; NULL past the last. */
const char *cr_option_nth(const caprecap_options *options, const cr_option *option, size_t index);

/* Reads a list of numbers, with commas or blanks between them, from the value of the named option. */
caprecap_status cr_parse_numbers(cr_arena *arena, const char *name, const char *text, double **numbers, size_t *count,
                                 caprecap_error **error);

/* Adds a row for each option: name, type, value, default, repeatable, help. */
void cr_options_describe(cr_option_list list, caprecap_table *table);

/* Adds to a fit, as --fit takes one, the settings that bear on its result: all but "threads" and "title". */
void cr_options_write(const caprecap_options *options, cr_text *line);

#endif
