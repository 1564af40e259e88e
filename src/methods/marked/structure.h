/* The options that give a description, and the usual models that follow from one. */
#ifndef CR_METHODS_MARKED_STRUCTURE_H
#define CR_METHODS_MARKED_STRUCTURE_H

#include "methods/marked/description.h"

extern const cr_option cr_option_structure;
extern const cr_option cr_option_structure_file;
extern const cr_option cr_option_formula;

/* Reads the description, with the formulas of the options, and checks it. */
caprecap_status cr_read_structure(const caprecap_options *options, cr_arena *arena, cr_description *description,
                                  caprecap_error **error);

/* A member of cr_method. Each of the first few names after `initial` has its formula, and that with time added. */
caprecap_status cr_list_structure_family(const caprecap_options *options, cr_arena *arena, const char *const **family,
                                         caprecap_error **error);

#endif
