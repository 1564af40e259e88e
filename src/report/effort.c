#include "report/effort.h"

#include "core/words.h"

const cr_effort *cr_effort_of(const caprecap_result *design)
{
    static const cr_effort efforts[] = {
        {"p", "p", "Least capture probability", "Capture probability (p)", false},
        {"r", "r", "Least reporting probability", "Reporting probability (r)", false},
        {"size", "Size", "Least size", "Size of the population", true},
        {"released", "Released", "Fewest released", "Animals released", true},
        {"occasion-count", "Occasions", "Fewest occasions", "Number of occasions", true},
    };
    const cr_effort *effort = efforts;

    while (effort + 1 < efforts + CR_COUNT(efforts) && !cr_same(effort->option, caprecap_result_text(design, "vary"))) {
        effort++;
    }
    return effort;
}
