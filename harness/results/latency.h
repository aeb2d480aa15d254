/* Each allocator's latency percentiles, summed up over the workloads of the means. */
#ifndef HEAPMARK_RESULTS_LATENCY_H
#define HEAPMARK_RESULTS_LATENCY_H

#include "results/grid.h"

/* Nanoseconds, or NAN. Medians over workloads, since a percentile less the clock's cost can be 0,
 * which would swallow a geometric mean. */
struct latency {
    double p50, p99, p999;
    double worst_p999;
};

/* By allocator; the caller frees it. Sets how many workloads they are over. */
struct latency *latencies_of(const struct grid *grid, size_t *workloads);

#endif
