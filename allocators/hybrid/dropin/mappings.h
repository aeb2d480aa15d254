/* Very large blocks, each in a mapping of its own, which the kernel can move without copying and
 * takes back whole. The caller holds the lock. No function here changes errno.
 *
 *     | (gap, for alignment) | struct mapping | payload ...                 |
 */
#ifndef HEAPMARK_HYBRID_DROPIN_MAPPINGS_H
#define HEAPMARK_HYBRID_DROPIN_MAPPINGS_H

#include <stddef.h>

/* The payload is all zeros. NULL on failure. */
void *mapping_create(size_t alignment, size_t bytes);

/* Where the payload now is; or NULL, with the mapping as it was. */
void *mapping_resize(void *payload, size_t bytes);

void mapping_destroy(void *payload);

/* Given a pointer that is no mapping's payload, this and the two above end the program. */
size_t mapping_usable(void *payload);

size_t mappings_total_bytes(void);

#endif
