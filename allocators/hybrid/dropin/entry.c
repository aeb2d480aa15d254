/* hybrid's own entry points. With one thread, a small request is a pop or a push, inlined here.
 * Everything else takes the lock, if there is need, and chooses between the heap and a mapping. */
#include "dropin/entry.h"

#include <string.h>

#include "dropin/lock.h"
#include "mappings.h"
#include "memlib.h"
#include "release.h"

/* A fast path that starts on a cache line is fetched in fewer steps. */
#define ENTRY EXPORT __attribute__((aligned(64)))

enum {
    LEAST_MAPPED_BYTES = 256 * 1024,
    ALWAYS_MAPPED_BYTES = 32 * 1024 * 1024
};

/* A block of this size gets a mapping unless the heap has a place ready for it. A program that
 * frees a mapping is likely to want another like it, and pages that the heap keeps cost no faults:
 * so this rises past each one freed. It is 0 until the heap is started. */
static size_t mapped_from;

/* The loader and other libraries allocate before any constructor of ours could run. */
static bool is_started(void)
{
    if (!mapped_from && (hybrid.word || mm_init() == 0) && hybrid_build_tables())
        mapped_from = LEAST_MAPPED_BYTES;
    return mapped_from != 0;
}

static inline bool is_in_heap(const void *payload)
{
    return offset_of(payload) / WORD_BYTES < hybrid.end;
}

/* ---- With the lock held ---- */

static void *take_mapping(size_t alignment, size_t bytes)
{
    release_before_mapping();
    return mapping_create(alignment, bytes);
}

static OUT_OF_LINE void *take_rarely(size_t bytes)
{
    if (!is_started())
        return NULL;
    if (bytes < mapped_from) {
        void *payload = mm_malloc(larger(bytes, 1));
        return payload ? payload : mapping_create(GRAIN_BYTES, larger(bytes, 1));
    }
    block_t block = NO_BLOCK;
    if (bytes < ALWAYS_MAPPED_BYTES)
        block = heap_allocate_apart(block_size_for(bytes), WITHIN);
    if (block != NO_BLOCK)
        return block_payload(block);
    void *payload = take_mapping(GRAIN_BYTES, bytes);
    return payload ? payload : hybrid_allocate(bytes);
}

static OUT_OF_LINE void *take_after_miss(size_t bytes)
{
    void *payload = LIKELY(bytes < mapped_from) ? hybrid_allocate(bytes) : NULL;
    if (UNLIKELY(!payload))
        payload = take_rarely(bytes);
    release_after_miss();
    return or_no_memory(payload);
}

static IN_LINE void *take(size_t bytes)
{
    void *payload = hybrid_try_allocate(bytes);
    return payload ? payload : take_after_miss(bytes);
}

static void note_unmapping(void *payload)
{
    size_t usable = mapping_usable(payload);
    if (usable < ALWAYS_MAPPED_BYTES)
        mapped_from = larger(mapped_from, usable + 1);
}

static OUT_OF_LINE void give_mapping(void *payload)
{
    note_unmapping(payload);
    mapping_destroy(payload);
}

static OUT_OF_LINE void give_slot(void *payload, size_t entry)
{
    release_before_free();
    slabs_free(payload, entry);
    release_after_free();
}

static OUT_OF_LINE void give_block(void *payload)
{
    release_before_free();
    hybrid_free_block(payload);
    release_after_free();
}

static IN_LINE void give(void *payload)
{
    size_t entry = map_entry(payload);
    if (LIKELY(entry)) {
        if (cache_push(entry_class(entry), payload))
            return;
        if (--release.credit < 0 || !slabs_try_free(payload, entry))
            give_slot(payload, entry);
    } else if (LIKELY(is_in_heap(payload))) {
        if (!hybrid_try_free_block(payload))
            give_block(payload);
    } else if (payload) {
        give_mapping(payload);
    }
}

static size_t usable(void *payload)
{
    return is_in_heap(payload) ? mm_usable_size(payload) : mapping_usable(payload);
}

static OUT_OF_LINE void *move(void *payload, size_t bytes)
{
    size_t held = usable(payload);
    void *moved = take(bytes);
    if (!moved)
        return bytes <= held ? payload : NULL;
    memcpy(moved, payload, smaller(held, bytes));
    give(payload);
    return moved;
}

static OUT_OF_LINE void *resize_rarely(void *payload, size_t bytes)
{
    if (!is_in_heap(payload) && bytes >= LEAST_MAPPED_BYTES / 2) {
        if (bytes > mapping_usable(payload))
            release_before_mapping();
        else if (bytes < mapping_usable(payload) - mapping_usable(payload) / 8)
            note_unmapping(payload);
        return mapping_resize(payload, bytes);
    }
    if (!is_in_heap(payload) || map_entry(payload) || bytes < mapped_from ||
        bytes >= ALWAYS_MAPPED_BYTES)
        return move(payload, bytes);
    block_t block = hybrid_resize_in_place(block_of(payload), block_size_for(bytes));
    return block != NO_BLOCK ? block_payload(block) : move(payload, bytes);
}

static OUT_OF_LINE void *resize_slowly(void *payload, size_t bytes)
{
    if (bytes == 0) {
        give(payload);
        return NULL;
    }
    release_before_free();
    void *moved = is_in_heap(payload) && bytes < mapped_from ? mm_realloc(payload, bytes) : NULL;
    if (UNLIKELY(!moved))
        moved = resize_rarely(payload, bytes);
    release_after_free();
    release_after_miss();
    return or_no_memory(moved);
}

static IN_LINE void *resize(void *payload, size_t bytes)
{
    size_t from = entry_class(map_entry(payload)), to = class_for(bytes);
    if (UNLIKELY(from == NO_CLASS || bytes - 1 >= EXACT_MAX))
        return resize_slowly(payload, bytes);
    if (from == to)
        return payload;

    char *moved = hybrid.caches->room[from] > 0 ? cache_pop(to) : NULL;
    if (UNLIKELY(!moved))
        return resize_slowly(payload, bytes);
    for (size_t at = 0; at < (smaller(from, to) - 1) * GRAIN_BYTES; at += GRAIN_BYTES)
        memcpy(moved + at, (char *)payload + at, GRAIN_BYTES);
    cache_push(from, payload);
    return moved;
}

/* ---- Taking the lock ---- */

static OUT_OF_LINE void *take_locked(size_t bytes)
{
    bool locked = heap_lock();
    void *payload = take(bytes);
    heap_unlock(locked);
    return payload;
}

static OUT_OF_LINE void give_locked(void *payload)
{
    bool locked = payload && heap_lock();
    if (payload)
        give(payload);
    heap_unlock(locked);
}

static OUT_OF_LINE void *resize_locked(void *payload, size_t bytes)
{
    bool locked = heap_lock();
    void *moved = resize(payload, bytes);
    heap_unlock(locked);
    return moved;
}

/* Mappings, and pages that the heap has just gained, are zeros already, and stay untouched. */
static OUT_OF_LINE void *take_zeroed_locked(size_t bytes)
{
    bool locked = heap_lock();
    size_t fresh = hybrid.end * WORD_BYTES, dirty = bytes;
    void *payload = take(bytes);
    if (!is_in_heap(payload))
        dirty = 0;
    else if (bytes > SLOT_MAX)
        dirty = smaller(bytes, larger(fresh, offset_of(payload)) - offset_of(payload));
    heap_unlock(locked);
    return payload ? memset(payload, 0, dirty) : NULL;
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): glibc's names are reserved */

ENTRY void *malloc(size_t bytes)
{
    return heap_is_private() ? take(bytes) : take_locked(bytes);
}

ENTRY void free(void *payload)
{
    if (heap_is_private())
        give(payload);
    else
        give_locked(payload);
}

ENTRY void *calloc(size_t count, size_t size)
{
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes))
        return or_no_memory(NULL);
    void *payload = heap_is_private() ? hybrid_try_allocate(bytes) : NULL;
    return LIKELY(payload) ? memset(payload, 0, bytes) : take_zeroed_locked(bytes);
}

ENTRY void *realloc(void *payload, size_t bytes)
{
    if (!heap_is_private())
        return payload ? resize_locked(payload, bytes) : take_locked(bytes);
    return payload ? resize(payload, bytes) : take(bytes);
}

EXPORT size_t malloc_usable_size(void *payload)
{
    if (!payload)
        return 0;
    bool locked = heap_lock();
    size_t bytes = usable(payload);
    heap_unlock(locked);
    return bytes;
}

/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */

void *entry_aligned(size_t alignment, size_t bytes)
{
    if (alignment <= GRAIN_BYTES)
        return malloc(bytes);
    bool locked = heap_lock();
    void *payload = NULL;
    bytes = larger(bytes, 1);
    if (is_started() && bytes < mapped_from && alignment < mapped_from)
        payload = mm_memalign(alignment, bytes);
    if (!payload)
        payload = mapping_create(alignment, bytes);
    heap_unlock(locked);
    return or_no_memory(payload);
}

EXPORT size_t heapmark_bytes_in_use(void)
{
    bool locked = heap_lock();
    size_t bytes = mm_bytes_in_use() + mappings_total_bytes();
    heap_unlock(locked);
    return bytes;
}

EXPORT size_t heapmark_heap_size(void)
{
    bool locked = heap_lock();
    size_t bytes = mem_heapsize() + mappings_total_bytes();
    heap_unlock(locked);
    return bytes;
}
