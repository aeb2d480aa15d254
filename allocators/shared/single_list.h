/* An index of one doubly linked list, whose head lies at the heap's start. */
#ifndef HEAPMARK_SHARED_SINGLE_LIST_H
#define HEAPMARK_SHARED_SINGLE_LIST_H

#define MM_LINK_BYTES 8
#include "split_merge.h"

static struct link *free_list;

static inline size_t min_block(void)
{
    return align_up(2 * header_bytes() + 2 * sizeof(struct link), MM_ALIGNMENT);
}

static inline struct block *first_on_list(size_t size)
{
    return list_first_fit(free_list, size);
}

static inline void insert_at_front(struct block *block)
{
    assert(block_is_free(block));
    list_push(free_list, block);
}

static inline size_t index_table_bytes(void)
{
    return sizeof *free_list;
}

static inline void index_init(void *table)
{
    free_list = table;
    lists_clear(free_list, 1);
}

static inline void index_remove(struct block *block)
{
    list_remove(free_list, block);
}

/* The rest of a split block keeps its place, so any order that the list has is kept too. */
static inline void index_replace(struct block *block, size_t old_size, struct block *rest)
{
    (void)old_size;
    assert(block_is_free(rest) && block_next(rest) == block_after(block, old_size));
    list_insert(free_list, list_prev(block), rest, list_next(block));
}

/* ---- For the checker and the walker ---- */

static inline size_t the_only_list(size_t size)
{
    (void)size;
    return 0;
}

static inline struct lists free_lists(void)
{
    return (struct lists){"free list", free_list, 1, the_only_list, .singly_linked = false};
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
