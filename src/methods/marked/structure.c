#include "methods/marked/structure.h"

#include <string.h>

#include "core/quote.h"
#include "core/system.h"
#include "core/words.h"

enum { MOST_VARIED = 4 };

const cr_option cr_option_structure = {
    .name = "structure",
    .value = "TEXT",
    .help = "the description of the model: its states, steps and formulas, on lines or joined by ';'",
};

const cr_option cr_option_structure_file = {
    .name = "structure-file",
    .value = "FILE",
    .help = "a file that holds the description",
};

const cr_option cr_option_formula = {
    .name = "formula",
    .value = "NAME~FORMULA",
    .repeatable = true,
    .help = "what a parameter depends on, in place of its formula in the description, as in 'p ~ state + time'",
};

caprecap_status cr_read_structure(const caprecap_options *options, cr_arena *arena, cr_description *description,
                                  caprecap_error **error)
{
    const char *path = cr_option_text(options, &cr_option_structure_file);
    const char *text = cr_option_text(options, &cr_option_structure);
    cr_text content = {0};

    if ((path == NULL) == (text == NULL)) {
        return cr_fail(error, CR_BAD_OPTION,
                       "'multievent' needs one description of the model; give either --structure-file FILE or "
                       "--structure TEXT");
    }
    caprecap_status status = path != NULL ? cr_read_file(path, CR_LONGEST_DESCRIPTION, &content, error) : CAPRECAP_OK;
    if (status == CAPRECAP_OK && strlen(cr_text_string(&content)) < content.length) {
        status = cr_fail(error, CR_BAD_DESCRIPTION, "%.200s is not UTF-8 text; save it as that", path);
    }
    if (status == CAPRECAP_OK) {
        status = cr_description_parse(description, path != NULL ? cr_text_string(&content) : text,
                                      path != NULL ? path : "--structure", arena, error);
    }
    cr_text_free(&content);
    for (size_t i = 0; status == CAPRECAP_OK && (text = cr_option_nth(options, &cr_option_formula, i)) != NULL; i++) {
        status = cr_description_override(description, text, arena, error);
    }
    return status == CAPRECAP_OK ? cr_description_check(description, error) : status;
}

/* The formula "phi~state+time"; NULL if it has time already, or if memory ran out. */
static const char *with_time(const cr_name *name, cr_arena *arena)
{
    const char *own = name->formula != NULL ? name->formula : "~1";
    cr_formula formula = {0};
    cr_text text = {0};

    cr_formula_parse(&formula, name->text, own, arena, NULL);
    for (size_t v = 0; v < formula.variable_count; v++) {
        if (cr_same(formula.names[v], cr_keys[CR_OCCASION].term)) {
            return NULL;
        }
    }
    cr_text_printf(&text, "%s%s%stime", name->text, formula.variable_count > 0 ? own : "~",
                   formula.variable_count > 0 ? "+" : "");
    return cr_keep_text(arena, &text);
}

caprecap_status cr_list_structure_family(const caprecap_options *options, cr_arena *arena, const char *const **family,
                                         caprecap_error **error)
{
    cr_description description = {0};
    const char *varied[MOST_VARIED];
    size_t count = 0;

    const caprecap_status status = cr_read_structure(options, arena, &description, error);
    if (status != CAPRECAP_OK) {
        return status;
    }
    for (size_t i = 0; i < description.name_count && count < MOST_VARIED; i++) {
        varied[count] =
            description.names[i].step < description.first_move ? NULL : with_time(&description.names[i], arena);
        count += varied[count] != NULL;
    }
    const char **members = cr_alloc(arena, ((size_t)1 << count) + 1, sizeof *members);
    for (size_t member = 0; members != NULL && member >> count == 0; member++) {
        cr_text line = {0};
        for (size_t i = 0; i < count; i++) {
            if ((member >> i & 1) != 0) {
                cr_text_add(&line, line.length > 0 ? " --formula " : "--formula ");
                cr_add_word_of_fit(&line, varied[i]);
            }
        }
        members[member] = cr_keep_text(arena, &line);
    }
    *family = members;
    return arena->failed ? cr_fail_memory(error) : CAPRECAP_OK;
}
