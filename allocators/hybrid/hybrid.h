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

/* A payload from the cache of an exact class, or NULL: then hybrid_allocate has to find one. */
static IN_LINE void *hybrid_try_allocate(size_t bytes)
{
    return LIKELY(bytes < hybrid.exact_limit) ? cache_pop(class_for(bytes)) : NULL;
}

/* Only for what hybrid_try_allocate has just failed to meet, in a heap that is not young. */
void *hybrid_allocate(size_t bytes);

/* slabs_take, with the caches given their turn before the heap grows. */
static IN_LINE struct link *hybrid_take_slots(size_t class)
{
    struct link *slots = slabs_take(class, WITHIN);
    if (slots)
        return slots;
    caches_yield(PAGE_WORDS);
    return slabs_take(class, BEYOND);
}

/* Frees what is not a slot into the cache of an exact class, if it can. */
static IN_LINE bool hybrid_try_free_block(void *payload)
{
    size_t class = header_size(payload) / GRAIN_WORDS;
    return class < EXACT_CLASSES && cache_push(class, payload);
}

/* For what is not a slot, in a heap that is not young. */
void hybrid_free_block(void *payload);

/* heap_resize, with the caches given their turn before the heap grows. */
block_t hybrid_resize_in_place(block_t block, size_t size);

/* Ends the heap's youth. False if there is no memory for the tables. */
bool hybrid_build_tables(void);

#endif
