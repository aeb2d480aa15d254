/* The entry points that every allocator derives from its malloc and free in the same way. */
#ifndef HEAPMARK_COMMON_DERIVED_H
#define HEAPMARK_COMMON_DERIVED_H

#include "block.h"

#include <string.h>

/* Gives a live block room for `size` bytes without a call to malloc, and returns its payload; or
 * returns NULL with nothing changed. */
static inline void *resize_payload(void *payload, size_t size);

static inline bool is_possible_request(size_t size)
{
    return size > 0 && size <= max_heap();
}

/* Counts an allocated block as in use, and returns its payload. NULL stays NULL. */
static inline void *hand_out(struct block *block)
{
    if (!block)
        return NULL;
    bytes_in_use += block_size(block);
    return block_payload(block);
}

void *mm_realloc(void *payload, size_t size)
{
    if (!payload)
        return mm_malloc(size);
    if (size == 0)
        mm_free(payload);
    if (!is_possible_request(size))
        return NULL;

    void *resized = resize_payload(payload, size);
    if (resized)
        return resized;

    void *moved = mm_malloc(size);
    if (moved) {
        memcpy(moved, payload, smaller(size, mm_usable_size(payload)));
        mm_free(payload);
    }
    return moved;
}

void *mm_calloc(size_t count, size_t size)
{
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes))
        return NULL;
    void *payload = mm_malloc(bytes);
    return payload ? memset(payload, 0, bytes) : NULL;
}

size_t mm_bytes_in_use(void)
{
    return bytes_in_use;
}

#endif
