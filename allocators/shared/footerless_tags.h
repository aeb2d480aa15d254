/* Boundary tags of 64 bits, with a footer on free blocks only.
 *
 *   allocated  | size, flags | payload ...                       |
 *   free       | size, flags | next | prev | ...          | size |
 *                     8       ^ aligned                      8
 *
 * A footer is read only to merge with the block that it ends, and only a free block is merged. So
 * each header says whether the block before is allocated, and if so that footer is payload.
 * The heap ends with an epilogue, an allocated header of size 0.
 */
#ifndef HEAPMARK_SHARED_FOOTERLESS_TAGS_H
#define HEAPMARK_SHARED_FOOTERLESS_TAGS_H

#include "heap.h"

typedef uint64_t tag;

enum {
    ALLOCATED = 1,
    PREV_ALLOCATED = 2,
    CACHED = 4, /* freed, but still marked allocated so that no neighbour merges with it */
    FLAGS = 7
};

static inline size_t max_heap(void)
{
    return MAX_WIDE_HEAP;
}

static inline size_t header_bytes(void)
{
    return sizeof(tag);
}

/* How much of an allocated block is not payload. */
static inline size_t tag_bytes(void)
{
    return sizeof(tag);
}

static inline tag *header_of(const struct block *block)
{
    return (tag *)block;
}

/* Valid only while the block before is free. */
static inline tag *footer_before(const struct block *block)
{
    return (tag *)block - 1;
}

static inline size_t block_size(const struct block *block)
{
    return (size_t)(*header_of(block) & ~(tag)FLAGS);
}

static inline bool block_is_free(const struct block *block)
{
    return !(*header_of(block) & ALLOCATED);
}

static inline bool prev_is_free(const struct block *block)
{
    return !(*header_of(block) & PREV_ALLOCATED);
}

static inline struct block *block_prev(const struct block *block)
{
    assert(prev_is_free(block));
    return block_before(block, (size_t)*footer_before(block));
}

/* Where the epilogue is. */
static inline struct block *end_of_blocks(void)
{
    return block_before(heap.start + heap.size, header_bytes());
}

/* These two also write PREV_ALLOCATED in the next header. So to split a block, mark its low part
 * first. */
static inline void mark_allocated(struct block *block, size_t size)
{
    assert((size & FLAGS) == 0 && block_after(block, size) <= end_of_blocks());
    *header_of(block) = size | ALLOCATED | (*header_of(block) & PREV_ALLOCATED);
    *header_of(block_after(block, size)) |= PREV_ALLOCATED;
}

static inline void mark_free(struct block *block, size_t size)
{
    struct block *next = block_after(block, size);
    assert((size & FLAGS) == 0 && next <= end_of_blocks());
    *header_of(block) = size | PREV_ALLOCATED; /* or the two would have merged */
    *footer_before(next) = size;
    *header_of(next) &= ~(tag)PREV_ALLOCATED;
}

static inline void mark_epilogue(struct block *block)
{
    *header_of(block) = ALLOCATED;
}

/* One bit in the first header does the whole job of a prologue. */
static inline size_t prologue_bytes(void)
{
    return 0;
}

static inline void mark_prologue(void)
{
    *header_of(first_block) |= PREV_ALLOCATED;
}

/* ---- For assertions and the checker ---- */

static inline uint64_t block_header(const struct block *block)
{
    return *header_of(block);
}

static inline bool prologue_is_sound(void)
{
    return !prev_is_free(first_block);
}

static inline bool footer_is_sound(const struct block *block)
{
    return !block_is_free(block) || *footer_before(block_next(block)) == block_size(block);
}

static inline enum mm_block_state block_state(const struct block *block)
{
    if (block_is_free(block))
        return MM_FREE;
    return *header_of(block) & CACHED ? MM_CACHED : MM_ALLOCATED;
}

#endif
