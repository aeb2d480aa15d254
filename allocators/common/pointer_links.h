/* Links as plain pointers: twice the room of an offset, but no arithmetic and no limit. */
#ifndef HEAPMARK_COMMON_POINTER_LINKS_H
#define HEAPMARK_COMMON_POINTER_LINKS_H

#include "list.h"

/* The same bytes are a link at one time and a tag at another. may_alias keeps the compiler from
 * reordering the two on the grounds that their types differ. */
typedef struct block *__attribute__((may_alias)) stored_pointer;

struct link {
    _Alignas(8) stored_pointer block; /* 8 bytes on a 32-bit machine too, so layouts agree */
};

static inline struct link *link_at(struct link *links, size_t index)
{
    return &links[index];
}

static inline struct block *link_get(const struct link *link)
{
    return *(const stored_pointer *)link;
}

static inline void link_set(struct link *link, struct block *block)
{
    *(stored_pointer *)link = block;
}

#endif
