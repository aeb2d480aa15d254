/* Counts of durations in nanoseconds: exact below 512, and to 1 part in 256 above. */
#ifndef HEAPMARK_WORKER_HISTOGRAM_H
#define HEAPMARK_WORKER_HISTOGRAM_H

#include <stddef.h>
#include <stdint.h>

enum {
    HISTOGRAM_BITS = 8,
    HISTOGRAM_BINS = (65 - HISTOGRAM_BITS) << HISTOGRAM_BITS
};

struct histogram {
    uint64_t total;
    uint32_t bins[HISTOGRAM_BINS];
};

static inline void histogram_add(struct histogram *histogram, uint64_t ns)
{
    int top_bit = 63 - __builtin_clzll(ns | 1);
    int shift = top_bit > HISTOGRAM_BITS ? top_bit - HISTOGRAM_BITS : 0;
    histogram->bins[((size_t)shift << HISTOGRAM_BITS) + (size_t)(ns >> shift)]++;
    histogram->total++;
}

/* The value that `share` of the durations lie below, with each bin spread evenly over its width. */
static inline double histogram_quantile(const struct histogram *histogram, double share)
{
    double rank = share * (double)histogram->total;
    for (size_t bin = 0; bin < HISTOGRAM_BINS; bin++) {
        double count = histogram->bins[bin];
        if (count > 0 && rank <= count) {
            size_t shift = bin >> HISTOGRAM_BITS ? (bin >> HISTOGRAM_BITS) - 1 : 0;
            double steps = (double)(bin - (shift << HISTOGRAM_BITS)) + rank / count;
            return steps * (double)(UINT64_C(1) << shift);
        }
        rank -= count;
    }
    return 0;
}

#endif
