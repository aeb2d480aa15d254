/* The heap checker and the heap walker for a heap of tagged blocks. */
#ifndef HEAPMARK_COMMON_INSPECT_BLOCKS_H
#define HEAPMARK_COMMON_INSPECT_BLOCKS_H

#include "policy.h"

/* Afterwards it is safe to step from any block to its neighbours. */
static inline struct mm_fault verify_tags(void)
{
    if (!prologue_is_sound())
        return fault_at(block_before(first_block, prologue_bytes()),
                        "the heap starts with an allocated prologue");

    struct block *block = first_block;
    for (; block != end_of_blocks(); block = block_next(block)) {
        if (!size_is_sound(block, end_of_blocks()))
            return fault_in_size(block);
        if (!footer_is_sound(block))
            return fault_at(block, "a block's footer agrees with its header");
    }
    if (block_size(block) != 0 || block_is_free(block))
        return fault_at(block, "the heap ends with an allocated epilogue of size 0");
    return no_fault();
}

static inline struct mm_fault verify_neighbours(void)
{
    size_t allocated = 0;
    for (struct block *block = first_block; block != end_of_blocks(); block = block_next(block)) {
        struct block *next = block_next(block);
        if (prev_is_free(next) != block_is_free(block))
            return fault_at(next, "a block knows whether the one before it is free");
        if (block_state(block) == MM_FREE && block_state(next) == MM_FREE)
            return fault_at(next, "free neighbours are merged");
        if (block_state(block) == MM_ALLOCATED)
            allocated += block_size(block);
    }
    return verify_bytes_in_use(allocated);
}

struct mm_fault mm_heap_verify(void)
{
    struct mm_fault fault = verify_tags();
    if (!fault.invariant)
        fault = verify_neighbours();
    if (!fault.invariant)
        fault = index_verify();
    if (!fault.invariant && policy.verify)
        fault = policy.verify();
    return fault;
}

void mm_heap_walk(mm_block_visitor *visit, void *context)
{
    size_t prologue = heap_offset(first_block) - prologue_bytes();
    visit_overhead(0, index_table_bytes(), "list heads", visit, context);
    visit_overhead(index_table_bytes(), prologue, "padding", visit, context);
    visit_overhead(prologue, heap_offset(first_block), "prologue", visit, context);

    struct block *block = first_block;
    for (; is_whole_block(block); block = block_next(block)) {
        struct mm_block shown = describe_block(block, tag_bytes());
        if (policy.has_top && block_is_free(block) && block_next(block) == end_of_blocks())
            shown.state = MM_TOP;
        visit(&shown, context);
    }
    visit_overhead(heap_offset(block), heap.size, block == end_of_blocks() ? "epilogue" : "corrupt",
                   visit, context);
}

#endif
