/* Ways for realloc to avoid a new block, for `resize` in a policy. Each does what the one above
 * it does, and more. */
#ifndef HEAPMARK_COMMON_RESIZE_H
#define HEAPMARK_COMMON_RESIZE_H

#include "core.h"

static inline struct block *shrink_in_place(struct block *block, size_t size)
{
    return size <= block_size(block) ? trim(block, size) : NULL;
}

static inline size_t free_bytes_after(const struct block *block)
{
    return block_is_free(block_next(block)) ? block_size(block_next(block)) : 0;
}

/* Adds the next block, which is free, to an allocated one. */
static inline void take_next(struct block *block)
{
    size_t size = block_size(block) + block_size(block_next(block));
    index_remove(block_next(block));
    mark_allocated(block, size);
}

static inline struct block *shrink_or_take_next(struct block *block, size_t size)
{
    if (size > block_size(block) && size <= block_size(block) + free_bytes_after(block))
        take_next(block);
    return shrink_in_place(block, size);
}

#endif
