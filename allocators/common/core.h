/* An earlier name, kept for allocators that include it. README.md here says more. */
#ifndef HEAPMARK_COMMON_CORE_H
#define HEAPMARK_COMMON_CORE_H

#include "tags.h"

/* An allocator that does not include resize.h may have functions of its own by these names. */
#define shrink_in_place heapmark_shrink_in_place
#define free_bytes_after heapmark_free_bytes_after
#define take_next heapmark_take_next
#define shrink_or_take_next heapmark_shrink_or_take_next
#include "../shared/split_merge.h"
#undef shrink_in_place
#undef free_bytes_after
#undef take_next
#undef shrink_or_take_next

#endif
