/* The heap: blocks that are split to size and merge with free neighbours at once.
 *
 * The free space at its end, the top, is used last, and grows by just what is missing.
 * Every function that can fail leaves the heap as it was.
 */
#ifndef HEAPMARK_HYBRID_HEAP_H
#define HEAPMARK_HYBRID_HEAP_H

#include "bins.h"
#include "memlib.h"

/* Callers first try WITHIN, so that they can empty the caches before the heap grows. */
enum reach {
    WITHIN,
    BEYOND
};

bool heap_init(void);

/* Moves the heap's end up to word `end`. */
static IN_LINE bool heap_extend(size_t end)
{
    end = round_up(end, GROWTH_STEP_BYTES / WORD_BYTES);
    if (end > HEAP_MAX_WORDS ||
        MORE_MEMORY((intptr_t)((end - hybrid.end) * WORD_BYTES)) == (void *)-1)
        return false;
    hybrid.end = end;
    return true;
}

/* Whether the heap has the words before `end`, after growing if `reach` allows it. */
static IN_LINE bool heap_reaches(size_t end, enum reach reach)
{
    return end <= hybrid.end || (reach == BEYOND && heap_extend(end));
}

/* Of the `room` words at `block`, which are in no bin and end at a block in use, keeps the first
 * `size` and frees the rest. The header at `block` is the caller's to write. */
static IN_LINE void heap_keep(block_t block, size_t size, size_t room)
{
    assert(size <= room);
    if (room > size)
        bins_insert(block + size, room - size);
    else
        set_after_free(block + room, false);
}

/* A block of exactly `size` words from the top, or NO_BLOCK. */
static IN_LINE block_t heap_allocate_top(size_t size, enum reach reach)
{
    block_t block = hybrid.top;
    assert(size > 0 && size % GRAIN_WORDS == 0 && block <= hybrid.end);
    if (!heap_reaches(block + size, reach))
        return NO_BLOCK;
    hybrid.top = block + size;
    count_use(size);
    set_word(block, size);
    return block;
}

/* The first `size` words of a free block. */
static IN_LINE block_t heap_allocate_in(block_t block, size_t size)
{
    assert(block_is_free(block) && block_size(block) >= size);
    assert(word_at(block + block_size(block) - 1) == block_size(block));
    size_t spare = block_size(block) - size;
    if (spare > 0) {
        bins_replace(block, block + size, spare);
    } else {
        bins_remove(block);
        heap_keep(block, size, size);
    }
    count_use(size);
    set_word(block, size);
    return block;
}

/* A block of exactly `size` words, or NO_BLOCK. */
static IN_LINE block_t heap_allocate(size_t size, enum reach reach)
{
    block_t block = bins_find(size);
    return block == NO_BLOCK ? heap_allocate_top(size, reach) : heap_allocate_in(block, size);
}

/* Returns the size of the free space that the block has become part of. */
static IN_LINE size_t heap_free(block_t block)
{
    size_t size = block_size(block), before = block_free_before(block);
    block_t after = block + size;

    assert(!block_is_free(block) && size > 0 && after <= hybrid.top);
    assert(before == 0 || (block_is_free(block - before) && block_size(block - before) == before));
    count_use(-size);
    if (CHECKS_MISUSE)
        set_word(block, size | IS_FREE); /* a second free finds this, even after a merge */
    block -= before;
    if (after == hybrid.top) {
        if (before > 0)
            bins_remove(block);
        hybrid.top = block;
        return hybrid.end - block;
    }
    size += before;
    if (block_is_free(after)) {
        size += block_size(after);
        if (before > 0)
            bins_remove(block);
        bins_replace(after, block, size);
        return size;
    }
    set_after_free(after, true);
    if (before > 0)
        bins_replace(block, block, size);
    else
        bins_insert(block, size);
    return size;
}

/* The two above out of line, for the rarer callers. */
block_t heap_allocate_apart(size_t size, enum reach reach);
size_t heap_free_apart(block_t block);

/* A block whose payload's address is a multiple of `alignment` words, or NO_BLOCK. It has `most`
 * words; or, to fill a hole, fewer by some multiple of `alignment`, but at least `least`. */
block_t heap_allocate_aligned(size_t alignment, size_t least, size_t most, enum reach reach);

/* Gives a block a new size, using only the free space that touches it. Returns where the block
 * now is, with its payload, or NO_BLOCK. */
block_t heap_resize(block_t block, size_t size, enum reach reach);

#endif
