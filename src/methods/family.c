/* A method's usual models: every combination of its parameters' usual formulas, with the first changing fastest. */
#include "formula/parameter.h"
#include "methods/method.h"

/* The default is one of them. */
static size_t formula_count(const cr_parameter_spec *spec)
{
    size_t count = 1;

    while (spec->usual != NULL && spec->usual[count - 1] != NULL) {
        count++;
    }
    return count;
}

static size_t family_size(const cr_method *method)
{
    size_t count = method->parameters != NULL;

    for (const cr_parameter_spec *spec = method->parameters; spec != NULL && spec->name != NULL; spec++) {
        count *= formula_count(spec);
    }
    while (method->family != NULL && method->family[count] != NULL) {
        count++;
    }
    return count;
}

bool cr_has_family(const cr_method *method)
{
    return family_size(method) > 1 || method->list_family != NULL;
}

const char *cr_family_member(const cr_method *method, size_t index, cr_arena *arena)
{
    cr_text line = {0};

    if (index >= family_size(method)) {
        return NULL;
    }
    cr_text_add(&line, method->name);
    if (method->family != NULL && *method->family[index] != '\0') {
        cr_text_printf(&line, " %s", method->family[index]);
    }
    for (const cr_parameter_spec *spec = method->parameters; spec != NULL && spec->name != NULL; spec++) {
        const size_t choice = index % formula_count(spec);
        index /= formula_count(spec);
        if (choice > 0) {
            cr_text_printf(&line, " --%s %s", spec->formula->name, spec->usual[choice - 1]);
        }
    }
    return cr_keep_text(arena, &line);
}
