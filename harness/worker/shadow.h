/* Which addresses lie in live payloads: a bit for each granule of memory, so that an overlap is
 * found in time that follows the block's size, not the number of blocks. It is exact as long as
 * every block starts on a granule. */
#ifndef HEAPMARK_WORKER_SHADOW_H
#define HEAPMARK_WORKER_SHADOW_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct shadow {
    uint64_t **leaves; /* each mapped when first needed */
    unsigned granule_log2;
};

struct shadow shadow_new(unsigned granule_log2);

/* Marks `size` > 0 bytes as live. False if any was live already. */
bool shadow_claim(struct shadow *shadow, const void *start, size_t size);

void shadow_release(struct shadow *shadow, const void *start, size_t size);

#endif
