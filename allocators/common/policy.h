/* What sets one splitting and merging allocator apart from another. core.h does the rest.
 *
 * An allocator is a layout (tags.h), an index of its free blocks, and a policy. All three are
 * fixed when it is compiled, so the calls through them are direct, and mostly inlined.
 */
#ifndef HEAPMARK_COMMON_POLICY_H
#define HEAPMARK_COMMON_POLICY_H

#include "tags.h"

/* Every size here is a whole block's, tags included. */
struct policy {
    /* Chooses a free block of at least `size` bytes and leaves it in the index; or gives NULL. */
    struct block *(*find_fit)(size_t size);

    /* Puts a free block into the index. */
    void (*insert)(struct block *block);

    /* ---- The rest may be left out ---- */

    /* Forgets the policy's own state, for a new heap. */
    void (*init)(void);

    /* By how much the heap grows when nothing fits. Otherwise: by `size`. */
    size_t (*growth)(size_t size);

    /* Takes back an allocated block. Otherwise: merge_and_free. */
    void (*release)(struct block *block);

    /* Hands out a block that `release` held back, still marked allocated; or gives NULL. */
    struct block *(*reuse)(size_t size);

    /* Resizes an allocated block where it lies and returns it; or gives NULL with nothing changed,
     * and realloc goes on to malloc, copy and free. */
    struct block *(*resize)(struct block *block, size_t size);

    /* Checks the policy's own invariants, once the tags and the index have passed. */
    struct mm_fault (*verify)(void);

    /* A free block at the heap's end is kept off the lists, and shown as the top. */
    bool has_top;
};

/* The allocator's own file fills this in. */
static const struct policy policy;

/* ---- The index: how free blocks are found again ---- */

/* Its table lies at the heap's start. index_init runs once first_block is known. */
static inline size_t index_table_bytes(void);
static inline void index_init(void *table);

static inline void index_remove(struct block *block);

/* `block`, once free with `old_size` bytes, was split: its links are intact, and `rest` is free. */
static inline void index_replace(struct block *block, size_t old_size, struct block *rest);

static inline struct mm_fault index_verify(void);

#endif
