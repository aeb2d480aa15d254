/* Mean space against mean speed, both over the same workloads, and the Pareto front. */
#ifndef HEAPMARK_RESULTS_TRADEOFF_H
#define HEAPMARK_RESULTS_TRADEOFF_H

#include "results/grid.h"

struct tradeoff_point {
    size_t allocator;
    double space;
    double speed, low, high; /* over the base's, with its 95% interval */
    bool on_front;           /* no rival is surely better in one and as good in the other */
};

struct tradeoff {
    struct tradeoff_point *points; /* the front, then the rest; each from slowest to fastest */
    size_t count, workloads, base;
    bool mixes_heaps;      /* then the front is that of the system libraries */
    size_t rivals;         /* that could be on the front: one round's speed cannot */
    double ceiling, floor; /* or NAN; the floor too is over the base's speed */
};

/* `space` is FIGURE(util) or FIGURE(rss_util). Allocators that lack either mean get no point. */
struct tradeoff tradeoff_of(const struct grid *grid, size_t space);
void tradeoff_free(struct tradeoff *tradeoff);

#endif
