#include "trace/spec/pool.h"

#include <assert.h>

#include "base/memory.h"

void pool_append(struct pool *pool, struct block block)
{
    pool->blocks = grow_by_one(pool->blocks, pool->count, sizeof block);
    pool->blocks[pool->count++] = block;
    pool->live++;
}

void pool_fill(struct pool *pool, struct block block)
{
    while (pool->no_hole_before < pool->count && pool->blocks[pool->no_hole_before].id != HOLE)
        pool->no_hole_before++;
    if (pool->no_hole_before == pool->count) {
        pool_append(pool, block);
        return;
    }
    pool->blocks[pool->no_hole_before] = block;
    pool->live++;
    if (pool->no_block_before > pool->no_hole_before)
        pool->no_block_before = pool->no_hole_before;
    if (pool->live == pool->count)
        pool->no_hole_before = pool->count;
}

void pool_tidy(struct pool *pool)
{
    if (pool->live * 2 >= pool->count)
        return;
    size_t kept = 0;
    for (size_t i = 0; i < pool->count; i++)
        if (pool->blocks[i].id != HOLE)
            pool->blocks[kept++] = pool->blocks[i];
    pool->count = pool->no_hole_before = kept;
    pool->no_block_before = 0;
}

struct block *pool_pick(struct pool *pool, enum pick pick, struct random *random)
{
    pool_tidy(pool);
    assert(pool->count > 0);
    if (pick == PICK_OLDEST) {
        while (pool->blocks[pool->no_block_before].id == HOLE)
            pool->no_block_before++;
        return &pool->blocks[pool->no_block_before];
    }
    if (pick == PICK_NEWEST) {
        while (pool->blocks[pool->count - 1].id == HOLE)
            pool->count--;
        return &pool->blocks[pool->count - 1];
    }
    struct block *block;
    do
        block = &pool->blocks[random_below(random, pool->count)];
    while (block->id == HOLE);
    return block;
}

void pool_remove(struct pool *pool, struct block *block)
{
    size_t index = (size_t)(block - pool->blocks);
    if (pool->no_hole_before > index)
        pool->no_hole_before = index;
    block->id = HOLE;
    pool->live--;
}

static bool due_before(struct block a, struct block b)
{
    return a.value != b.value ? a.value < b.value : a.id < b.id;
}

void schedule_add(struct pool *schedule, struct block block)
{
    pool_append(schedule, block);
    size_t at = schedule->count - 1;
    for (; at > 0 && due_before(block, schedule->blocks[(at - 1) / 2]); at = (at - 1) / 2)
        schedule->blocks[at] = schedule->blocks[(at - 1) / 2];
    schedule->blocks[at] = block;
}

struct block schedule_take(struct pool *schedule)
{
    struct block *blocks = schedule->blocks, first = blocks[0], last = blocks[--schedule->count];
    schedule->live--;
    size_t at = 0;
    for (size_t child = 1; child < schedule->count; at = child, child = 2 * at + 1) {
        child += child + 1 < schedule->count && due_before(blocks[child + 1], blocks[child]);
        if (!due_before(blocks[child], last))
            break;
        blocks[at] = blocks[child];
    }
    blocks[at] = last;
    return first;
}
