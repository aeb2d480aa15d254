/* fastbin: a small ptmalloc, with fast bins, sized bins and a top chunk
 *
 *   in use     | prev_size | size, flags | payload ...             : prev_size |
 *   fast bin   | prev_size | size, flags | fd | ...                :           |
 *   bin        | prev_size | size, flags | fd | bk | ...           | prev_size |
 *                    8            8        8    8                    next chunk's
 *
 * A chunk is a multiple of 16 bytes, and at least 32. `prev_size` is valid only while the chunk
 * before is in a bin; else it is lent to that chunk's payload, so 17 bytes take 32, as do 24. This
 * is footerless_tags.h by other names: `prev_size` is the footer, `fd` and `bk` are the links.
 *
 * Policy      A freed chunk of up to 128 bytes goes on the fast bin for its size, still marked as
 *             in use, and is the next of that size to be handed out. Others merge at once and go
 *             into a bin. malloc tries the fast bin, the best fit in the request's own bin, a later
 *             bin, and last the top chunk, which grows by whole pages. The fast bins are merged for
 *             a large request, after a large free, and before the heap grows. A large top chunk
 *             goes back to the system. realloc shrinks in place, or takes the next chunk.
 * Cost        Up to 128 bytes, mostly a push or a pop. Under 512: constant, as each bin has one
 *             size. Else linear in one bin. Merging the fast bins is linear in what they hold.
 * Invariants  Those of tlsf. A chunk is flagged as cached just when it is on the fast bin for its
 *             size. A free chunk at the heap's end is the top, and in no bin.
 */
#undef MM_ALIGNMENT
#define MM_ALIGNMENT 16 /* as in ptmalloc, whatever the build asks for */

#include "shared/footerless_tags.h"

#include "shared/bitmap_lists.h"

enum {
    MIN_CHUNK = 32,
    MAX_FAST = 128,
    FAST_BINS = (MAX_FAST - MIN_CHUNK) / MM_ALIGNMENT + 1,
    LARGE_LOG2 = 9, /* from 512 bytes on, a bin holds a range of sizes */
    LARGE = 1 << LARGE_LOG2,
    SPLIT_LOG2 = 2, /* four such bins to each power of two */
    BINS = 96,
    LARGE_FREE = 64 * 1024,
    TRIM_ABOVE = 128 * 1024,
    TRIM_TO = 64 * 1024 /* not to nothing, or the next malloc would ask for it back */
};

static struct link fast_bins[FAST_BINS];

/* ---- Fast bins ---- */

static size_t fast_bin_for(size_t size)
{
    return (size - MIN_CHUNK) / MM_ALIGNMENT;
}

static void clear_fast_bins(void)
{
    lists_clear(fast_bins, FAST_BINS);
}

static void push_fast(struct block *chunk)
{
    assert(block_size(chunk) <= MAX_FAST && block_state(chunk) == MM_ALLOCATED);
    *header_of(chunk) |= CACHED;
    stack_push(&fast_bins[fast_bin_for(block_size(chunk))], chunk);
}

static struct block *pop_fast(size_t size)
{
    struct block *chunk = size <= MAX_FAST ? stack_pop(&fast_bins[fast_bin_for(size)]) : NULL;
    assert(!chunk || (block_state(chunk) == MM_CACHED && block_size(chunk) == size));
    if (chunk)
        *header_of(chunk) &= ~(tag)CACHED;
    return chunk;
}

static void merge_fast_bins(void)
{
    for (size_t bin = 0; bin < FAST_BINS; bin++)
        while (link_get(&fast_bins[bin]))
            merge_and_free(stack_pop(&fast_bins[bin]));
}

/* ---- Bins ---- */

static inline size_t row_count(void)
{
    return BINS / COLUMNS;
}

static inline size_t list_for(size_t size)
{
    if (size < LARGE)
        return size / MM_ALIGNMENT;
    size_t top_bit = floor_log2(size);
    size_t part = (size >> (top_bit - SPLIT_LOG2)) % (1 << SPLIT_LOG2);
    return smaller(LARGE / MM_ALIGNMENT + ((top_bit - LARGE_LOG2) << SPLIT_LOG2) + part, BINS - 1);
}

static struct block *fit_in_bins_or_top(size_t size)
{
    size_t bin = list_for(size);
    struct block *chunk = list_best_fit(&heads[bin], size);
    if (!chunk)
        chunk = first_block_from(bin + 1);
    return chunk ? chunk : last_block_fit(size);
}

static struct block *find_chunk(size_t size)
{
    struct block *chunk = size < LARGE ? fit_in_bins_or_top(size) : NULL;
    if (chunk)
        return chunk;
    merge_fast_bins();
    return fit_in_bins_or_top(size);
}

/* ---- The top chunk ---- */

static size_t pages_short(size_t size)
{
    return align_up(shortfall(size), PAGE_BYTES);
}

static void trim_top(void)
{
    if (!top || block_size(top) <= TRIM_ABOVE)
        return;
    assert(block_is_free(top) && block_next(top) == end_of_blocks());
    size_t surplus = (block_size(top) - TRIM_TO) / PAGE_BYTES * PAGE_BYTES;
    if (heap_shrink(surplus)) {
        mark_epilogue(end_of_blocks());
        mark_free(top, block_size(top) - surplus);
    }
}

static void free_chunk(struct block *chunk)
{
    if (block_size(chunk) <= MAX_FAST) {
        push_fast(chunk);
    } else if (block_size(merge_and_free(chunk)) >= LARGE_FREE) {
        merge_fast_bins();
        trim_top();
    }
}

/* ---- Checking and walking ---- */

static struct lists fast_lists(void)
{
    return (struct lists){"fast bin", fast_bins, FAST_BINS, fast_bin_for, .singly_linked = true};
}

static struct mm_fault verify_top_and_fast_bins(void)
{
    if (top != last_block_fit(MIN_CHUNK))
        return fault_at(end_of_blocks(), "a free chunk at the heap's end is the top");
    return verify_each_list(fast_lists());
}

void mm_heap_lists(mm_link_visitor *visit, void *context)
{
    visit_lists(fast_lists(), visit, context);
    visit_lists(free_lists("bin"), visit, context);
}

static const struct policy policy = {
    .find_fit = find_chunk,
    .insert = insert_by_size,
    .init = clear_fast_bins,
    .growth = pages_short,
    .release = free_chunk,
    .reuse = pop_fast,
    .resize = shrink_or_take_next,
    .verify = verify_top_and_fast_bins,
    .has_top = true,
};
