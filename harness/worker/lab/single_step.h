/* For passes that look at the simulated heap between calls. */
#ifndef HEAPMARK_WORKER_LAB_SINGLE_STEP_H
#define HEAPMARK_WORKER_LAB_SINGLE_STEP_H

#include "worker/replay.h"

#pragma weak mm_heap_walk
#pragma weak mm_heap_lists

static inline void single_step_start(void)
{
    worker.job->stage = STAGE_INIT;
    replay_start();
    worker.job->stage = STAGE_VERIFY;
}

/* Makes one call, under heapmark's watch. `payload` is the operation's block, if it has one.
 * Returns that block as it is now, or NULL. */
static inline void *single_step_call(size_t index, void *payload)
{
    const struct op *op = &worker.ops[index];
    worker.job->op = index;
    worker.job->stage = STAGE_CALL;
    replay_op(op, &payload);
    worker.job->stage = STAGE_VERIFY;
    return op_ends_block(op) ? NULL : payload;
}

/* A pointer below the heap gives an offset far above it. */
static inline uint64_t heap_offset(const void *payload)
{
    return (uint64_t)(uintptr_t)payload - (uint64_t)(uintptr_t)simulated_heap.start;
}

#endif
