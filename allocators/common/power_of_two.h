/* Blocks whose size is a power of two, with an 8-byte header and no footer, and a list per size.
 *
 *   | list heads | block | block | ... | block |
 *
 *   allocated  | size, flags | payload ...                       |
 *   aligned    | size, flags | shift | ... | shift | payload ... |
 *   free       | size, flags | links ...                         |
 *
 * Such a block cannot be cut where memalign needs it, so the payload is shifted within a larger
 * one. The shift is stored twice: for the walker after the header, for free before the payload.
 */
#ifndef HEAPMARK_COMMON_POWER_OF_TWO_H
#define HEAPMARK_COMMON_POWER_OF_TWO_H

#include "pointer_links.h"

typedef uint64_t tag;

enum {
    ALLOCATED = 1,
    SHIFTED = 2,  /* in a header: the payload lies further on */
    IS_SHIFT = 4, /* this word is a shift, and no header */
    FLAGS = 7
};

static struct link *heads;

static inline size_t max_heap(void)
{
    return MAX_WIDE_HEAP;
}

static inline size_t header_bytes(void)
{
    return sizeof(tag);
}

static inline tag *header_of(const struct block *block)
{
    return (tag *)block;
}

static inline uint64_t block_header(const struct block *block)
{
    return *header_of(block);
}

static inline size_t without_flags(tag word)
{
    return (size_t)(word & ~(tag)FLAGS);
}

static inline size_t block_size(const struct block *block)
{
    return without_flags(*header_of(block));
}

static inline enum mm_block_state block_state(const struct block *block)
{
    return *header_of(block) & ALLOCATED ? MM_ALLOCATED : MM_FREE;
}

static inline void mark_allocated(struct block *block, size_t size)
{
    *header_of(block) = size | ALLOCATED;
}

static inline void mark_free(struct block *block, size_t size)
{
    *header_of(block) = size;
}

static inline struct block *end_of_blocks(void)
{
    return (struct block *)(heap.start + heap.size);
}

/* ---- Shifted payloads ---- */

static inline void *shift_payload(struct block *block, size_t shift)
{
    *header_of(block) |= SHIFTED;
    header_of(block)[1] = shift | IS_SHIFT;
    *header_of(block_after(block, shift)) = shift | IS_SHIFT;
    return block_payload(block_after(block, shift));
}

static inline size_t block_shift(const struct block *block)
{
    return *header_of(block) & SHIFTED ? without_flags(header_of(block)[1]) : 0;
}

static inline struct block *block_holding(const void *payload)
{
    struct block *block = block_of(payload);
    tag word = *header_of(block);
    return word & IS_SHIFT ? block_before(block, without_flags(word)) : block;
}

/* ---- Sizes and their lists ---- */

static inline size_t block_size_for(size_t request)
{
    return (size_t)1 << ceil_log2(larger(request + header_bytes(), min_block()));
}

static inline size_t list_for(size_t size)
{
    return floor_log2(size) - floor_log2(min_block());
}

static inline size_t list_count(void)
{
    return list_for(max_heap()) + 1;
}

static inline struct link *list_of(size_t size)
{
    return &heads[list_for(size)];
}

#endif
