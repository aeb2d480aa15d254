/* Timing allocators against each other. Every command that times replays comes here. */
#ifndef HEAPMARK_MEASURE_TIMING_H
#define HEAPMARK_MEASURE_TIMING_H

#include "measure/timed_set.h"

struct timing_listener {
    /* Before each round: how far along the whole is, from 0 to 1. */
    void (*round)(const struct timed_set *set, double done, void *context);
    void *context;
};

/* Sets the speeds and ratios in each cell that is ok. The sets take their rounds in rotation, so
 * that each one's are spread over the whole time. `listener` may be NULL. */
bool time_sets(const struct timed_set *sets, size_t count, const struct timing *timing,
               const struct timing_listener *listener, struct error *error);

#endif
