/* malloc and free for a heap of tagged blocks: placing, splitting, merging and growing.
 * policy.h lists the choices that are left to each allocator. */
#ifndef HEAPMARK_COMMON_CORE_H
#define HEAPMARK_COMMON_CORE_H

#include "derived.h"
#include "inspect_blocks.h"
#include "policy.h"

static inline size_t block_size_for(size_t request)
{
    return larger(align_up(request + tag_bytes(), MM_ALIGNMENT), min_block());
}

/* Frees `size` bytes that are in no index, as one block with any free neighbours. */
static inline struct block *merge_span(struct block *block, size_t size)
{
    struct block *next = block_after(block, size);
    if (block_is_free(next)) {
        size += block_size(next);
        index_remove(next);
    }
    if (prev_is_free(block)) {
        block = block_prev(block);
        size += block_size(block);
        index_remove(block);
    }
    mark_free(block, size);
    policy.insert(block);
    return block;
}

static inline struct block *merge_and_free(struct block *block)
{
    return merge_span(block, block_size(block));
}

static inline void release(struct block *block)
{
    assert(block_state(block) == MM_ALLOCATED);
    if (policy.release)
        policy.release(block);
    else
        merge_and_free(block);
}

/* Adds `bytes` to the heap and returns the free block that now ends it, or NULL. */
static inline struct block *extend_heap(size_t bytes)
{
    struct block *old_epilogue = end_of_blocks();
    if (!heap_grow(bytes))
        return NULL;
    mark_epilogue(end_of_blocks());
    return merge_span(old_epilogue, bytes);
}

/* Allocates the low `size` bytes of a free block. The rest stays free if it can be a block. */
static inline void place(struct block *block, size_t size)
{
    size_t room = block_size(block);
    assert(block_is_free(block) && room >= size);
    if (room - size < min_block()) {
        index_remove(block);
        mark_allocated(block, room);
        return;
    }
    struct block *rest = block_after(block, size);
    mark_allocated(block, size);
    mark_free(rest, room - size);
    index_replace(block, room, rest);
}

static inline struct block *allocate(size_t size)
{
    struct block *block = policy.reuse ? policy.reuse(size) : NULL;
    if (block)
        return block;
    block = policy.find_fit(size);
    if (!block)
        block = extend_heap(policy.growth ? policy.growth(size) : size);
    if (block)
        place(block, size);
    return block;
}

/* Cuts an allocated block in two at `size` bytes, and returns the second part. */
static inline struct block *cut(struct block *block, size_t size)
{
    size_t rest = block_size(block) - size;
    mark_allocated(block, size);
    mark_allocated(block_next(block), rest);
    return block_next(block);
}

/* Gives back what an allocated block has beyond `size`, if that can be a block. */
static inline struct block *trim(struct block *block, size_t size)
{
    if (block_size(block) - size >= min_block())
        release(cut(block, size));
    return block;
}

static inline size_t free_bytes_before(const struct block *block)
{
    return prev_is_free(block) ? block_size(block_prev(block)) : 0;
}

/* The heap's last block, if it is free and has `size` bytes; or NULL. */
static inline struct block *last_block_fit(size_t size)
{
    return free_bytes_before(end_of_blocks()) >= size ? block_prev(end_of_blocks()) : NULL;
}

/* ---- Two choices for `growth` in a policy ---- */

static inline size_t at_least_a_page(size_t size)
{
    return larger(size, PAGE_BYTES);
}

/* Only what a free block at the heap's end lacks. last_block_fit must have failed. */
static inline size_t shortfall(size_t size)
{
    return size - free_bytes_before(end_of_blocks());
}

/* ---- Entry points ---- */

int mm_init(void)
{
    size_t frame = index_table_bytes() + prologue_bytes() + header_bytes();
    heap_reset();
    void *table = heap_grow(align_up(frame, MM_ALIGNMENT));
    if (!table)
        return -1;
    bytes_in_use = 0;
    first_block = end_of_blocks();
    mark_epilogue(first_block);
    mark_prologue();
    index_init(table);
    if (policy.init)
        policy.init();
    return extend_heap(PAGE_BYTES) ? 0 : -1;
}

/* flatten inlines every helper, however many other callers it has. */
__attribute__((flatten)) void *mm_malloc(size_t size)
{
    return is_possible_request(size) ? hand_out(allocate(block_size_for(size))) : NULL;
}

__attribute__((flatten)) void mm_free(void *payload)
{
    if (!payload)
        return;
    bytes_in_use -= block_size(block_of(payload));
    release(block_of(payload));
}

static inline void *resize_payload(void *payload, size_t size)
{
    if (!policy.resize)
        return NULL;
    size_t old_size = block_size(block_of(payload));
    struct block *block = policy.resize(block_of(payload), block_size_for(size));
    if (block)
        bytes_in_use -= old_size;
    return hand_out(block);
}

/* Takes a block so large that an aligned one must lie in it, and gives back both ends. */
void *mm_memalign(size_t alignment, size_t size)
{
    if (alignment <= MM_ALIGNMENT)
        return mm_malloc(size);
    if (!is_possible_request(size) || !is_possible_request(alignment))
        return NULL;
    size = block_size_for(size);
    struct block *block = allocate(min_block() + alignment + size);
    if (!block)
        return NULL;

    uintptr_t payload = (uintptr_t)block_payload(block);
    if (payload % alignment != 0) {
        struct block *lead = block;
        block = cut(lead, align_up(payload + min_block(), alignment) - payload);
        release(lead);
    }
    return hand_out(trim(block, size));
}

size_t mm_usable_size(void *payload)
{
    return payload ? block_size(block_of(payload)) - tag_bytes() : 0;
}

#endif
