/* Bins: the free blocks, on doubly linked lists by size, with a bitmap of the lists that hold any.
 *
 * Below 256 bytes each size has a bin; above, each doubling has eight. A young heap has too few
 * blocks to pay for that table, and keeps them all in one bin, whose head is word 0.
 */
#ifndef HEAPMARK_HYBRID_BINS_H
#define HEAPMARK_HYBRID_BINS_H

#include "block.h"

enum {
    BIN_STEP_BITS = 3,
    BIN_STEPS = 1 << BIN_STEP_BITS, /* bins to a doubling */
    SEARCH_LIMIT = 8                /* the most blocks that a search looks at in one bin */
};

static inline size_t bin_for(size_t size)
{
    size_t grains = size / GRAIN_WORDS;
    size_t highest_bit = (size_t)(__builtin_clzll(grains | BIN_STEPS) ^ (BITMAP_BITS - 1));
    size_t shift = highest_bit - BIN_STEP_BITS;
    return smaller(shift * BIN_STEPS + (grains >> shift), hybrid.last_bin);
}

static inline block_t bin_first(size_t bin)
{
    return word_at(hybrid.heads + bin);
}

static inline void clear_mark(block_t block)
{
    if (TUNED(false, true))
        set_word(block + MARK, 0);
}

/* The block after this one in its bin. */
static IN_LINE block_t bins_next(block_t block)
{
    block_t next = word_at(block + NEXT);
    CHECK_LINK(next < hybrid.top);
    return next;
}

/* Whether a free block's neighbours in its bin both point at it. */
static IN_LINE bool bins_is_linked(block_t block)
{
    block_t next = bins_next(block);
    size_t back = word_at(block + BACK);
    return back < hybrid.top && word_at(back) == block &&
           (next == NO_BLOCK || word_at(next + BACK) == block + NEXT);
}

/* Tags `size` words as a free block and puts it first in its bin. Here and in bins_remove, the
 * end of a list needs no test: the BACK of NO_BLOCK is a word of padding. */
static IN_LINE void bins_insert(block_t block, size_t size)
{
    size_t bin = bin_for(size);
    size_t head = hybrid.heads + bin;
    block_t next = word_at(head);

    assert(block % GRAIN_WORDS == FIRST_BLOCK && size > 0 && size % GRAIN_WORDS == 0);
    assert(next == NO_BLOCK || word_at(next + BACK) == head);
    set_word(block, size | IS_FREE);
    set_word(block + NEXT, next);
    set_word(block + BACK, head);
    clear_mark(block);
    set_word(block + size - 1, size);
    set_word(next + BACK, block + NEXT);
    set_word(head, block);
    hybrid.filled[bin / BITMAP_BITS] |= bit_for(bin);
}

static IN_LINE void bins_remove(block_t block)
{
    block_t next = word_at(block + NEXT);
    size_t back = word_at(block + BACK);
    size_t bin = back - hybrid.heads;

    CHECK_LINK(bins_is_linked(block));
    assert(bins_is_linked(block));
    set_word(back, next);
    set_word(next + BACK, back);
    if (next == NO_BLOCK && bin <= hybrid.last_bin)
        hybrid.filled[bin / BITMAP_BITS] &= ~bit_for(bin);
}

/* bins_remove of `old`, then bins_insert. Splitting and merging often leave a block first in the
 * bin where it was, and then the bitmap and most links stand. */
static IN_LINE void bins_replace(block_t old, block_t block, size_t size)
{
    size_t head = hybrid.heads + bin_for(size);
    assert(block_is_free(old) && word_at(word_at(old + BACK)) == old);
    if (word_at(old + BACK) != head) {
        bins_remove(old);
        bins_insert(block, size);
        return;
    }
    if (block != old) {
        block_t next = word_at(old + NEXT);
        CHECK_LINK(bins_is_linked(old));
        set_word(block + NEXT, next);
        set_word(block + BACK, head);
        set_word(next + BACK, block + NEXT);
        set_word(head, block);
    }
    set_word(block, size | IS_FREE);
    clear_mark(block);
    set_word(block + size - 1, size);
}

/* The first bin from `bin` upward that holds a block, or BIN_COUNT. */
static IN_LINE size_t bins_next_filled(size_t bin)
{
    uint64_t wanted = ~(bit_for(bin) - 1);
    for (size_t part = bin / BITMAP_BITS; part < BIN_COUNT / BITMAP_BITS; part++) {
        uint64_t bits = hybrid.filled[part] & wanted;
        if (bits)
            return part * BITMAP_BITS + (size_t)__builtin_ctzll(bits);
        wanted = UINT64_MAX;
    }
    return BIN_COUNT;
}

/* The tightest fit among the first few blocks of a list, or NO_BLOCK. */
static IN_LINE block_t bins_best_from(block_t block, size_t size)
{
    block_t best = NO_BLOCK;
    size_t least_spare = HEAP_MAX_WORDS;

    for (unsigned looked = 0; block != NO_BLOCK && looked < SEARCH_LIMIT; looked++) {
        size_t spare = block_size(block) - size; /* wraps to a huge number if it is too small */
        if (spare == 0)
            return block;
        best = spare < least_spare ? block : best;
        least_spare = smaller(spare, least_spare);
        block = bins_next(block);
    }
    return best;
}

/* A free block of at least `size` words, close to the best fit, or NO_BLOCK. It stays in its bin.
 */
static IN_LINE block_t bins_find(size_t size)
{
    size_t bin = bin_for(size);
    block_t block = bins_best_from(bin_first(bin), size);
    if (block != NO_BLOCK || bin == hybrid.last_bin)
        return block;
    bin = bins_next_filled(bin + 1);
    return bin < BIN_COUNT ? bins_best_from(bin_first(bin), size) : NO_BLOCK;
}

/* Spreads a young heap's one bin over BIN_COUNT, whose heads are the zeros at `heads`. */
void bins_spread(uint32_t *heads);

#endif
