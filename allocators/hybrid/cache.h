/* Caches: for each class, a short stack of freed slots and blocks, handed out again as they are.
 *
 * To the slabs and the heap, what is cached is still in use. So that it does not make the heap
 * grow, the caches are emptied first.
 */
#ifndef HEAPMARK_HYBRID_CACHE_H
#define HEAPMARK_HYBRID_CACHE_H

#include "slabs.h"

enum {
    SLOT_CACHE_DEPTH = 128,
    BLOCK_CACHE_DEPTH = 16
};

struct caches {
    struct link *first[CLASSES];
    /* How many more each will take. A refill from a slab is not counted against it. */
    uint32_t room[CLASSES];
};

static inline uint32_t cache_depth(size_t class)
{
    if (class == NO_CLASS)
        return 0;
    return class < SLOT_CLASSES ? SLOT_CACHE_DEPTH : BLOCK_CACHE_DEPTH;
}

/* Which cache takes a block of `size` words: CLASSES or more if none does. */
static inline size_t cache_for_block(size_t size)
{
    return size / GRAIN_WORDS;
}

/* NULL if the cache is empty. */
static IN_LINE void *cache_pop(size_t class)
{
    struct caches *caches = hybrid.caches;
    struct link *link = caches->first[class];
    if (LIKELY(link)) {
        caches->first[class] = link->next;
        caches->room[class]++;
    }
    return link;
}

/* False if the cache is full, as that of NO_CLASS always is. */
static IN_LINE bool cache_push(size_t class, struct link *link)
{
    struct caches *caches = hybrid.caches;
    if (UNLIKELY(caches->room[class] == 0))
        return false;
    caches->room[class]--;
    link->next = caches->first[class];
    caches->first[class] = link;
    return true;
}

/* Makes a list of slots, which may be empty, the contents of an empty cache. */
static inline void cache_refill(size_t class, struct link *slots)
{
    hybrid.caches->first[class] = slots;
    hybrid.caches->room[class] = cache_depth(class);
}

void caches_init(struct caches *caches);

/* Gives everything in the caches back to its slab or to the heap. */
void caches_drain(void);

enum {
    DRAIN_SHARE = 32,
    DRAIN_MIN_WORDS = 512
};

/* Whether to drain before the heap grows by `size` words. A heap that only grows would drain at
 * every step for nothing, so it must have grown by a fraction of itself since the last time. */
static inline bool caches_due(size_t size)
{
    return hybrid.caches &&
           hybrid.end + size - hybrid.drained_at >= hybrid.end / DRAIN_SHARE + DRAIN_MIN_WORDS;
}

#endif
