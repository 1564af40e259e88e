#include "formula/link.h"

#include <math.h>

static void set_logit(double eta, cr_chance *cell)
{
    const double odds = exp(-fabs(eta));
    const double larger = 1 / (1 + odds);
    const double log_larger = odds < 0.01 ? -log1p(odds) : log(larger);

    *cell = eta >= 0 ? (cr_chance){larger, odds * larger, log_larger, log_larger - eta, .eta = eta}
                     : (cr_chance){odds * larger, larger, log_larger + eta, log_larger, .eta = eta};
    cell->hit_slope = cell->miss;
    cell->miss_slope = -cell->chance;
}

static void set_log(double eta, cr_chance *cell)
{
    *cell = (cr_chance){.chance = exp(eta), .log_chance = eta, .eta = eta, .hit_slope = 1};
}

/* A weight is needed only beside the others of its set, so it stays a logarithm. */
static void set_weight(double eta, cr_chance *cell)
{
    *cell = (cr_chance){.log_chance = eta, .eta = eta, .hit_slope = 1};
}

const cr_link cr_logit_link = {"logit", CR_PROBABILITY, set_logit};
const cr_link cr_log_link = {"log", CR_ANY_NUMBER, set_log};
const cr_link cr_multinomial_link = {"multinomial logit", CR_PROBABILITY, set_weight};

cr_chance cr_known_chance(double chance)
{
    return (cr_chance){chance, 1 - chance, log(chance), log1p(-chance), .eta = NAN};
}

void cr_stretch(cr_chance *cell, double power)
{
    cell->log_chance *= power;
    cell->chance = exp(cell->log_chance);
    cell->miss = -expm1(cell->log_chance);
    cell->hit_slope *= power;
    if (cell->miss < 1e-200) { /* So small a miss grows in proportion to the time, and may have underflowed. */
        cell->log_miss += log(power);
    } else {
        cell->log_miss = cell->chance < 0.5 ? log1p(-cell->chance) : log(cell->miss);
        cell->miss_slope = -cell->chance * cell->hit_slope / cell->miss;
    }
}

double cr_stretch_logit(double logit, double power, double *slope)
{
    cr_chance cell = {.log_chance = logit, .hit_slope = 1};

    if (power != 1 && isfinite(logit)) {
        set_logit(logit, &cell);
        cr_stretch(&cell, power);
    }
    if (slope != NULL) {
        *slope = cell.hit_slope - cell.miss_slope;
    }
    return cell.log_chance - cell.log_miss;
}
