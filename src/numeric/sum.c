/* Each limb stands for 32 bits and has room for 63, so carries can wait until the sum is read. */
#include "numeric/sum.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "core/number.h"

enum { FRACTION_BITS = 160, DIGITS = 8 * CR_SUM_LIMBS };

static const uint64_t LIMB_MASK = 0xFFFFFFFFU;
static const char HEX[] = "0123456789abcdef";

void cr_sum_add(cr_sum *sum, double term)
{
    uint64_t bits = 0;

    if (!(fabs(term) < 0x1p200 && fabs(term) >= 0x1p-160)) {
        return;
    }
    memcpy(&bits, &term, sizeof bits);
    uint64_t digits = (bits & (((uint64_t)1 << 52) - 1)) | (uint64_t)1 << 52;
    int place = (int)(bits >> 52 & 0x7FF) - 1075 + FRACTION_BITS;
    if (place < 0) {
        digits >>= -place;
        place = 0;
    }
    const uint64_t low = (digits & LIMB_MASK) << place % 32;
    const uint64_t high = ((digits >> 32) << place % 32) + (low >> 32);
    const int64_t sign = term < 0 ? -1 : 1;
    int64_t *limb = &sum->limbs[place / 32];
    limb[0] += sign * (int64_t)(low & LIMB_MASK);
    limb[1] += sign * (int64_t)(high & LIMB_MASK);
    limb[2] += sign * (int64_t)(high >> 32);
}

/* The same number times `sign`, with each limb but the last from 0 to 2^32 - 1. */
static cr_sum carried(const cr_sum *sum, int64_t sign)
{
    cr_sum out = {{0}};

    for (size_t i = 0; i < CR_SUM_LIMBS; i++) {
        out.limbs[i] += sign * sum->limbs[i];
        if (i + 1 < CR_SUM_LIMBS) {
            const int64_t kept = (int64_t)((uint64_t)out.limbs[i] & LIMB_MASK);
            out.limbs[i + 1] = (out.limbs[i] - kept) / ((int64_t)1 << 32);
            out.limbs[i] = kept;
        }
    }
    return out;
}

static int64_t sign_of(const cr_sum *sum)
{
    return carried(sum, 1).limbs[CR_SUM_LIMBS - 1] < 0 ? -1 : 1;
}

void cr_sum_merge(cr_sum *sum, const cr_sum *other)
{
    const cr_sum added = carried(other, 1);

    *sum = carried(sum, 1);
    for (size_t i = 0; i < CR_SUM_LIMBS; i++) {
        sum->limbs[i] += added.limbs[i];
    }
}

double cr_sum_value(const cr_sum *sum)
{
    const int64_t sign = sign_of(sum);
    const cr_sum size = carried(sum, sign);
    double value = 0;

    for (size_t i = CR_SUM_LIMBS; i-- > 0;) {
        value = value * 0x1p32 + (double)size.limbs[i];
    }
    return (double)sign * value * 0x1p-160;
}

static size_t digit_at(const cr_sum *size, int place)
{
    return (size_t)((uint64_t)size->limbs[place / 8] >> 4 * (place % 8) & 15);
}

cr_sum_text cr_sum_write(const cr_sum *sum)
{
    const int64_t sign = sign_of(sum);
    const cr_sum size = carried(sum, sign);
    cr_sum_text out = {"0p0"};
    int top = DIGITS - 1;
    int bottom = 0;
    size_t length = 0;

    while (top >= 0 && digit_at(&size, top) == 0) {
        top--;
    }
    if (top < 0) {
        return out;
    }
    while (digit_at(&size, bottom) == 0) {
        bottom++;
    }
    if (sign < 0) {
        out.text[length++] = '-';
    }
    for (int place = top; place >= bottom; place--) {
        out.text[length++] = HEX[digit_at(&size, place)];
    }
    snprintf(out.text + length, sizeof out.text - length, "p%d", 4 * bottom - FRACTION_BITS);
    return out;
}

bool cr_sum_read(cr_sum *sum, const char *text)
{
    double exponent = 0;

    *sum = (cr_sum){{0}};
    if (text == NULL) {
        return false;
    }
    const int64_t sign = *text == '-' ? -1 : 1;
    text += sign < 0;
    const size_t count = strspn(text, HEX);
    if (count == 0 || text[count] != 'p' || !cr_parse_number(text + count + 1, &exponent)) {
        return false;
    }
    const double bottom = (exponent + FRACTION_BITS) / 4;
    if (bottom < 0 || bottom != floor(bottom) || bottom + (double)count > DIGITS - 2) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        const size_t place = (size_t)bottom + count - 1 - i;
        sum->limbs[place / 8] += sign * ((int64_t)(strchr(HEX, text[i]) - HEX) << 4 * (place % 8));
    }
    return true;
}
