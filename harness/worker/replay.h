/* Replaying with no checks: call the allocator, store the pointer. */
#ifndef HEAPMARK_WORKER_REPLAY_H
#define HEAPMARK_WORKER_REPLAY_H

#include "worker/subject.h"
#include "worker/worker.h"

/* `slot` is where the operation's block is kept. A release leaves it as it was. */
static inline __attribute__((always_inline)) void replay_op(const struct op *op, void **slot)
{
    size_t size = (size_t)op->size;
    if (op->kind == OP_MALLOC)
        *slot = subject_malloc(size);
    else if (__builtin_expect(op->kind == OP_FREE, 1))
        subject_free(*slot);
    else if (op->kind == OP_REALLOC)
        *slot = subject_realloc(*slot, size);
    else if (op->kind == OP_CALLOC)
        *slot = subject_calloc(size);
    else if (op->kind == OP_FREE_NULL)
        subject_free(NULL);
    else if (op->kind == OP_REALLOC_NULL)
        *slot = subject_realloc(NULL, size);
    else if (op->kind == OP_MEMALIGN)
        *slot = subject_memalign((size_t)1 << op->align_log2, size);
    else
        subject_realloc_zero(*slot);
}

static inline void touch_pages(volatile char *payload, size_t size, size_t page)
{
    for (size_t offset = 0; offset < size; offset += page)
        payload[offset] = 1;
    payload[size - 1] = 1;
}

/* C lets a system allocator align a small request only as far as its size. */
static inline uint64_t alignment_due(const struct op *op)
{
    uint64_t due = worker.job->alignment;
    while (!SUBJECT_SIMULATED && op->size < 16 && due > op->size)
        due /= 2;
    uint64_t asked = op->kind == OP_MEMALIGN ? UINT64_C(1) << op->align_log2 : 1;
    return asked > due ? asked : due;
}

/* Of a warm-up. */
enum {
    MOST_WARM_UPS = 12,
    WARM_UP_SHARE = 2,        /* how many times least_ns it may take, after the first replay */
    LARGEST_TOUCHED = 1 << 24 /* a larger block has pages to itself, and may exceed the memory */
};

struct replay {
    void **slots;
    uint32_t *unfreed; /* slots that the trace never frees, where that is ours to do */
    size_t unfreed_count;
};

/* Maps the tables and faults them in. */
struct replay replay_prepare(void);

/* Counts a new replay and starts the allocator on an empty heap. */
void replay_start(void);

/* Operations `first` up to `end`. This is the timed loop. */
void replay_range(const struct replay *replay, size_t first, size_t end);

/* After a whole replay: a system allocator has no reset, so its blocks are freed one by one. */
void replay_finish(const struct replay *replay);

/* After replay_finish: whether the allocator met the last request for each slot. One that leaks
 * runs out in the end, and to return NULL is quick. */
bool replay_was_served(const struct replay *replay);

/* All three, over the whole trace. */
void replay_whole(const struct replay *replay);

/* Starts a replay and makes every operation, with a write to each page of each new block. */
void replay_touching(const struct replay *replay);

/* As many whole replays as it takes for the allocator to settle, in about job->least_ns. */
void replay_warm_up(const struct replay *replay);

#endif
