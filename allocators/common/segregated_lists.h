/* An index of 20 doubly linked lists, whose heads lie at the heap's start.
 * List i holds free blocks of up to 2^(i+4) bytes; the last holds all larger ones too. */
#ifndef HEAPMARK_COMMON_SEGREGATED_LISTS_H
#define HEAPMARK_COMMON_SEGREGATED_LISTS_H

#include "core.h"
#include "inspect_lists.h"
#include "offset_links.h"

enum {
    LIST_COUNT = 20,
    MIN_BLOCK_LOG2 = 4 /* two tags and two links, of 4 bytes each */
};

static struct link *heads;

static inline size_t min_block(void)
{
    return 1 << MIN_BLOCK_LOG2;
}

static inline size_t list_for(size_t size)
{
    return smaller(ceil_log2(size) - MIN_BLOCK_LOG2, LIST_COUNT - 1);
}

/* Only the request's own list needs a search: on any later one, the first block fits. */
static inline struct block *segregated_fit(size_t size)
{
    size_t list = list_for(size);
    struct block *block = list_first_fit(&heads[list], size);
    while (!block && ++list < LIST_COUNT)
        block = link_get(&heads[list]);
    return block;
}

static inline void insert_by_size(struct block *block)
{
    list_push(&heads[list_for(block_size(block))], block);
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

static inline void index_remove(struct block *block)
{
    list_remove(&heads[list_for(block_size(block))], block);
}

static inline void index_replace(struct block *block, size_t old_size, struct block *rest)
{
    list_remove(&heads[list_for(old_size)], block);
    policy.insert(rest);
}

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

#endif
