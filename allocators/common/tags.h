/* What a layout offers so that a block can be split anywhere and merged with either neighbour.
 * boundary_tags.h and footerless_tags.h each define these functions; core.h builds on them.
 *
 *   | list heads | prologue | block | block | ... | block | epilogue |
 *
 * The prologue and the epilogue pass for allocated blocks, so merging needs no test for the ends
 * of the heap. The epilogue is a lone header of size 0.
 */
#ifndef HEAPMARK_COMMON_TAGS_H
#define HEAPMARK_COMMON_TAGS_H

#include "block.h"

/* How much of an allocated block is not payload. */
static inline size_t tag_bytes(void);

static inline bool block_is_free(const struct block *block);
static inline bool prev_is_free(const struct block *block);

/* The block before this one, which must be free. */
static inline struct block *block_prev(const struct block *block);

/* These write all of a block's tags. To split a block, mark its parts from low to high. */
static inline void mark_allocated(struct block *block, size_t size);
static inline void mark_free(struct block *block, size_t size);

static inline void mark_epilogue(struct block *block);

/* The prologue lies right before first_block. Write the epilogue first. */
static inline size_t prologue_bytes(void);
static inline void mark_prologue(void);

/* For the checker. The block's size is known to be sound. */
static inline bool prologue_is_sound(void);
static inline bool footer_is_sound(const struct block *block);

static inline struct block *end_of_blocks(void)
{
    return block_before(heap.start + heap.size, header_bytes());
}

#endif
