#include "heap.h"

#include <string.h>

enum {
    SLIDE_SHARE = 16,      /* a block slides only into a hole of at least this fraction of it, */
    SLIDE_MIN_WORDS = 256, /* and only for a gain worth having; */
    LEAVE_SHARE = 64       /* and it leaves this fraction of the hole */
};

bool heap_init(void)
{
    void *start = MORE_MEMORY(FIRST_BLOCK * WORD_BYTES);
    if (start == (void *)-1)
        return false;
    hybrid = (struct hybrid_state){.word = start, .top = FIRST_BLOCK, .end = FIRST_BLOCK};
    set_word(hybrid.heads, NO_BLOCK);
    return true;
}

block_t heap_allocate_apart(size_t size, enum reach reach)
{
    return heap_allocate(size, reach);
}

size_t heap_free_apart(block_t block)
{
    return heap_free(block);
}

/* ---- Aligned blocks ---- */

/* The first place from `block` on where a block would have an aligned payload. */
static block_t aligned_from(block_t block, size_t alignment)
{
    return block + (-((uintptr_t)block_payload(block) / WORD_BYTES) & (alignment - 1));
}

/* A hole of just the right size is often aligned too, having held such a block before. */
static block_t find_aligned(size_t alignment, size_t size)
{
    block_t hole = bins_find(size);
    if (hole == NO_BLOCK || aligned_from(hole, alignment) + size <= hole + block_size(hole))
        return hole;
    return bins_find(size + alignment - GRAIN_WORDS);
}

/* Writes the header of a block cut from free space that began at `start`, and frees the gap. */
static block_t place_after_gap(block_t start, block_t block, size_t size)
{
    assert(block >= start && (block - start) % GRAIN_WORDS == 0);
    if (block > start)
        bins_insert(start, block - start);
    set_word(block, block > start ? size | AFTER_FREE : size);
    count_use(size);
    return block;
}

block_t heap_allocate_aligned(size_t alignment, size_t least, size_t most, enum reach reach)
{
    block_t hole = find_aligned(alignment, least);
    if (hole != NO_BLOCK) {
        block_t block = aligned_from(hole, alignment);
        size_t room = hole + block_size(hole) - block;
        size_t size = room >= most ? most : most - round_up(most - room, alignment);
        bins_remove(hole);
        heap_keep(block, size, room);
        return place_after_gap(hole, block, size);
    }

    block_t start = hybrid.top;
    block_t block = aligned_from(start, alignment);
    if (!heap_reaches(block + most, reach))
        return NO_BLOCK;
    hybrid.top = block + most;
    return place_after_gap(start, block, most);
}

/* ---- Resizing ---- */

static void set_size(block_t block, size_t size)
{
    count_use(size - block_size(block));
    set_word(block, size | (word_at(block) & AFTER_FREE));
}

static block_t shrink(block_t block, size_t size)
{
    size_t surplus = block_size(block) - size;
    if (surplus > 0) {
        set_word(block, word_at(block) - surplus);
        set_word(block + size, surplus);
        heap_free_apart(block + size);
    }
    return block;
}

/* Moves a block down by `distance` into the free block before it, and gives it a new size. What
 * follows the block is the caller's to mend. */
static block_t slide(block_t block, size_t distance, size_t size)
{
    block_t hole = block - block_free_before(block);

    assert(distance > 0 && distance <= block - hole);
    bins_remove(hole);
    count_use(-block_size(block));
    memmove(block_payload(block - distance), block_payload(block), block_usable(block));
    return place_after_gap(hole, block - distance, size);
}

/* Rather than grow the heap, the last block slides into a large hole before it. It leaves a little
 * of the hole, or the next small request would land behind it and stop it from growing again. */
static block_t grow_last(block_t block, size_t size, enum reach reach)
{
    size_t hole = block_free_before(block);
    size_t distance = 0;

    if (block + size > hybrid.end && hole >= larger(size / SLIDE_SHARE, SLIDE_MIN_WORDS))
        distance = hole - round_up(smaller(hole, size) / LEAVE_SHARE, GRAIN_WORDS);
    if (!heap_reaches(block - distance + size, reach))
        return NO_BLOCK;
    if (distance > 0)
        block = slide(block, distance, size);
    else
        set_size(block, size);
    hybrid.top = block + size;
    return block;
}

static block_t grow_between(block_t block, size_t size)
{
    block_t after = block + block_size(block);
    block_t end = block_is_free(after) ? after + block_size(after) : after;
    size_t hole = block_free_before(block);

    if (end - block + hole < size)
        return NO_BLOCK;
    if (end > after)
        bins_remove(after);
    if (end - block >= size)
        set_size(block, size);
    else
        block = slide(block, hole, size);
    set_after_free(end, true);
    heap_keep(block, size, end - block);
    return block;
}

block_t heap_resize(block_t block, size_t size, enum reach reach)
{
    assert(!block_is_free(block) && block + block_size(block) <= hybrid.top);
    if (size <= block_size(block))
        return shrink(block, size);
    if (block + block_size(block) == hybrid.top)
        return grow_last(block, size, reach);
    return grow_between(block, size);
}
