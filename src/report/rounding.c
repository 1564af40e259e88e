#include "report/rounding.h"

#include <math.h>

enum { MOST_DECIMALS = 9 };

int cr_decimals_for(double value, int digits)
{
    if (!isfinite(value) || value == 0) {
        return 0;
    }
    return (int)fmax(0, digits - 1 - floor(log10(fabs(value))));
}

int cr_estimate_decimals(cr_scale scale, double estimate, double se)
{
    if (!(se > 0) && estimate == floor(estimate) && scale != CR_PROBABILITY) {
        return 0;
    }
    const int decimals = se > 0 && isfinite(se) ? cr_decimals_for(se, 3) : cr_decimals_for(estimate, 4);

    if (scale == CR_ANIMALS) {
        return decimals > 0;
    }
    return scale == CR_PROBABILITY && decimals < 3 ? 3 : decimals;
}

cr_digits cr_rounded(double value, int decimals)
{
    if (isnan(value)) {
        return (cr_digits){"-"};
    }
    if (decimals > MOST_DECIMALS) {
        const int digits = decimals - cr_decimals_for(value, 1) + 1;
        return cr_significant(value, digits < 2 ? 2 : digits > MOST_DECIMALS ? MOST_DECIMALS : digits);
    }
    return cr_decimals(value, decimals);
}

cr_digits cr_rounded_quantity(cr_scale scale, double value, int decimals)
{
    const double gap = fmin(fabs(value), fabs(1 - value));

    if (scale != CR_PROBABILITY || !(gap > 0) || gap > 0.5000001 * pow(10, -fmin(decimals, MOST_DECIMALS))) {
        return cr_rounded(value, decimals);
    }
    const int needed = cr_decimals_for(gap, 1);
    if (needed <= MOST_DECIMALS) {
        return cr_decimals(value, needed);
    }
    return value < 0.5 ? cr_significant(value, 2) : value < 1 ? (cr_digits){">0.999999"} : cr_rounded(value, decimals);
}

cr_digits cr_rounded_p_value(double p)
{
    return p < 0.0001 ? (cr_digits){"<0.0001"} : cr_rounded(p, 4);
}
