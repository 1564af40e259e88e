#include "data/options.h"

const cr_option *const cr_data_options[] = {NULL};

int caprecap_is_data_option(const char *name)
{
    return name != NULL && cr_option_find(cr_data_options, name) != NULL;
}
