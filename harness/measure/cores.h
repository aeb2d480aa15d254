/* Timing two things at once, each on a core of its own. */
#ifndef HEAPMARK_MEASURE_CORES_H
#define HEAPMARK_MEASURE_CORES_H

#include "base/parallel.h"

enum {
    MOST_TIMING_CORES = 2 /* more would compete for the last cache and for memory */
};

/* How many on_separate_cores would use, of the `cores` that are asked for. */
unsigned separate_cores(unsigned cores);

/* As parallel_for, on up to `cores` of them. A task and the workers that it starts stay on one
 * core, and no two tasks share the hardware threads of one. */
bool on_separate_cores(size_t count, unsigned cores, parallel_task *task, void *context,
                       struct error *error);

#endif
