/* seglist: 20 free lists segregated by size, first fit, merging at once
 *
 *   allocated  | size, 1 | payload ...       | size, 1 |      at least 16 bytes
 *   free       | size, 0 | next | prev | ... | size, 0 |
 *                   4       4      4              4
 *
 * Policy      List i holds free blocks of up to 2^(i+4) bytes, newest first. malloc takes the first
 *             block that fits, from the request's own list upward, which comes close to best fit.
 *             If none does, the heap grows by the block's size. realloc is malloc, copy, free.
 * Cost        malloc: linear in one list. free: constant.
 * Invariants  A footer equals its header. No two free blocks are neighbours. Each free block is on
 *             the list for its size, and `next` and `prev` agree.
 */
#define MM_LINK_BYTES 4 /* offsets, so that two links fit in the smallest block */

#include "shared/boundary_tags.h"
#include "shared/split_merge.h" /* mm_malloc, mm_free and mm_realloc, which call what follows */

enum {
    LIST_COUNT = 20,
    MIN_BLOCK_LOG2 = 4 /* two tags and two links, of 4 bytes each */
};

/* The lists' heads, which lie at the heap's start. */
static struct link *heads;

static inline size_t min_block(void)
{
    return 1 << MIN_BLOCK_LOG2;
}

/* List 0 holds blocks of 16 bytes, list 1 of up to 32, list 2 of up to 64, and so on. The last
 * list holds all larger blocks too. */
static inline size_t list_for(size_t size)
{
    assert(size >= min_block());
    return smaller(ceil_log2(size) - MIN_BLOCK_LOG2, LIST_COUNT - 1);
}

/* malloc's search. Only the request's own list can hold blocks that are too small: on any later
 * list, the first block fits. */
static inline struct block *segregated_fit(size_t size)
{
    size_t list = list_for(size);
    struct block *block = list_first_fit(&heads[list], size);
    while (!block && ++list < LIST_COUNT)
        block = link_get(&heads[list]);
    assert(!block || (block_is_free(block) && list_for(block_size(block)) == list));
    return block;
}

/* A free block goes to the front of the list for its size. */
static inline void insert_by_size(struct block *block)
{
    assert(block_is_free(block));
    list_push(&heads[list_for(block_size(block))], block);
}

/* A free block leaves its list when it is merged, or allocated whole. */
static inline void index_remove(struct block *block)
{
    assert(block_is_free(block));
    list_remove(&heads[list_for(block_size(block))], block);
}

/* malloc has split a block. The rest is smaller, so it may belong on an earlier list. */
static inline void index_replace(struct block *block, size_t old_size, struct block *rest)
{
    assert(block_size(block) + block_size(rest) == old_size);
    list_remove(&heads[list_for(old_size)], block);
    policy.insert(rest);
}

static inline size_t index_table_bytes(void)
{
    return LIST_COUNT * sizeof *heads;
}

static inline void index_init(void *table)
{
    heads = table;
    lists_clear(heads, LIST_COUNT);
}

/* realloc-optimized.c and seglist-deferred.c include this file, and bring their own policy. */
#ifndef SEGLIST_VARIANT
static const struct policy policy = {
    .find_fit = segregated_fit,
    .insert = insert_by_size,
};
#endif

/* ---- For the checker and the walker ---- */

static inline struct lists free_lists(void)
{
    return (struct lists){"free list", heads, LIST_COUNT, list_for, .singly_linked = false};
}

static inline struct mm_fault index_verify(void)
{
    return verify_lists(free_lists());
}

void mm_heap_lists(mm_link_visitor *visit, void *context)
{
    visit_lists(free_lists(), visit, context);
}
