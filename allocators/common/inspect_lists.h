/* Checking and walking free lists, whatever state they are in. */
#ifndef HEAPMARK_COMMON_INSPECT_LISTS_H
#define HEAPMARK_COMMON_INSPECT_LISTS_H

#include "list.h"

/* An array of lists that share out blocks by size. */
struct lists {
    const char *name;
    struct link *heads;
    size_t count;
    size_t (*index_for)(size_t size); /* which list holds blocks of that size */
    bool singly_linked;
};

/* A list longer than this has a loop. */
static inline size_t most_blocks(void)
{
    return heap.size / min_block();
}

static inline void visit_lists(struct lists lists, mm_link_visitor *visit, void *context)
{
    for (size_t i = 0; i < lists.count; i++) {
        struct block *block = link_get(link_at(lists.heads, i));
        for (size_t left = most_blocks(); left > 0 && could_be_block(block); left--) {
            visit(&(struct mm_link){lists.name, i, heap_offset(block)}, context);
            block = list_next(block);
        }
    }
}

static inline struct mm_fault verify_list(struct lists lists, size_t index)
{
    struct block *prev = NULL;
    size_t length = 0;
    for (struct block *block = link_get(link_at(lists.heads, index)); block;
         prev = block, block = list_next(block)) {
        if (!is_whole_block(block))
            return fault_at(prev ? (void *)prev : heap.start, "a link leads to a block");
        if (block_state(block) == MM_ALLOCATED)
            return fault_at(block, "no allocated block is on a list");
        if (lists.index_for(block_size(block)) != index)
            return fault_at(block, "a block is on the list for its size");
        if (!lists.singly_linked && list_prev(block) != prev)
            return fault_at(block, "a block links back to the one before it on its list");
        if (++length > most_blocks())
            return fault_at(block, "a list has no loop");
    }
    return no_fault();
}

static inline struct mm_fault verify_each_list(struct lists lists)
{
    struct mm_fault fault = no_fault();
    for (size_t i = 0; i < lists.count && !fault.invariant; i++)
        fault = verify_list(lists, i);
    return fault;
}

/* The lists must hold just the free blocks that a walk of the heap finds. A checker has no memory
 * in which to tick them off, so it compares the sums of their offsets. */
struct balance {
    size_t limit; /* later blocks are left out */
    size_t difference;
};

static inline void add_free_block(const struct mm_block *block, void *context)
{
    struct balance *balance = context;
    if ((block->state == MM_FREE || block->state == MM_CACHED) && block->offset <= balance->limit)
        balance->difference += block->offset;
}

static inline void subtract_listed_block(const struct mm_link *link, void *context)
{
    struct balance *balance = context;
    if (link->offset <= balance->limit)
        balance->difference -= link->offset;
}

static inline bool lists_match_heap_up_to(size_t limit)
{
    struct balance balance = {.limit = limit};
    mm_heap_walk(add_free_block, &balance);
    mm_heap_lists(subtract_listed_block, &balance);
    return balance.difference == 0;
}

/* Checks `lists`, then all that mm_heap_lists shows against the heap. The tags must be sound. */
static inline struct mm_fault verify_lists(struct lists lists)
{
    struct mm_fault fault = verify_each_list(lists);
    if (fault.invariant || lists_match_heap_up_to(heap.size))
        return fault;

    /* Bisect to the block at which the sums part. */
    size_t matching = 0;
    size_t differing = heap.size;
    while (differing - matching > 1) {
        size_t middle = matching + (differing - matching) / 2;
        if (lists_match_heap_up_to(middle))
            matching = middle;
        else
            differing = middle;
    }
    return fault_at(heap.start + differing, "the lists hold every free block, and nothing else");
}

#endif
