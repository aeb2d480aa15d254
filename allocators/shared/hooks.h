/* The optional hooks of mm.h: calloc, memalign, the heap checker and the walkers. You need none of
 * this to follow malloc, free and realloc.
 *
 * Checkers and walkers trust nothing that they read from the heap, so they work on a damaged one.
 * Each part has its own guard, since the headers that need them can be included in any order.
 */
#ifndef HEAPMARK_SHARED_HOOKS_H
#define HEAPMARK_SHARED_HOOKS_H

#include "heap.h"

static inline struct mm_fault fault_at(const void *address, const char *invariant)
{
    return (struct mm_fault){.invariant = invariant, .offset = heap_offset(address)};
}

static inline struct mm_fault no_fault(void)
{
    return (struct mm_fault){.invariant = NULL};
}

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

/* ---- For an allocator with free lists ---- */
#if defined(HEAPMARK_SHARED_HEAP_LISTS) && !defined(HEAPMARK_SHARED_HOOKS_LISTS)
#define HEAPMARK_SHARED_HOOKS_LISTS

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
        struct block *block = link_get(&lists.heads[i]);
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
    for (struct block *block = link_get(&lists.heads[index]); block;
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

/* ---- For an allocator that takes its malloc from split_merge.h or power_of_two.h ---- */
#if (defined(HEAPMARK_SHARED_SPLIT_MERGE_H) || defined(HEAPMARK_SHARED_POWER_OF_TWO_H)) &&         \
    !defined(HEAPMARK_SHARED_HOOKS_CALLOC)
#define HEAPMARK_SHARED_HOOKS_CALLOC

void *mm_calloc(size_t count, size_t size)
{
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes))
        return NULL;
    void *payload = mm_malloc(bytes);
    return payload ? memset(payload, 0, bytes) : NULL;
}

size_t mm_bytes_in_use(void)
{
    return bytes_in_use;
}

#endif

/* ---- For an allocator that splits and merges ---- */
#if defined(HEAPMARK_SHARED_SPLIT_MERGE_H) && !defined(HEAPMARK_SHARED_HOOKS_SPLIT_MERGE)
#define HEAPMARK_SHARED_HOOKS_SPLIT_MERGE

/* The index defines it. The tags are known to be sound. */
static inline struct mm_fault index_verify(void);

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
