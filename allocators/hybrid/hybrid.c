/* hybrid: cached slabs for small blocks, best fit with merging for the rest
 *
 *     malloc, free
 *          |
 *       caches      cache.h   a stack of freed blocks for each busy size
 *        |    \
 *      slabs   |    slabs.h   up to 256 bytes: equal slots, with no headers
 *        |     |
 *        the heap   heap.h    4-byte headers, no footers; merges at once; the top is used last
 *          |
 *         bins      bins.h    free blocks by size, found through a bitmap
 *
 * Each layer is paid for only when it is needed. A heap is young until it has 16 live blocks: it
 * has no tables, one bin and a cache of one. A size gets slabs once it has been asked for a few
 * times.
 *
 * Cost: no operation walks a list that grows with the heap. A search looks at 16 blocks at most,
 * and a drain at what the caches can hold.
 *
 * Invariants: free blocks never touch each other or the top; each is in the bin for its size; a
 * slab is a block in use with a slot in use; the page map marks just the slabs' pages. verify.c
 * checks them all.
 */
#include "hybrid.h"

#include <string.h>

enum {
    YOUNG_MAX_BLOCKS = 16,
    RUN_CLASSES = 66,     /* runs are of blocks up to a KiB */
    RUN_FROM_DEPTH = 128, /* for caches that have missed this often */
    RUN_LEAST_HOLE = 8,   /* blocks; a smaller hole is left for the best fit */
    RUN_SHARE = 16        /* a run is at most this fraction of its cache's depth */
};

#define REQUEST_MAX_BYTES ((HEAP_MAX_WORDS - 2 * GRAIN_WORDS) * WORD_BYTES)

_Static_assert(RUN_MAX_BYTES == 0 || RUN_MAX_BYTES >= RUN_CLASSES * GRAIN_BYTES,
               "a run holds a block");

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
    hybrid.exact_limit = EXACT_MAX + 1;
    bins_spread(tables->bin_heads);
    return true;
}

static OUT_OF_LINE void drain_young(void)
{
    hybrid.young_blocks--;
    heap_free_apart(hybrid.young_cached);
    hybrid.young_cached = NO_BLOCK;
}

/* ---- Allocating ---- */

static inline bool is_possible(size_t bytes)
{
    return bytes > 0 && bytes <= REQUEST_MAX_BYTES;
}

/* The last resort. If the heap cannot grow, what the caches hold may yet be enough. */
static OUT_OF_LINE void *allocate_by_yielding(size_t size)
{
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
    ASSUME(hybrid.last_bin == BIN_COUNT - 1);
    block_t block = heap_allocate(size, WITHIN);
    return LIKELY(block != NO_BLOCK) ? block_payload(block) : allocate_by_growing(size);
}

/* Hands out one block. The next few requests would be cut from the same free space, so it cuts
 * them now, and leaves them in the class's empty cache. */
static OUT_OF_LINE void *allocate_run(size_t class)
{
    ASSUME(hybrid.last_bin == BIN_COUNT - 1);
    size_t size = class * GRAIN_WORDS;
    block_t hole = bins_find(size);
    size_t space = hole != NO_BLOCK ? block_size(hole) : hybrid.end - hybrid.top;

    if (hole != NO_BLOCK && space < RUN_LEAST_HOLE * size)
        return block_payload(heap_allocate_in(hole, size));
    if (space < size)
        return allocate_by_growing(size);

    size_t count = smaller(cache_depth(class) / RUN_SHARE,
                           (uint32_t)smaller(space, RUN_MAX_BYTES / WORD_BYTES) / (uint32_t)size);
    block_t first = hole != NO_BLOCK ? heap_allocate_in(hole, count * size)
                                     : heap_allocate_top(count * size, WITHIN);
    struct link *rest = NULL;
    for (block_t block = first + (count - 1) * size; block > first; block -= size) {
        struct link *link = block_payload(block);
        set_word(block, size);
        link->next = rest;
        rest = link;
    }
    set_word(first, size);
    cache_fill(class, rest, count - 1);
    return block_payload(first);
}

/* Hands out one slot of a slab, and leaves its other free slots in the class's empty cache. */
static OUT_OF_LINE void *allocate_slot(size_t class)
{
    struct link *slots = hybrid_take_slots(class);
    if (!slots)
        return allocate_block(class * GRAIN_WORDS);
    hybrid.caches->first[class] = link_next(slots);
    return slots;
}

static OUT_OF_LINE void *allocate_coming_of_age(size_t size)
{
    return hybrid_build_tables() ? allocate_block(size) : NULL;
}

/* Told that there is one bin, the compiler leaves out the work of choosing among them. */
static OUT_OF_LINE void *allocate_from_one_bin(size_t size)
{
    if (UNLIKELY(hybrid.young_blocks >= YOUNG_MAX_BLOCKS))
        return allocate_coming_of_age(size);
    hybrid.young_blocks++;
    ASSUME(hybrid.last_bin == 0 && hybrid.heads == 0);
    block_t block = heap_allocate(size, WITHIN);
    return LIKELY(block != NO_BLOCK) ? block_payload(block) : allocate_by_growing(size);
}

static OUT_OF_LINE void *allocate_after_draining(size_t size)
{
    drain_young();
    return allocate_from_one_bin(size);
}

static IN_LINE void *allocate_young(size_t bytes)
{
    if (UNLIKELY(!is_possible(bytes)))
        return NULL;
    size_t size = class_for(bytes) * GRAIN_WORDS;
    block_t cached = hybrid.young_cached;
    if (cached == NO_BLOCK)
        return allocate_from_one_bin(size);
    if (block_size(cached) != size)
        return allocate_after_draining(size);
    hybrid.young_cached = NO_BLOCK;
    return block_payload(cached);
}

OUT_OF_LINE void *hybrid_allocate(size_t bytes)
{
    if (UNLIKELY(!is_possible(bytes)))
        return NULL;
    if (bytes > EXACT_MAX) {
        void *payload = cache_pop_shared(block_size_for(bytes));
        return payload ? payload : allocate_block(block_size_for(bytes));
    }
    size_t class = class_for(bytes), size = class * GRAIN_WORDS;
    cache_missed(class, size);
    if (class < SLOT_CLASSES)
        return slabs_wanted(class) ? allocate_slot(class) : allocate_block(size);
    if (RUN_MAX_BYTES > 0 && class < RUN_CLASSES && cache_depth(class) >= RUN_FROM_DEPTH)
        return allocate_run(class);
    return allocate_block(size);
}

static IN_LINE void *allocate(size_t bytes)
{
    void *payload = hybrid_try_allocate(bytes);
    if (LIKELY(payload))
        return payload;
    return hybrid.caches ? hybrid_allocate(bytes) : allocate_young(bytes);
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

static void *allocate_aligned(size_t alignment, size_t size)
{
    block_t block = heap_allocate_aligned(alignment, size, size, WITHIN);
    if (block == NO_BLOCK) {
        caches_yield(size);
        block = heap_allocate_aligned(alignment, size, size, BEYOND);
    }
    if (block == NO_BLOCK && hybrid.caches) {
        caches_drain();
        block = heap_allocate_aligned(alignment, size, size, BEYOND);
    }
    if (block == NO_BLOCK)
        return NULL;
    hybrid.young_blocks++;
    return block_payload(block);
}

void *mm_memalign(size_t alignment, size_t size)
{
    if (size == 0 || size > REQUEST_MAX_BYTES || alignment > REQUEST_MAX_BYTES)
        return NULL;
    if (alignment <= GRAIN_BYTES)
        return allocate(larger(size, alignment));
    if (hybrid.young_cached)
        drain_young();
    if (!hybrid.caches && hybrid.young_blocks >= YOUNG_MAX_BLOCKS && !hybrid_build_tables())
        return NULL;

    /* What was freed last is often aligned as the next request wants. */
    size_t class = class_for(size);
    if (hybrid.caches && class < EXACT_CLASSES) {
        struct link *last_freed = hybrid.caches->first[class];
        if (!last_freed)
            cache_missed(class, class * GRAIN_WORDS);
        else if ((uintptr_t)last_freed % alignment == 0)
            return cache_pop(class);
    }
    return allocate_aligned(alignment / WORD_BYTES, class * GRAIN_WORDS);
}

/* ---- Freeing ---- */

static OUT_OF_LINE void free_to_one_bin(block_t block)
{
    hybrid.young_blocks--;
    ASSUME(hybrid.last_bin == 0 && hybrid.heads == 0);
    heap_free(block);
}

static IN_LINE void free_young(void *payload)
{
    block_t block = block_of(payload);
    if (hybrid.young_cached == NO_BLOCK && header_size(payload) < EXACT_CLASSES * GRAIN_WORDS)
        hybrid.young_cached = (uint32_t)block;
    else
        free_to_one_bin(block);
}

OUT_OF_LINE void hybrid_free_block(void *payload)
{
    ASSUME(hybrid.last_bin == BIN_COUNT - 1);
    if (CHECKS_MISUSE && UNLIKELY(block_is_free(block_of(payload))))
        DOUBLE_FREE();
    else if (!cache_push_block(header_size(payload), payload))
        heap_free(block_of(payload));
}

static IN_LINE void release(void *payload)
{
    size_t entry = map_entry(payload);
    if (LIKELY(entry)) {
        if (!cache_push(entry_class(entry), payload))
            slabs_free(payload, entry);
    } else if (payload) {
        if (hybrid.caches)
            hybrid_free_block(payload);
        else
            free_young(payload);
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
    if (hybrid.caches && block + block_size(block) == hybrid.top && block + size > hybrid.end &&
        caches_may_yield(block + size - hybrid.end))
        caches_yield(size);
    return heap_resize(block, size, BEYOND);
}

static OUT_OF_LINE void *resize_block(block_t block, size_t size, size_t bytes)
{
    block_t cached = hybrid.young_cached;
    if (cached && (cached + block_size(cached) == block || block + block_size(block) == cached))
        drain_young(); /* it is in the way */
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
    size_t words = class_for(size) * GRAIN_WORDS;
    if (words == block_size(block))
        return payload;
    if (size <= SLOT_MAX && hybrid.caches)
        return move(payload, block_usable(block), size);
    return resize_block(block, words, size);
}
