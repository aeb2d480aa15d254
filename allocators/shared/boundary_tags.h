/* Knuth's boundary tags: a 4-byte header, and a copy of it as the block's footer.
 *
 *   | size, flags | payload, or a free block's links ... | size, flags |
 *        4         ^ aligned                                    4
 *
 * A size is a multiple of 8, which leaves its three low bits for flags. The word before a header
 * is the footer of the block before, so both neighbours are one step away.
 *
 *   | list heads | prologue | block | block | ... | block | epilogue |
 *
 * The prologue (two tags) and the epilogue (a header of size 0) pass for allocated blocks, so
 * merging needs no test for the ends of the heap.
 */
#ifndef HEAPMARK_SHARED_BOUNDARY_TAGS_H
#define HEAPMARK_SHARED_BOUNDARY_TAGS_H

#include "heap.h"

typedef uint32_t tag;

enum {
    ALLOCATED = 1,
    UNMERGED = 2, /* free, and may have free neighbours: only if merging is deferred */
    FLAGS = 7,
    PROLOGUE_SIZE = 2 * sizeof(tag)
};

static inline size_t max_heap(void)
{
    return smaller(UINT32_MAX, MAX_WIDE_HEAP);
}

static inline size_t header_bytes(void)
{
    return sizeof(tag);
}

/* How much of an allocated block is not payload. */
static inline size_t tag_bytes(void)
{
    return 2 * sizeof(tag);
}

static inline tag *header_of(const struct block *block)
{
    return (tag *)block;
}

static inline tag *footer_before(const struct block *block)
{
    return (tag *)block - 1;
}

static inline size_t block_size(const struct block *block)
{
    return *header_of(block) & ~(tag)FLAGS;
}

static inline bool block_is_free(const struct block *block)
{
    return !(*header_of(block) & ALLOCATED);
}

static inline bool block_is_unmerged(const struct block *block)
{
    return *header_of(block) & UNMERGED;
}

static inline bool prev_is_free(const struct block *block)
{
    return !(*footer_before(block) & ALLOCATED);
}

static inline struct block *block_prev(const struct block *block)
{
    return block_before(block, *footer_before(block) & ~(tag)FLAGS);
}

/* Where the epilogue is. */
static inline struct block *end_of_blocks(void)
{
    return block_before(heap.start + heap.size, header_bytes());
}

static inline void write_tags(struct block *block, size_t size, tag flags)
{
    assert(size <= max_heap() && (size & FLAGS) == 0);
    assert(heap_offset(block) + size <= heap_offset(end_of_blocks()));
    *header_of(block) = (tag)size | flags;
    *footer_before(block_after(block, size)) = (tag)size | flags;
}

static inline void mark_allocated(struct block *block, size_t size)
{
    write_tags(block, size, ALLOCATED);
}

static inline void mark_free(struct block *block, size_t size)
{
    write_tags(block, size, 0);
}

static inline void mark_epilogue(struct block *block)
{
    *header_of(block) = ALLOCATED;
}

static inline size_t prologue_bytes(void)
{
    return PROLOGUE_SIZE;
}

static inline void mark_prologue(void)
{
    mark_allocated(block_before(first_block, PROLOGUE_SIZE), PROLOGUE_SIZE);
}

/* ---- For assertions and the checker ---- */

static inline uint64_t block_header(const struct block *block)
{
    return *header_of(block);
}

static inline bool footer_is_sound(const struct block *block)
{
    return *footer_before(block_next(block)) == *header_of(block);
}

static inline bool prologue_is_sound(void)
{
    const struct block *prologue = block_before(first_block, PROLOGUE_SIZE);
    return *header_of(prologue) == (PROLOGUE_SIZE | ALLOCATED) && footer_is_sound(prologue);
}

static inline enum mm_block_state block_state(const struct block *block)
{
    if (!block_is_free(block))
        return MM_ALLOCATED;
    bool could_merge = prev_is_free(block) || block_is_free(block_next(block));
    return block_is_unmerged(block) && could_merge ? MM_CACHED : MM_FREE;
}

#endif
