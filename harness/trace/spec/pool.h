/* The live blocks of a spec that is running: pools, from which statements pick, and a schedule of
 * those that free themselves. */
#ifndef HEAPMARK_TRACE_SPEC_POOL_H
#define HEAPMARK_TRACE_SPEC_POOL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/random.h"
#include "trace/spec/spec.h"

struct block {
    uint64_t id;    /* counts up from 0; HOLE where a block was freed */
    uint64_t value; /* in a pool, its size; in the schedule, when it is due */
};

#define HOLE UINT64_MAX

/* Blocks in the order that they came. Starts as {0}. */
struct pool {
    struct block *blocks;
    size_t count; /* holes included */
    size_t live;
    size_t no_block_before, no_hole_before;
};

void pool_append(struct pool *pool, struct block block);

/* Into the first hole, as a program fills the empty slots of a table. */
void pool_fill(struct pool *pool, struct block block);

/* Of a pool that is not empty. Valid until the next call. */
struct block *pool_pick(struct pool *pool, enum pick pick, struct random *random);

void pool_remove(struct pool *pool, struct block *block);

/* Closes the holes once they are most of the pool, so that memory follows the live blocks. */
void pool_tidy(struct pool *pool);

/* A schedule is a pool kept as a binary heap: blocks[0] is the first that is due. */
void schedule_add(struct pool *schedule, struct block block);
struct block schedule_take(struct pool *schedule);

#endif
