#include "cache.h"

void caches_init(struct caches *caches)
{
    hybrid.caches = caches;
    hybrid.small_max = SLOT_MAX;
    for (size_t class = 0; class < CLASSES; class ++)
        cache_refill(class, NULL);
}

static void drain(size_t class)
{
    struct link *link = hybrid.caches->first[class];

    cache_refill(class, NULL);
    while (link) {
        struct link *next = link->next;
        size_t entry = map_entry(link);
        if (entry)
            slabs_free(link, entry);
        else
            heap_free(block_of(link));
        link = next;
    }
}

void caches_drain(void)
{
    for (size_t class = 1; class < CLASSES; class ++)
        if (hybrid.caches->first[class])
            drain(class);
    slabs_move_map();
    hybrid.drained_at = (uint32_t)hybrid.end;
}
