/* malloc, free and realloc for the allocators that split blocks and merge them again.
 *
 * Such an allocator is a block layout (include it first), an index of its free blocks, and a
 * policy. All are fixed at compile time, so the calls through them are direct, and mostly inlined.
 * Except in the mm_ functions, a size is that of a whole block, tags included.
 */
#ifndef HEAPMARK_SHARED_SPLIT_MERGE_H
#define HEAPMARK_SHARED_SPLIT_MERGE_H

#include "heap.h"

/* The allocator's own file fills this in. It needs only the first two. */
static const struct policy {
    /* Chooses a free block of at least `size` bytes and leaves it in the index; or gives NULL. */
    struct block *(*find_fit)(size_t size);
    /* Puts a free block into the index. */
    void (*insert)(struct block *block);

    /* Forgets the policy's own state, for a new heap. */
    void (*init)(void);
    /* By how much the heap grows when nothing fits. Otherwise: by `size`. */
    size_t (*growth)(size_t size);
    /* Takes back an allocated block. Otherwise: merge_and_free. */
    void (*release)(struct block *block);
    /* Hands out a block that `release` held back, still marked allocated; or gives NULL. */
    struct block *(*reuse)(size_t size);
    /* Resizes an allocated block without malloc; or gives NULL with nothing changed. */
    struct block *(*resize)(struct block *block, size_t size);
    /* Checks the policy's own invariants, once the tags and the index have passed. */
    struct mm_fault (*verify)(void);
    /* A free block at the heap's end is kept off the lists, and shown as the top. */
    bool has_top;
} policy;

/* The index is how free blocks are found again. Its table lies at the heap's start. */
static inline size_t index_table_bytes(void);
static inline void index_init(void *table);
static inline void index_remove(struct block *block);
/* `block`, once free with `old_size` bytes, was split: its links are intact, and `rest` is free. */
static inline void index_replace(struct block *block, size_t old_size, struct block *rest);

/* ---- Merging, and growing the heap ---- */

/* Frees `size` bytes that are in no index, as one block with any free neighbours. */
static inline struct block *merge_span(struct block *block, size_t size)
{
    struct block *next = block_after(block, size);
    if (block_is_free(next)) {
        assert(is_whole_block(next) && footer_is_sound(next));
        size += block_size(next);
        index_remove(next);
    }
    if (prev_is_free(block)) {
        assert(is_whole_block(block_prev(block)) && block_next(block_prev(block)) == block);
        block = block_prev(block);
        size += block_size(block);
        index_remove(block);
    }
    mark_free(block, size);
    policy.insert(block);
    return block;
}

/* Adds `bytes` to the heap and returns the free block that now ends it, or NULL. */
static inline struct block *extend_heap(size_t bytes)
{
    struct block *old_epilogue = end_of_blocks();
    assert(block_size(old_epilogue) == 0 && !block_is_free(old_epilogue));
    assert(bytes % MM_ALIGNMENT == 0);
    if (!heap_grow(bytes))
        return NULL;
    mark_epilogue(end_of_blocks());
    return merge_span(old_epilogue, bytes);
}

/* Every heap starts with the index's table, a prologue, one free page and an epilogue. */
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

/* ---- malloc ---- */

static inline size_t block_size_for(size_t request)
{
    return larger(align_up(request + tag_bytes(), MM_ALIGNMENT), min_block());
}

/* Allocates the low `size` bytes of a free block. The rest stays free if it can be a block. */
static inline void place(struct block *block, size_t size)
{
    size_t room = block_size(block);
    assert(is_whole_block(block) && footer_is_sound(block));
    assert(block_is_free(block) && room >= size);
    /* Free neighbours are merged at once, unless the policy has its own way to free. */
    assert(policy.release || (!prev_is_free(block) && !block_is_free(block_next(block))));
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

/* Finds a free block, or grows the heap to make one, and places `size` bytes in it. */
static inline struct block *allocate(size_t size)
{
    assert(size >= min_block() && size % MM_ALIGNMENT == 0);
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

/* flatten inlines every helper, however many other callers it has. */
__attribute__((flatten)) void *mm_malloc(size_t size)
{
    return is_possible_request(size) ? hand_out(allocate(block_size_for(size))) : NULL;
}

/* ---- free ---- */

static inline struct block *merge_and_free(struct block *block)
{
    return merge_span(block, block_size(block));
}

static inline void release(struct block *block)
{
    assert(is_whole_block(block) && footer_is_sound(block));
    assert(block_state(block) == MM_ALLOCATED);
    if (policy.release)
        policy.release(block);
    else
        merge_and_free(block);
}

__attribute__((flatten)) void mm_free(void *payload)
{
    if (!payload)
        return;
    bytes_in_use -= block_size(block_of(payload));
    release(block_of(payload));
}

/* ---- realloc ---- */

/* Gives a live block room for `size` bytes without malloc, if the policy can; or gives NULL. */
static inline void *resize_payload(void *payload, size_t size)
{
    assert(is_whole_block(block_of(payload)) && block_state(block_of(payload)) == MM_ALLOCATED);
    if (!policy.resize)
        return NULL;
    size_t old_size = block_size(block_of(payload));
    struct block *block = policy.resize(block_of(payload), block_size_for(size));
    assert(block ? block_size(block) >= block_size_for(size)
                 : block_size(block_of(payload)) == old_size);
    if (block)
        bytes_in_use -= old_size;
    return hand_out(block);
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

/* ---- Parts that some policies use, for `growth` and `resize` ---- */

static inline size_t free_bytes_before(const struct block *block)
{
    return prev_is_free(block) ? block_size(block_prev(block)) : 0;
}

static inline size_t free_bytes_after(const struct block *block)
{
    return block_is_free(block_next(block)) ? block_size(block_next(block)) : 0;
}

/* The heap's last block, if it is free and has `size` bytes; or NULL. */
static inline struct block *last_block_fit(size_t size)
{
    return free_bytes_before(end_of_blocks()) >= size ? block_prev(end_of_blocks()) : NULL;
}

static inline size_t at_least_a_page(size_t size)
{
    return larger(size, PAGE_BYTES);
}

/* Only what a free block at the heap's end lacks. */
static inline size_t shortfall(size_t size)
{
    assert(!last_block_fit(size));
    return size - free_bytes_before(end_of_blocks());
}

/* Cuts an allocated block in two at `size` bytes, and returns the second part. */
static inline struct block *cut(struct block *block, size_t size)
{
    size_t rest = block_size(block) - size;
    assert(size <= block_size(block) && size >= min_block() && rest >= min_block());
    mark_allocated(block, size);
    mark_allocated(block_next(block), rest);
    return block_next(block);
}

/* Gives back what an allocated block has beyond `size`, if that can be a block. */
static inline struct block *trim(struct block *block, size_t size)
{
    assert(!block_is_free(block) && size <= block_size(block));
    if (block_size(block) - size >= min_block())
        release(cut(block, size));
    return block;
}

static inline struct block *shrink_in_place(struct block *block, size_t size)
{
    return size <= block_size(block) ? trim(block, size) : NULL;
}

/* Adds the next block to an allocated one. */
static inline void take_next(struct block *block)
{
    assert(!block_is_free(block) && block_is_free(block_next(block)));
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

#include "hooks.h"

#endif
