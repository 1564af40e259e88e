/* Plain loops over a fixed number of lanes, which the compiler keeps in vector registers. Each lane adds up in the same
 * order whatever the registers' width. */
#include "numeric/correlate.h"

#ifdef CR_HAVE_TARGET_CLONES
#define FOR_EACH_VECTOR_WIDTH __attribute__((target_clones("default", "avx2", "avx512f")))
#else
#define FOR_EACH_VECTOR_WIDTH
#endif

enum { LANES = CR_MARGIN };

typedef struct range {
    ptrdiff_t first;
    ptrdiff_t end;
} range;

/* The i below `count` for which least <= start + step i <= most. */
static inline range overlap(ptrdiff_t start, ptrdiff_t step, size_t count, ptrdiff_t least, ptrdiff_t most)
{
    const ptrdiff_t size = step > 0 ? step : -step;
    const ptrdiff_t near = step > 0 ? least - start : start - most;
    const ptrdiff_t far = step > 0 ? most - start : start - least;
    const ptrdiff_t first = near <= 0 ? 0 : size == 1 ? near : (near + size - 1) / size;
    const ptrdiff_t end = far < 0 ? 0 : size == 1 ? far + 1 : far / size + 1;

    return (range){first, end < (ptrdiff_t)count ? end : (ptrdiff_t)count};
}

/* For an out.step of 1: a block of outputs at a time. */
FOR_EACH_VECTOR_WIDTH static void slide(double *restrict out, size_t count, cr_sequence in,
                                        const double *restrict kernel, size_t length, ptrdiff_t offset)
{
    for (size_t t = 0; t < count; t += LANES, offset += LANES) {
        const range terms = overlap(offset, in.step, in.count, 1 - LANES, (ptrdiff_t)length - 1);
        double sums[LANES] = {0};
        for (ptrdiff_t i = terms.first; i < terms.end; i++) {
            const double *from = kernel + (offset + in.step * i);
            const double weight = in.values[i];
#pragma GCC unroll 1
            for (size_t lane = 0; lane < LANES; lane++) {
                sums[lane] += weight * from[lane];
            }
        }
        for (size_t lane = 0; lane < LANES; lane++) {
            out[t + lane] = sums[lane];
        }
    }
}

/* For an in.step of 1: a dot product for each output. */
FOR_EACH_VECTOR_WIDTH static void gather(cr_sequence out, const double *restrict in, size_t count,
                                         const double *restrict kernel, size_t length, ptrdiff_t offset)
{
    enum { HALF = LANES / 2 };

    for (size_t t = 0; t < out.count; t++, offset += out.step) {
        const range terms = overlap(offset, 1, count, 0, (ptrdiff_t)length - 1);
        double sums[HALF] = {0};
        ptrdiff_t i = terms.first;
        for (; i + HALF <= terms.end; i += HALF) {
#pragma GCC unroll 1
            for (ptrdiff_t lane = 0; lane < HALF; lane++) {
                sums[lane] += in[i + lane] * kernel[offset + i + lane];
            }
        }
        double sum = ((sums[0] + sums[4]) + (sums[2] + sums[6])) + ((sums[1] + sums[5]) + (sums[3] + sums[7]));
        for (; i < terms.end; i++) {
            sum += in[i] * kernel[offset + i];
        }
        out.values[t] = sum;
    }
}

static void reverse(cr_sequence sequence)
{
    for (size_t i = 0, j = sequence.count; i + 1 < j; i++) {
        const double value = sequence.values[i];
        sequence.values[i] = sequence.values[--j];
        sequence.values[j] = value;
    }
}

void cr_correlate(cr_sequence out, cr_sequence in, const double *kernel, size_t length, ptrdiff_t offset)
{
    if (out.step == 1) {
        slide(out.values, out.count, in, kernel, length, offset);
    } else if (out.step == -1) {
        slide(out.values, out.count, in, kernel, length, offset - ((ptrdiff_t)out.count - 1));
        reverse(out);
    } else if (in.step == 1) {
        gather(out, in.values, in.count, kernel, length, offset);
    } else {
        reverse(in);
        gather(out, in.values, in.count, kernel, length, offset - ((ptrdiff_t)in.count - 1));
        reverse(in);
    }
}
