/* Whether it was the machine that ended a worker, and not its allocator. */
#ifndef HEAPMARK_MEASURE_MACHINE_LIMITS_H
#define HEAPMARK_MEASURE_MACHINE_LIMITS_H

#include "measure/allocator.h"
#include "worker/job.h"

/* For a worker that ended of itself before it was done, from the job as it was given and as it was
 * left, and its status as from wait(). The cause as words for a message, or NULL if there is no
 * sign of one. */
const char *machine_stopped_worker(enum allocator_kind kind, const struct job *given,
                                   const struct job *left, int status);

#endif
