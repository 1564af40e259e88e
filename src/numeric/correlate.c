/* The sums are vectors with names of their own, since compilers keep an array of them in memory, at twice the cost.
 * Each lane adds up in the same order whatever the width of the processor's registers. */
#include "numeric/correlate.h"

#ifdef CR_HAVE_TARGET_CLONES
#define FOR_EACH_VECTOR_WIDTH __attribute__((target_clones("default", "avx2")))
#else
#define FOR_EACH_VECTOR_WIDTH
#endif

#ifdef __GNUC__
typedef double lanes __attribute__((vector_size(32), aligned(8), may_alias));
#else
typedef double lanes;
#endif

enum { WIDTH = sizeof(lanes) / sizeof(double), BLOCK = 4 * WIDTH };

_Static_assert((int)BLOCK <= (int)CR_MARGIN, "a block may reach past either end of a sequence");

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
    for (size_t t = 0; t < count; t += BLOCK, offset += BLOCK) {
        const range terms = overlap(offset, in.step, in.count, 1 - BLOCK, (ptrdiff_t)length - 1);
        lanes first = {0};
        lanes second = {0};
        lanes third = {0};
        lanes fourth = {0};
        for (ptrdiff_t i = terms.first; i < terms.end; i++) {
            const lanes *from = (const lanes *)(kernel + (offset + in.step * i));
            const double weight = in.values[i];
            first += weight * from[0];
            second += weight * from[1];
            third += weight * from[2];
            fourth += weight * from[3];
        }
        lanes *to = (lanes *)(out + t);
        to[0] = first;
        to[1] = second;
        to[2] = third;
        to[3] = fourth;
    }
}

/* For an in.step of 1: a dot product for each output. */
FOR_EACH_VECTOR_WIDTH static void gather(cr_sequence out, const double *restrict in, size_t count,
                                         const double *restrict kernel, size_t length, ptrdiff_t offset)
{
    for (size_t t = 0; t < out.count; t++, offset += out.step) {
        const range terms = overlap(offset, 1, count, 0, (ptrdiff_t)length - 1);
        lanes first = {0};
        lanes second = {0};
        double sums[WIDTH];
        double sum = 0;
        ptrdiff_t i = terms.first;
        for (; i + BLOCK / 2 <= terms.end; i += BLOCK / 2) {
            const lanes *left = (const lanes *)(in + i);
            const lanes *right = (const lanes *)(kernel + (offset + i));
            first += left[0] * right[0];
            second += left[1] * right[1];
        }
        *(lanes *)sums = first + second;
        for (size_t lane = 0; lane < WIDTH; lane++) {
            sum += sums[lane];
        }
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
