/* Mean space against mean speed, both over the same workloads, and the Pareto front. */
#ifndef HEAPMARK_RESULTS_TRADEOFF_H
#define HEAPMARK_RESULTS_TRADEOFF_H

#include "results/grid.h"

struct tradeoff_point {
    size_t allocator;
    double space, kops, low, high;
    bool on_front; /* no other is as good in both and better in one */
};

struct tradeoff {
    struct tradeoff_point *points; /* the front, then the rest; each from slowest to fastest */
    size_t count, workloads;
    double ceiling, floor; /* or NAN */
};

/* `space` is FIGURE(util) or FIGURE(rss_util). Allocators that lack either mean get no point. */
struct tradeoff tradeoff_of(const struct grid *grid, size_t space);
void tradeoff_free(struct tradeoff *tradeoff);

#endif
