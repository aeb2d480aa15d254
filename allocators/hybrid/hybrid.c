/* hybrid: cached slabs for small blocks, best fit with merging for the rest
 */
#include "hybrid.h"

#include <string.h>

enum {
    YOUNG_MAX_BLOCKS = 16
};

#define REQUEST_MAX_BYTES ((HEAP_MAX_WORDS - 2 * GRAIN_WORDS) * WORD_BYTES)

struct hybrid_state hybrid;

int mm_init(void)
{
    return heap_init() ? 0 : -1;
}

bool hybrid_build_tables(void)
{
    block_t block = heap_allocate_apart(block_size_for(sizeof(struct tables)), BEYOND);
    if (block == NO_BLOCK)
        return false;

    struct tables *tables = block_payload(block);
    memset(tables, 0, sizeof *tables);
    hybrid.slab_classes = tables->slab_classes;
    hybrid.caches = &tables->caches;
    hybrid.exact_max = EXACT_MAX;
    bins_spread(tables->bin_heads);
    return true;
}

/* ---- Allocating ---- */

/* Counts a new block of a young heap, first building the tables if it is one too many. */
static inline bool admit_block(void)
{
    if (hybrid.caches)
        return true;
    if (hybrid.young_blocks == YOUNG_MAX_BLOCKS)
        return hybrid_build_tables();
    hybrid.young_blocks++;
    return true;
}

/* The last resort. If the heap cannot grow, what the caches hold may yet be enough. */
static OUT_OF_LINE void *allocate_by_yielding(size_t size)
{
    if (caches_may_yield(size))
        caches_yield(size);
    block_t block = heap_allocate_apart(size, BEYOND);
    if (block == NO_BLOCK && hybrid.caches) {
        caches_drain();
        block = heap_allocate_apart(size, BEYOND);
    }
    if (block != NO_BLOCK)
        return block_payload(block);
    hybrid.young_blocks--;
    return NULL;
}

static OUT_OF_LINE void *allocate_by_growing(size_t size)
{
    block_t block = caches_may_yield(size) ? NO_BLOCK : heap_allocate_top(size, BEYOND);
    return block != NO_BLOCK ? block_payload(block) : allocate_by_yielding(size);
}

static OUT_OF_LINE void *allocate_block(size_t size)
{
    block_t block = heap_allocate(size, WITHIN);
    return LIKELY(block != NO_BLOCK) ? block_payload(block) : allocate_by_growing(size);
}

/* Hands out one slot of a slab, and leaves its other free slots in the class's empty cache. */
static OUT_OF_LINE void *allocate_slot(size_t class)
{
    struct link *slots = slabs_take(class, WITHIN);
    if (!slots) {
        if (caches_may_yield(PAGE_WORDS))
            caches_yield(PAGE_WORDS);
        slots = slabs_take(class, BEYOND);
    }
    if (!slots)
        return allocate_block(class * GRAIN_WORDS);
    hybrid.caches->first[class] = slots->next;
    return slots;
}

static OUT_OF_LINE void *allocate_young(size_t size)
{
    return admit_block() ? allocate_block(size) : NULL;
}

OUT_OF_LINE void *hybrid_allocate(size_t bytes)
{
    if (UNLIKELY(bytes == 0 || bytes > REQUEST_MAX_BYTES))
        return NULL;
    size_t class = class_for(bytes), size = class * GRAIN_WORDS;
    if (UNLIKELY(!hybrid.caches))
        return allocate_young(size);

    if (class >= EXACT_CLASSES) {
        void *payload = cache_pop_shared(size);
        return payload ? payload : allocate_block(size);
    }
    cache_missed(class, size);
    return class < SLOT_CLASSES && slabs_wanted(class) ? allocate_slot(class)
                                                       : allocate_block(size);
}

static IN_LINE void *allocate(size_t bytes)
{
    void *payload = hybrid_try_allocate(bytes);
    return LIKELY(payload) ? payload : hybrid_allocate(bytes);
}

void *mm_malloc(size_t size)
{
    return allocate(size);
}

void *mm_calloc(size_t count, size_t size)
{
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes))
        return NULL;
    void *payload = allocate(bytes);
    return payload ? memset(payload, 0, bytes) : NULL;
}

void *mm_memalign(size_t alignment, size_t size)
{
    if (size == 0 || size > REQUEST_MAX_BYTES || alignment > REQUEST_MAX_BYTES)
        return NULL;
    if (alignment <= GRAIN_BYTES)
        return allocate(larger(size, alignment));
    if (!admit_block())
        return NULL;

    size_t words = class_for(size) * GRAIN_WORDS;
    block_t block = heap_allocate_aligned(alignment / WORD_BYTES, words, words,
                                          caches_may_yield(words) ? WITHIN : BEYOND);
    if (block == NO_BLOCK && hybrid.caches) {
        caches_drain();
        block = heap_allocate_aligned(alignment / WORD_BYTES, words, words, BEYOND);
    }
    if (block != NO_BLOCK)
        return block_payload(block);
    hybrid.young_blocks--;
    return NULL;
}

/* ---- Freeing ---- */

OUT_OF_LINE void hybrid_free_block(void *payload)
{
    if (UNLIKELY(!hybrid.caches))
        hybrid.young_blocks--;
    else if (cache_push_block(header_size(payload), payload))
        return;
    heap_free(block_of(payload));
}

static IN_LINE void release(void *payload)
{
    size_t entry = map_entry(payload);
    if (LIKELY(entry)) {
        if (!cache_push(entry_class(entry), payload))
            slabs_free(payload, entry);
    } else if (payload) {
        hybrid_free_block(payload);
    }
}

void mm_free(void *payload)
{
    release(payload);
}

/* ---- Resizing ---- */

size_t mm_usable_size(void *payload)
{
    size_t class = entry_class(map_entry(payload));
    if (class != NO_CLASS)
        return slot_bytes(class);
    return payload ? block_usable(block_of(payload)) : 0;
}

static OUT_OF_LINE void *move(void *payload, size_t usable, size_t bytes)
{
    void *moved = allocate(bytes);
    if (!moved)
        return bytes <= usable ? payload : NULL;
    memcpy(moved, payload, smaller(usable, bytes));
    release(payload);
    return moved;
}

block_t hybrid_resize_in_place(block_t block, size_t size)
{
    size_t gain = size - block_size(block);
    if (block + block_size(block) == hybrid.top && block + size > hybrid.end &&
        caches_may_yield(gain))
        caches_yield(size);
    return heap_resize(block, size, BEYOND);
}

static OUT_OF_LINE void *resize_block(block_t block, size_t bytes)
{
    size_t size = class_for(bytes) * GRAIN_WORDS;
    block_t resized = hybrid_resize_in_place(block, size);
    if (resized != NO_BLOCK)
        return block_payload(resized);
    return move(block_payload(block), block_usable(block), bytes);
}

void *mm_realloc(void *payload, size_t size)
{
    if (!payload)
        return allocate(size);
    if (UNLIKELY(size == 0 || size > REQUEST_MAX_BYTES)) {
        if (size == 0)
            mm_free(payload);
        return NULL;
    }

    size_t class = entry_class(map_entry(payload));
    if (class != NO_CLASS)
        return class_for(size) == class ? payload : move(payload, slot_bytes(class), size);
    block_t block = block_of(payload);
    if (class_for(size) * GRAIN_WORDS == block_size(block))
        return payload;
    if (size <= SLOT_MAX && hybrid.caches)
        return move(payload, block_usable(block), size);
    return resize_block(block, size);
}
