/* SNU's lab. Its driver passes a list of the live blocks only to test mm_exit, which heapmark
 * does not call. For utilisation and speed it passes NULL. The handout's mm_realloc is a stub. */
#include "adapter.h"

ADAPTER(.name = "SNU", .defines = "mm_init mm_malloc mm_free", .uses = "range_t", .low_heap = true,
        .init_resets = true,
        .assumes = "mm_exit is right; it is not called here, and the course's driver tests it");

int mm_init(void *ranges);
void *mm_malloc(size_t size);
void mm_free(void *payload);

int adapter_init(void)
{
    return mm_init(NULL);
}

void *adapter_malloc(size_t size)
{
    return mm_malloc(size);
}

void adapter_free(void *payload)
{
    mm_free(payload);
}
