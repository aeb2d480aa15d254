/* What the latency passes share. There is a clock reading on each side of every operation, less
 * what two readings cost.
 *
 * Many clocks move in steps of 10 ns or more, which is longer than a fast malloc. Each duration is
 * therefore spread at random over one step, so that percentiles fall between steps in proportion
 * instead of snapping to one. */
#ifndef HEAPMARK_WORKER_LATENCY_H
#define HEAPMARK_WORKER_LATENCY_H

#include <stdbool.h>

#include "base/random.h"
#include "worker/histogram.h"

struct latencies {
    struct histogram *histogram;
    struct random random;
    uint64_t step; /* of the clock */
};

static inline void latencies_add(struct latencies *latencies, uint64_t ns)
{
    histogram_add(latencies->histogram, ns + random_below(&latencies->random, latencies->step));
}

/* Calls `time_each` for as many replays as it takes, and sets the job's percentiles. That returns
 * false if the allocator ran out on the way. */
void latencies_measure(bool (*time_each)(struct latencies *, const void *), const void *context);

#endif
