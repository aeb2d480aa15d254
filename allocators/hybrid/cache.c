#include "cache.h"

#include <string.h>

static void drain(size_t cache)
{
    struct caches *caches = hybrid.caches;
    struct link *link = caches->first[cache];

    caches->first[cache] = NULL;
    caches->room[cache] = (uint16_t)cache_depth(cache);
    while (link) {
        struct link *next = link_next(link);
        size_t entry = map_entry(link);
        if (entry)
            slabs_free(link, entry);
        else
            heap_free_apart(block_of(link));
        link = next;
    }
}

/* It has given out more than it took in since it was filled from a slab, and will want the rest. */
static bool is_running_down(size_t cache)
{
    return hybrid.caches->room[cache] > cache_depth(cache);
}

static void drain_open(bool all)
{
    struct caches *caches = hybrid.caches;

    for (size_t part = 0; part < OPEN_WORDS; part++)
        for (uint64_t bits = caches->open[part]; bits; bits &= bits - 1) {
            size_t cache = part * BITMAP_BITS + (size_t)__builtin_ctzll(bits);
            if (caches->first[cache] && (all || !is_running_down(cache)))
                drain(cache);
        }
    slabs_move_map();
    caches->shared_used = 0;
    hybrid.drained_at = (uint32_t)hybrid.end;
}

void caches_drain(void)
{
    drain_open(true);
}

void caches_reset(void)
{
    caches_drain();
    memset(hybrid.caches, 0, sizeof *hybrid.caches);
}

void caches_yield(size_t size)
{
    struct caches *caches = hybrid.caches;

    if (!caches)
        return;
    if (caches_drain_due(size)) {
        size_t in_use = hybrid.in_use;
        drain_open(false);
        PACE_DRAINS(size, in_use - hybrid.in_use);
    }
    for (; caches->shared_used; caches->shared_used &= caches->shared_used - 1) {
        size_t cache = EXACT_CLASSES + (size_t)__builtin_ctzll(caches->shared_used);
        while (caches->first[cache])
            if (heap_free_apart(block_of(cache_pop(cache))) >= size)
                return;
    }
}
