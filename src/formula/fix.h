/* The option "fix": probabilities that are given, and not estimated. */
#ifndef CR_FORMULA_FIX_H
#define CR_FORMULA_FIX_H

#include "formula/parameter.h"

extern const cr_option cr_option_fix;

/* A value for all sites whose keys lie in these ranges. */
typedef struct cr_fix {
    size_t first[CR_KEYS];
    size_t last[CR_KEYS];
    double value;
} cr_fix;

/* The fixed values of one parameter. Where they overlap, the later one holds. */
typedef struct cr_fixes {
    const cr_parameter_spec *spec;
    bool tells_recaptures; /* Its name for recaptures can be fixed too. */
    size_t count;
    cr_fix *items;
    size_t capacity;
} cr_fixes;

/* Reads "phi=0.5;p[3]=0;p[5:7,state=B]=1". Refuses a name, key or value that cannot be. */
caprecap_status cr_read_fixes(cr_job *job, size_t count, cr_fixes *fixes);

/* One for every site, to be narrowed. */
cr_fix cr_fix_everywhere(double value);
void cr_add_fix(cr_fixes *fixes, cr_fix fix, cr_arena *arena);

/* NaN where the parameter is free. */
double cr_fixed_value(const cr_fixes *fixes, const cr_site *site);

#endif
