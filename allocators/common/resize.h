/* An earlier name, kept for allocators that include it. README.md here says more. */
#include "core.h"

#define shrink_in_place heapmark_shrink_in_place
#define free_bytes_after heapmark_free_bytes_after
#define take_next heapmark_take_next
#define shrink_or_take_next heapmark_shrink_or_take_next
