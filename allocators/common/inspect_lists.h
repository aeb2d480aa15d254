/* An earlier name, kept for allocators that include it. README.md here says more. */
#include "heap.h"

#if defined(MM_LINK_BYTES) && !defined(link_at)
#define link_at(links, index) ((struct link *)(links) + (index))
#endif
