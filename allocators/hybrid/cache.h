/* Caches: short stacks of freed slots and blocks, which are handed out again as they are.
 *
 * Each small class has one. Larger sizes share a few more by a hash: a size that is asked for twice
 * running takes over its cache, if that is empty. A cache starts with no room, and gains some each
 * time that it is found empty, so only those that pay become deep.
 *
 * To the slabs and the heap, what is cached is still in use. So that it does not make the heap
 * grow, the caches are drained first.
 */
#ifndef HEAPMARK_HYBRID_CACHE_H
#define HEAPMARK_HYBRID_CACHE_H

#include "slabs.h"

enum {
    SHARED_CACHES = 1 << SHARED_BITS,
    CACHES = EXACT_CLASSES + SHARED_CACHES,
    CACHED_MAX_WORDS = 64 * 1024 / WORD_BYTES,
    CACHE_MAX_BYTES = 1024 * 1024, /* that one cache can earn room for */
    PROBATION = 8,                 /* misses before a cache of blocks has any room */
    SLOTS_PER_MISS = 64,           /* the room that a cache of slots earns by one; others earn 1 */
    DRAIN_MIN_WORDS = 512,
    UNDRAINED_WORDS = 64 * 1024 / WORD_BYTES, /* the library lets a heap this small just grow */
    OPEN_WORDS = (CACHES + BITMAP_BITS - 1) / BITMAP_BITS
};

struct caches {
    struct link *first[CACHES];
    uint16_t room[CACHES];         /* how many more it will take */
    uint16_t earned[CACHES];       /* by its misses */
    uint16_t owner[SHARED_CACHES]; /* the block size that a shared cache is for */
    uint64_t shared_used;          /* a bit for each shared cache that may hold something */
    uint64_t open[OPEN_WORDS];     /* a bit for each cache that has had a depth */
};

_Static_assert((int)SHARED_CACHES <= BITMAP_BITS, "one word has a bit for each shared cache");

/* Fibonacci hashing, so that sizes near powers of two do not collide. */
static inline size_t shared_index(size_t size)
{
    return (uint32_t)size * UINT32_C(0x9e3779b9) >> (32 - SHARED_BITS);
}

/* Which cache takes a block of `size` words. That of NO_CLASS never has room. */
static IN_LINE size_t cache_for_block(size_t size)
{
    if (size < EXACT_CLASSES * GRAIN_WORDS)
        return size / GRAIN_WORDS;
    size_t index = shared_index(size);
    return hybrid.caches->owner[index] == size ? EXACT_CLASSES + index : NO_CLASS;
}

/* NULL if the cache is empty. */
static IN_LINE void *cache_pop(size_t cache)
{
    struct caches *caches = hybrid.caches;
    struct link *link = caches->first[cache];
    if (LIKELY(link)) {
        caches->first[cache] = link_next(link);
        caches->room[cache]++;
    }
    return link;
}

/* The cache has room. */
static IN_LINE void cache_put(size_t cache, struct link *link)
{
    struct caches *caches = hybrid.caches;
    assert(link != caches->first[cache]);
    caches->room[cache]--;
    link->next = caches->first[cache];
    caches->first[cache] = link;
}

/* False if the cache is full. */
static IN_LINE bool cache_push(size_t cache, struct link *link)
{
    if (CHECKS_MISUSE && UNLIKELY(link == hybrid.caches->first[cache]))
        DOUBLE_FREE();
    else if (UNLIKELY(hybrid.caches->room[cache] == 0))
        return false;
    else
        cache_put(cache, link);
    return true;
}

/* A cache's room when it is empty. The slots that it takes from a slab come on top of that. */
static inline size_t cache_depth(size_t cache)
{
    return larger(hybrid.caches->earned[cache], PROBATION) - PROBATION;
}

static inline bool cache_may_deepen(size_t earned, size_t size)
{
    return earned < CACHE_MAX_DEPTH &&
           earned * size < CACHE_MAX_BYTES / WORD_BYTES + PROBATION * size;
}

/* Puts a list of blocks in the empty cache of an exact class. Each saves a miss, and so earns the
 * room that the miss would have. */
static inline void cache_fill(size_t class, struct link *blocks, size_t count)
{
    struct caches *caches = hybrid.caches;

    assert(!caches->first[class] && count <= caches->room[class]);
    caches->first[class] = blocks;
    if (cache_may_deepen(caches->earned[class], class * GRAIN_WORDS))
        caches->earned[class] += (uint16_t)count;
    else
        caches->room[class] -= (uint16_t)count;
}

/* An empty cache, for blocks of `size` words, was asked for one. */
static IN_LINE void cache_missed(size_t cache, size_t size)
{
    struct caches *caches = hybrid.caches;
    size_t earned = caches->earned[cache];

    if (cache_may_deepen(earned, size))
        earned += cache < SLOT_CLASSES ? SLOTS_PER_MISS : 1;
    caches->earned[cache] = (uint16_t)earned;
    if (earned > PROBATION) {
        caches->room[cache] = (uint16_t)(earned - PROBATION);
        caches->open[cache / BITMAP_BITS] |= bit_for(cache);
    }
}

/* A block of a size above the exact classes from its cache, or NULL. */
static IN_LINE void *cache_pop_shared(size_t size)
{
    struct caches *caches = hybrid.caches;
    size_t index = shared_index(size), cache = EXACT_CLASSES + index;

    if (caches->owner[index] == size) {
        if (caches->first[cache])
            return cache_pop(cache);
        cache_missed(cache, size);
    } else if (!caches->first[cache] && size <= CACHED_MAX_WORDS) {
        caches->owner[index] = (uint16_t)size;
        caches->room[cache] = caches->earned[cache] = 0;
    }
    return NULL;
}

static IN_LINE bool cache_push_block(size_t size, struct link *link)
{
    size_t cache = cache_for_block(size);
    if (!cache_push(cache, link))
        return false;
    if (cache >= EXACT_CLASSES)
        hybrid.caches->shared_used |= bit_for(cache - EXACT_CLASSES);
    return true;
}

/* Gives everything in the caches back to its slab or to the heap. */
void caches_drain(void);

/* The same, and each cache must earn its depth again. */
void caches_reset(void);

/* Whether to drain all before the heap grows by `size` words. A heap that only grows would drain
 * at every step for nothing, so it must have grown by a fraction of itself since the last time. */
static inline bool caches_drain_due(size_t size)
{
    return TUNED(true, hybrid.end + size >= UNDRAINED_WORDS) &&
           hybrid.end + size >= hybrid.drained_at + hybrid.end / DRAIN_SHARE + DRAIN_MIN_WORDS;
}

/* Whether caches_yield has anything to do. */
static inline bool caches_may_yield(size_t size)
{
    return hybrid.caches && (hybrid.caches->shared_used || caches_drain_due(size));
}

/* Before the heap grows by `size` words: drains the caches if that is due, and otherwise gives
 * back large blocks until one makes a hole of that size. */
void caches_yield(size_t size);

#endif
