/* buddy: the binary buddy system, which halves blocks and merges the halves again
 *
 *   allocated  | size, 1 | payload ...       |      32, 64, 128 ... bytes
 *   free       | size, 0 | next | prev | ... |
 *                   8       8      8
 *
 *   position   0     32    64          128                     256
 *              | 32  | 32  |    64     |          128          |
 *
 * Policy      malloc rounds up to a power of two, takes the smallest free block that is as large,
 *             and halves it until it has that size. The two halves are buddies: their positions
 *             differ in the one bit that is their size, so no footer is needed to find one. free
 *             merges a block with its buddy for as long as that is free and whole. The heap grows
 *             just until a block of the size can end there. realloc shrinks in place.
 * Cost        malloc and free: at most one step for each power of two. Rounding wastes up to half
 *             of a block, and free neighbours that are not buddies stay apart.
 * Invariants  A size is a power of two, and a position is a multiple of it. No two free buddies are
 *             left unmerged. The list for a size holds just the free blocks of that size.
 */
#include "shared/power_of_two.h"

static inline size_t min_block(void)
{
    return 32; /* a header and two links, rounded up */
}

static size_t position_of(const struct block *block)
{
    return heap_offset(block) - heap_offset(first_block);
}

static struct block *block_at(size_t position)
{
    return block_after(first_block, position);
}

/* The buddy of the `size` bytes at `position`, if it lies below `end`, is free and is not split. */
static struct block *free_buddy(size_t position, size_t size, size_t end)
{
    size_t other = position ^ size;
    return other < end && block_header(block_at(other)) == size ? block_at(other) : NULL;
}

static void insert(struct block *block, size_t size)
{
    assert(position_of(block) % size == 0);
    mark_free(block, size);
    list_push(list_of(size), block);
}

static void merge_upward(size_t position, size_t size, size_t end)
{
    assert(position % size == 0 && position + size <= end);
    for (struct block *buddy; (buddy = free_buddy(position, size, end)); size *= 2) {
        list_remove(list_of(size), buddy);
        position &= ~size;
    }
    insert(block_at(position), size);
}

static void merge_with_buddies(struct block *block)
{
    merge_upward(position_of(block), block_size(block), position_of(end_of_blocks()));
}

/* Allocates the low `size` bytes of a block that is on no list, and frees the upper halves. */
static void halve_down_to(struct block *block, size_t size)
{
    assert(size <= block_size(block) && position_of(block) % block_size(block) == 0);
    for (size_t half = block_size(block) / 2; half >= size; half /= 2)
        insert(block_after(block, half), half);
    mark_allocated(block, size);
}

static bool is_free_to_the_end(const struct block *block)
{
    while (block != end_of_blocks() && block_state(block) == MM_FREE)
        block = block_next(block);
    return block == end_of_blocks();
}

/* Grows the heap until a free block of `size` bytes ends it. The new space goes in as the largest
 * pieces that their positions allow. */
static bool extend_heap(size_t size)
{
    size_t end = position_of(end_of_blocks());
    size_t start = end / size * size;
    if (!is_free_to_the_end(block_at(start)))
        start += size;
    if (!heap_grow(start + size - end))
        return false;
    while (end < start + size) {
        size_t piece = (size_t)1 << lowest_bit(end | size);
        merge_upward(end, piece, end + piece);
        end += piece;
    }
    return true;
}

static struct block *smallest_fit(size_t size)
{
    struct block *block = NULL;
    for (size_t list = list_for(size); !block && list < list_count(); list++)
        block = link_get(&heads[list]);
    return block;
}

static struct block *take_and_halve(size_t size)
{
    struct block *block = smallest_fit(size);
    if (!block && extend_heap(larger(size, PAGE_BYTES)))
        block = smallest_fit(size);
    if (block) {
        list_remove(list_of(block_size(block)), block);
        halve_down_to(block, size);
    }
    return block;
}

/* For the checker. */
static struct mm_fault verify_buddies(void)
{
    size_t end = position_of(end_of_blocks());
    for (struct block *block = first_block; block != end_of_blocks(); block = block_next(block)) {
        if (position_of(block) % block_size(block) != 0)
            return fault_at(block, "a block's position is a multiple of its size");
        if (block_state(block) == MM_FREE && free_buddy(position_of(block), block_size(block), end))
            return fault_at(block, "free buddies are merged");
    }
    return no_fault();
}

static const struct policy policy = {
    .allocate = take_and_halve,
    .release = merge_with_buddies,
    .shrink = halve_down_to,
    .verify = verify_buddies,
};
