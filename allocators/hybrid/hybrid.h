/* The fast paths, which the lab's entry points and the drop-in library's both inline, and the slow
 * paths behind them. */
#ifndef HEAPMARK_HYBRID_HYBRID_H
#define HEAPMARK_HYBRID_HYBRID_H

#include "cache.h"

/* One block holds these, from the time when the heap stops being young. */
struct tables {
    struct caches caches;
    struct slab_class slab_classes[SLOT_CLASSES];
    uint32_t bin_heads[BIN_COUNT];
};

/* A small payload from its cache, or NULL: then hybrid_allocate has to find one. */
static IN_LINE void *hybrid_try_allocate(size_t bytes)
{
    return LIKELY(bytes - 1 < hybrid.small_max) ? cache_pop(slot_class_for(bytes)) : NULL;
}

/* Frees a slot, if its cache has room. Safe for any address. */
static IN_LINE bool hybrid_try_free(void *payload)
{
    size_t page = offset_of(payload) / PAGE_BYTES;
    return LIKELY(page < hybrid.mapped_pages) &&
           cache_push(entry_class(hybrid.page_map[page]), payload);
}

void *hybrid_allocate(size_t bytes);
void hybrid_free(void *payload);

/* Ends the heap's youth. False if there is no memory for the tables. */
bool hybrid_build_tables(void);

#endif
