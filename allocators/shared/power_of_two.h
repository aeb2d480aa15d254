/* malloc, free and realloc for blocks whose size is a power of two. A block has an 8-byte header
 * and no footer, and each size has a list.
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
#ifndef HEAPMARK_SHARED_POWER_OF_TWO_H
#define HEAPMARK_SHARED_POWER_OF_TWO_H

#define MM_LINK_BYTES 8
#include "heap.h"

typedef uint64_t tag;

enum {
    ALLOCATED = 1,
    SHIFTED = 2,  /* in a header: the payload lies further on */
    IS_SHIFT = 4, /* this word is a shift, and no header */
    FLAGS = 7
};

/* The allocator's own file fills this in. Every size is a whole block's, and has a list. */
static const struct policy {
    /* Returns a block of just `size` bytes, marked allocated; or NULL with nothing changed. */
    struct block *(*allocate)(size_t size);

    void (*release)(struct block *block);

    /* Optional: cuts an allocated block down to `size` bytes. */
    void (*shrink)(struct block *block, size_t size);

    /* Optional: checks the policy's own invariants, once the headers and lists have passed. */
    struct mm_fault (*verify)(void);

    bool singly_linked;
} policy;

static struct link *heads;

/* ---- Blocks ---- */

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
    assert(size >= min_block() && (size & (size - 1)) == 0);
    *header_of(block) = size | ALLOCATED;
}

static inline void mark_free(struct block *block, size_t size)
{
    assert(size >= min_block() && (size & (size - 1)) == 0);
    *header_of(block) = size;
}

static inline struct block *end_of_blocks(void)
{
    return (struct block *)(heap.start + heap.size);
}

/* ---- Shifted payloads ---- */

static inline void *shift_payload(struct block *block, size_t shift)
{
    assert(shift > 0 && shift < block_size(block) - header_bytes());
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
    assert(list_for(size) < list_count());
    return &heads[list_for(size)];
}

/* ---- malloc, free and realloc ---- */

int mm_init(void)
{
    size_t frame = align_up(list_count() * sizeof *heads + header_bytes(), MM_ALIGNMENT);
    heap_reset();
    heads = heap_grow(frame - header_bytes());
    if (!heads)
        return -1;
    lists_clear(heads, list_count());
    first_block = end_of_blocks();
    bytes_in_use = 0;
    return 0;
}

void *mm_malloc(size_t size)
{
    if (size == 0 || size > max_heap() - header_bytes())
        return NULL;
    return hand_out(policy.allocate(block_size_for(size)));
}

void mm_free(void *payload)
{
    if (!payload)
        return;
    struct block *block = block_holding(payload);
    assert(is_whole_block(block) && block_state(block) == MM_ALLOCATED);
    bytes_in_use -= block_size(block);
    policy.release(block);
}

/* Gives a live block room for `size` bytes without malloc, if it can; or gives NULL. */
static inline void *resize_payload(void *payload, size_t size)
{
    struct block *block = block_holding(payload);
    assert(is_whole_block(block) && block_state(block) == MM_ALLOCATED);
    size_t needed = block_size_for(block_shift(block) + size);
    if (needed < block_size(block) && policy.shrink && block_shift(block) == 0) {
        bytes_in_use -= block_size(block) - needed;
        policy.shrink(block, needed);
    }
    return needed == block_size(block) ? payload : NULL;
}

void *mm_realloc(void *payload, size_t size)
{
    if (!payload)
        return mm_malloc(size);
    if (size == 0)
        mm_free(payload);
    if (!is_possible_request(size))
        return NULL;
    void *resized = resize_payload(payload, size);
    if (resized)
        return resized;
    return realloc_by_moving(payload, size);
}

#include "power_of_two_hooks.h"

#endif
