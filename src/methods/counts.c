#include "methods/counts.h"

#include <math.h>

static const cr_option marked_option = {
    .name = "marked",
    .type = CR_OPTION_INTEGER,
    .value = "N",
    .most = CR_LARGEST_COUNT,
    .help = "in place of a file: the animals marked and released in the first sample",
};

static const cr_option caught_option = {
    .name = "caught",
    .type = CR_OPTION_INTEGER,
    .value = "N",
    .most = CR_LARGEST_COUNT,
    .help = "in place of a file: the animals caught in the last sample, marked or not",
};

static const cr_option recaptured_option = {
    .name = "recaptured",
    .type = CR_OPTION_INTEGER,
    .value = "N",
    .most = CR_LARGEST_COUNT,
    .help = "in place of a file: the marked animals among those caught",
};

const cr_option *const cr_count_options[] = {&marked_option, &caught_option, &recaptured_option, NULL};

caprecap_status cr_dataset_from_options(const cr_method *method, const caprecap_dataset *data,
                                        const caprecap_options *options, caprecap_dataset **counted,
                                        caprecap_error **error)
{
    const double marked = cr_option_number(options, &marked_option);
    const double caught = cr_option_number(options, &caught_option);
    const double recaptured = cr_option_number(options, &recaptured_option);
    const bool one_sample = method->least_occasions < 2 && isnan(marked) && isnan(recaptured);

    *counted = NULL;
    if (data != NULL) {
        return isnan(marked) && isnan(caught) && isnan(recaptured)
                   ? CAPRECAP_OK
                   : cr_fail(error, CR_BAD_OPTION,
                             "both data and counts were given; leave out either the file, or --marked, --caught and "
                             "--recaptured");
    }
    if (isnan(one_sample ? caught : marked + caught + recaptured)) {
        return cr_fail(error, CR_BAD_ARGUMENT, "'%s' has no data; give a file%s", method->name,
                       !method->takes_counts         ? ""
                       : method->least_occasions < 2 ? ", or --caught"
                                                     : ", or all of --marked, --caught and --recaptured");
    }
    if (recaptured > marked || recaptured > caught) {
        return cr_fail(
            error, CR_IMPOSSIBLE_COUNTS,
            "%.0f recaptured is more than the %.0f %s; --recaptured counts the marked animals among --caught",
            recaptured, fmin(marked, caught), marked < caught ? "marked" : "caught");
    }
    *counted = cr_dataset_new(CR_DATA_TALLY, one_sample ? 1 : 2, 1);
    if (*counted == NULL) {
        return cr_fail_memory(error);
    }
    const cr_counts *tally = (*counted)->counts;
    (*counted)->form = "counts";
    tally->caught[0] = tally->released[0] = one_sample ? caught : marked;
    if (!one_sample) {
        tally->caught[1] = tally->released[1] = caught;
        tally->recaptured[1] = recaptured;
    }
    return CAPRECAP_OK;
}
