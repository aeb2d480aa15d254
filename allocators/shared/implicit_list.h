/* No index at all: the sizes in the headers lead through every block, free or not. */
#ifndef HEAPMARK_SHARED_IMPLICIT_LIST_H
#define HEAPMARK_SHARED_IMPLICIT_LIST_H

#include "split_merge.h"

/* A block at which a search may resume. It stays the first block unless a policy moves it. */
static struct block *rover;

static inline size_t min_block(void)
{
    return 16; /* two tags and 8 bytes of payload */
}

/* The first free block of at least `size` bytes from `block` up to `end`, or NULL. */
static inline struct block *scan(struct block *block, const struct block *end, size_t size)
{
    assert(first_block <= block && block <= end && end <= end_of_blocks());
    for (; block != end; block = block_next(block))
        if (block_is_free(block) && block_size(block) >= size)
            return block;
    return NULL;
}

/* The tags already say that the block is free. But it may have swallowed the rover's block. */
static inline void insert_by_tags(struct block *block)
{
    assert(is_whole_block(block) && block_is_free(block));
    if (block < rover && rover < block_next(block))
        rover = block;
}

static inline size_t index_table_bytes(void)
{
    return 0;
}

static inline void index_init(void *table)
{
    (void)table;
    rover = first_block;
}

static inline void index_remove(struct block *block)
{
    (void)block;
}

static inline void index_replace(struct block *block, size_t old_size, struct block *rest)
{
    (void)block, (void)old_size, (void)rest;
}

/* ---- For the checker ---- */

static inline struct mm_fault index_verify(void)
{
    struct block *block = first_block;
    while (block < rover && block != end_of_blocks())
        block = block_next(block);
    return block == rover ? no_fault() : fault_at(rover, "the rover is at the start of a block");
}

#endif
