/* What hooks.h leaves to power_of_two.h, which includes this: memalign, the checker, the walkers.
 */
#ifndef HEAPMARK_SHARED_POWER_OF_TWO_HOOKS_H
#define HEAPMARK_SHARED_POWER_OF_TWO_HOOKS_H

#include "hooks.h"

void *mm_memalign(size_t alignment, size_t size)
{
    if (alignment <= MM_ALIGNMENT)
        return mm_malloc(size);
    if (!is_possible_request(size) || !is_possible_request(alignment))
        return NULL;
    void *payload = mm_malloc(alignment - MM_ALIGNMENT + size);
    size_t shift = align_up((uintptr_t)payload, alignment) - (uintptr_t)payload;
    return shift ? shift_payload(block_of(payload), shift) : payload;
}

size_t mm_usable_size(void *payload)
{
    return payload ? heap_offset(block_next(block_holding(payload))) - heap_offset(payload) : 0;
}

/* ---- Checking and walking ---- */

static inline struct lists free_lists(void)
{
    return (struct lists){"free list", heads, list_count(), list_for, policy.singly_linked};
}

static inline bool shift_is_sound(const struct block *block)
{
    size_t shift = block_shift(block);
    if (!(block_header(block) & SHIFTED))
        return true;
    return shift > 0 && shift < block_size(block) - header_bytes() &&
           block_header(block_after(block, shift)) == (shift | IS_SHIFT);
}

static inline struct mm_fault verify_headers(void)
{
    size_t allocated = 0;
    for (struct block *block = first_block; block != end_of_blocks(); block = block_next(block)) {
        if (!size_is_sound(block, end_of_blocks()))
            return fault_in_size(block);
        if (block_size(block) != (size_t)1 << floor_log2(block_size(block)))
            return fault_at(block, "a block's size is a power of two");
        if (block_header(block) & IS_SHIFT || !shift_is_sound(block))
            return fault_at(block, "a shifted payload leads back to its header");
        if (block_state(block) == MM_ALLOCATED)
            allocated += block_size(block);
    }
    return verify_bytes_in_use(allocated);
}

struct mm_fault mm_heap_verify(void)
{
    struct mm_fault fault = verify_headers();
    if (!fault.invariant)
        fault = verify_lists(free_lists());
    if (!fault.invariant && policy.verify)
        fault = policy.verify();
    return fault;
}

void mm_heap_walk(mm_block_visitor *visit, void *context)
{
    size_t table_bytes = list_count() * sizeof *heads;
    visit_overhead(0, table_bytes, "list heads", visit, context);
    visit_overhead(table_bytes, heap_offset(first_block), "padding", visit, context);

    struct block *block = first_block;
    for (; is_whole_block(block) && shift_is_sound(block); block = block_next(block)) {
        struct mm_block shown = describe_block(block, header_bytes() + block_shift(block));
        shown.payload += block_shift(block);
        visit(&shown, context);
    }
    visit_overhead(heap_offset(block), heap.size, "corrupt", visit, context);
}

void mm_heap_lists(mm_link_visitor *visit, void *context)
{
    visit_lists(free_lists(), visit, context);
}

#endif
