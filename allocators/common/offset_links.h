/* Links as 4-byte offsets from the heap's start: two fit in a block of 16 bytes, and the heap
 * stays under 4 GiB. No block lies at offset 0, so that means none. */
#ifndef HEAPMARK_COMMON_OFFSET_LINKS_H
#define HEAPMARK_COMMON_OFFSET_LINKS_H

#include "list.h"

struct link {
    uint32_t offset;
};

static inline struct link *link_at(struct link *links, size_t index)
{
    return &links[index];
}

static inline struct block *link_get(const struct link *link)
{
    return link->offset ? (struct block *)(heap.start + link->offset) : NULL;
}

static inline void link_set(struct link *link, struct block *block)
{
    link->offset = block ? (uint32_t)((char *)block - heap.start) : 0;
}

#endif
