#include "place.h"

#include <string.h>

#include "dropin/entry.h"
#include "mappings.h"
#include "release.h"

enum {
    LEAST_MAPPED_BYTES = 2 * 1024 * 1024,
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

static void note_unmapping(size_t usable)
{
    if (usable < ALWAYS_MAPPED_BYTES)
        mapped_from = larger(mapped_from, usable + 1);
}

/* ---- Allocating ---- */

/* The heap and the mappings each stand in for the other when it fails. */
static OUT_OF_LINE void *place_unusual(size_t bytes)
{
    if (!is_started())
        return NULL;
    if (bytes < mapped_from) {
        void *payload = mm_malloc(bytes);
        return payload ? payload : mapping_create(GRAIN_BYTES, bytes);
    }
    block_t block = NO_BLOCK;
    if (bytes < ALWAYS_MAPPED_BYTES)
        block = heap_allocate_apart(block_size_for(bytes), WITHIN);
    if (block != NO_BLOCK)
        return block_payload(block);
    release_before_mapping(bytes);
    void *payload = mapping_create(GRAIN_BYTES, bytes);
    return payload ? payload : mm_malloc(bytes);
}

void *place_new(size_t bytes)
{
    void *payload = LIKELY(bytes < mapped_from) ? hybrid_allocate(bytes) : NULL;

    if (UNLIKELY(!payload))
        payload = place_unusual(larger(bytes, 1));
    release_after_miss();
    return or_no_memory(payload);
}

struct link *place_slots(size_t class)
{
    struct link *slots = hybrid_take_slots(class);
    release_after_miss();
    return slots;
}

void *place_aligned(size_t alignment, size_t bytes)
{
    void *payload = NULL;

    bytes = larger(bytes, 1);
    if (is_started() && bytes < mapped_from && alignment < mapped_from)
        payload = mm_memalign(alignment, bytes);
    return or_no_memory(payload ? payload : mapping_create(alignment, bytes));
}

/* ---- Freeing ---- */

void place_free_slot(void *payload, size_t entry)
{
    release_before_free();
    slabs_free(payload, entry);
    release_after_free();
}

void place_free_block(void *payload)
{
    release_before_free();
    hybrid_free_block(payload);
    release_after_free();
}

void place_free_mapping(void *payload)
{
    note_unmapping(mapping_usable(payload));
    mapping_destroy(payload);
}

static void free_either(void *payload)
{
    if (is_in_heap(payload))
        mm_free(payload);
    else
        place_free_mapping(payload);
}

/* ---- Resizing ---- */

size_t place_usable(void *payload)
{
    return is_in_heap(payload) ? mm_usable_size(payload) : mapping_usable(payload);
}

static void *move(void *payload, size_t bytes)
{
    size_t usable = place_usable(payload);
    void *moved = place_unusual(bytes);

    if (!moved)
        return bytes <= usable ? payload : NULL;
    memcpy(moved, payload, smaller(usable, bytes));
    free_either(payload);
    return moved;
}

static void *remap(void *payload, size_t bytes)
{
    size_t usable = mapping_usable(payload);

    if (bytes > usable)
        release_before_mapping(bytes - usable);
    void *moved = mapping_resize(payload, bytes);
    if (moved && mapping_usable(moved) < usable)
        note_unmapping(usable);
    return moved;
}

static OUT_OF_LINE void *resize_unusual(void *payload, size_t bytes)
{
    if (!is_in_heap(payload))
        return bytes >= LEAST_MAPPED_BYTES / 2 ? remap(payload, bytes) : move(payload, bytes);
    if (map_entry(payload) || bytes < mapped_from || bytes >= ALWAYS_MAPPED_BYTES)
        return move(payload, bytes);
    block_t block = hybrid_resize_in_place(block_of(payload), block_size_for(bytes));
    return block != NO_BLOCK ? block_payload(block) : move(payload, bytes);
}

void *place_again(void *payload, size_t bytes)
{
    void *moved = NULL;

    release_before_free();
    if (LIKELY(is_in_heap(payload) && bytes - 1 < mapped_from - 1))
        moved = mm_realloc(payload, bytes);
    if (UNLIKELY(bytes == 0))
        free_either(payload);
    else if (UNLIKELY(!moved))
        moved = or_no_memory(resize_unusual(payload, bytes));
    release_after_free();
    release_after_miss();
    return moved;
}
