/* What every block has in common: a header that gives its size, and a payload right behind it.
 * Blocks lie end to end, so the size also leads to the next one. */
#ifndef HEAPMARK_COMMON_BLOCK_H
#define HEAPMARK_COMMON_BLOCK_H

#include "heap.h"

/* Never defined: a pointer to it is the address of a block's header. */
struct block;

static struct block *first_block;

/* The sizes of all allocated blocks, added up. */
static size_t bytes_in_use;

/* A layout (boundary_tags.h, footerless_tags.h or power_of_two.h) defines these four. */
static inline size_t header_bytes(void);
static inline uint64_t block_header(const struct block *block);
static inline size_t block_size(const struct block *block);
static inline enum mm_block_state block_state(const struct block *block);

/* Room for a free block's tags and links. Whoever keeps the free blocks defines it. */
static inline size_t min_block(void);

static inline struct block *block_after(const struct block *block, size_t bytes)
{
    return (struct block *)((char *)block + bytes);
}

static inline struct block *block_before(const void *address, size_t bytes)
{
    return (struct block *)((char *)address - bytes);
}

static inline struct block *block_next(const struct block *block)
{
    return block_after(block, block_size(block));
}

static inline void *block_payload(const struct block *block)
{
    return (char *)block + header_bytes();
}

static inline struct block *block_of(const void *payload)
{
    return block_before(payload, header_bytes());
}

/* ---- For checkers and walkers, which must trust nothing that they read from the heap ---- */

static inline bool could_be_block(const struct block *block)
{
    size_t offset = heap_offset(block);
    return offset >= heap_offset(first_block) && offset < heap.size &&
           heap.size - offset >= min_block() && (offset + header_bytes()) % MM_ALIGNMENT == 0;
}

/* Whether the block ends where another header could start, at `end` or before it. */
static inline bool size_is_sound(const struct block *block, const struct block *end)
{
    size_t size = block_size(block);
    return size >= min_block() && size % MM_ALIGNMENT == 0 &&
           size <= heap_offset(end) - heap_offset(block);
}

/* Where the last block ends. Defined with the walker. */
static inline struct block *end_of_blocks(void);

static inline bool is_whole_block(const struct block *block)
{
    return could_be_block(block) && size_is_sound(block, end_of_blocks());
}

static inline struct mm_fault fault_in_size(const struct block *block)
{
    return fault_at(block, "a block's size is aligned, at least the minimum, and within the heap");
}

static inline struct mm_fault verify_bytes_in_use(size_t allocated)
{
    if (allocated != bytes_in_use)
        return fault_at(heap.start, "the allocated blocks add up to the count of bytes in use");
    return no_fault();
}

static inline struct mm_block describe_block(const struct block *block, size_t tag_bytes)
{
    return (struct mm_block){
        .offset = heap_offset(block),
        .size = block_size(block),
        .payload = heap_offset(block_payload(block)),
        .usable = block_size(block) - tag_bytes,
        .state = block_state(block),
        .header_bytes = (unsigned)header_bytes(),
        .header = block_header(block),
    };
}

/* Shows the bytes from offset `from` up to `to`, if there are any, as the allocator's own. */
static inline void visit_overhead(size_t from, size_t to, const char *label,
                                  mm_block_visitor *visit, void *context)
{
    struct mm_block overhead = {
        .offset = from, .size = to - from, .payload = from, .state = MM_OVERHEAD, .label = label};
    if (from < to)
        visit(&overhead, context);
}

#endif
