#include "report/quantity.h"

#include "core/words.h"

typedef enum scale { ANY, PROBABILITY, ABUNDANCE } scale;

typedef struct quantity {
    const char *name;
    const char *words;
    scale scale;
} quantity;

static quantity find(const char *name)
{
    static const quantity quantities[] = {
        {"N", "population size", ABUNDANCE},
        {"N_adjusted", "size less its bias", ABUNDANCE},
        {"N_median", "median size", ABUNDANCE},
        {"N_super", "animals ever present", ABUNDANCE},
        {"reciprocal_N", "1 / population size", ANY},
        {"M", "marked animals alive", ABUNDANCE},
        {"B", "new animals", ABUNDANCE},
        {"phi", "survival", PROBABILITY},
        {"p", "capture probability", PROBABILITY},
        {"c", "recapture probability", PROBABILITY},
        {"pi", "share in class low", PROBABILITY},
        {"pent", "share entering", PROBABILITY},
        {"q", "probability of leaving", PROBABILITY},
        {"order", "order of the jackknife", ANY},
        {"death_rate", "death rate", ANY},
        {"birth_rate", "birth rate", ANY},
        {"dilution", "thinning of the marks", ANY},
    };

    for (size_t i = 0; i < CR_COUNT(quantities); i++) {
        if (cr_same(quantities[i].name, name)) {
            return quantities[i];
        }
    }
    return (quantity){name, NULL, ANY};
}

const char *cr_quantity_words(const char *name)
{
    return find(name).words;
}

bool cr_is_probability(const char *name)
{
    return find(name).scale == PROBABILITY;
}

bool cr_is_abundance(const char *name)
{
    return find(name).scale == ABUNDANCE;
}
