/* All that hybrid keeps outside the heap. Its tables are blocks inside it. */
#ifndef HEAPMARK_HYBRID_STATE_H
#define HEAPMARK_HYBRID_STATE_H

#include <assert.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "tuning.h"

#define LIKELY(condition) __builtin_expect(!!(condition), 1)
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)
/* A slow path is kept out of line, so that the fast path around its call saves no registers. */
#define OUT_OF_LINE __attribute__((noinline))
#define IN_LINE inline __attribute__((always_inline))
/* An assertion that the compiler may rely on when assertions are off. */
#define ASSUME(condition) (assert(condition), (condition) ? (void)0 : __builtin_unreachable())

enum {
    BIN_COUNT = 192,
    BITMAP_BITS = 64
};

struct hybrid_state {
    /* heap.h */
    uint32_t *word; /* the heap, as an array */
    size_t top;     /* from here to `end` is free, and on no list */
    size_t end;
    size_t in_use; /* words in blocks that are not free, if COUNTS_USE */

    /* cache.h */
    struct caches *caches; /* NULL while the heap is young */
    size_t exact_limit;    /* EXACT_MAX + 1, or 0 while the heap is young */
    uint32_t young_blocks; /* how many are live or cached; kept only while the heap is young */
    uint32_t young_cached; /* a young heap's whole cache: one small block that was freed, or 0 */
    uint32_t drained_at;   /* where the heap ended at the last drain, unless drains.h moved it */

    /* slabs.h */
    uint8_t *page_map;
    size_t mapped_pages;
    struct slab_class *slab_classes;

    /* bins.h */
    size_t heads; /* the word that heads bin 0; the other bins' follow it */
    size_t last_bin;
    uint64_t filled[BIN_COUNT / BITMAP_BITS]; /* a bit for each bin that holds a block */
};

_Static_assert(sizeof(struct hybrid_state) <= 128, "the lab allows 128 bytes outside the heap");

extern struct hybrid_state hybrid __attribute__((visibility("hidden")));

/* A fall is a number that has wrapped round. */
static inline void count_use(size_t words)
{
    if (COUNTS_USE)
        hybrid.in_use += words;
}

static inline size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

static inline size_t larger(size_t a, size_t b)
{
    return a > b ? a : b;
}

/* Its bit in the word of a bitmap that holds it. */
static inline uint64_t bit_for(size_t index)
{
    return (uint64_t)1 << index % BITMAP_BITS;
}

/* `step` is a power of two. */
static inline size_t round_up(size_t value, size_t step)
{
    return (value + step - 1) & ~(step - 1);
}

#endif
