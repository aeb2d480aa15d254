/* Berkeley's CS 162: the lab's names with no init, over sbrk. */
#include "adapter.h"

ADAPTER(.name = "Berkeley", .defines = "mm_malloc mm_free", .uses = "sbrk mmap", .alignment = 1);

void *mm_malloc(size_t size);
void mm_free(void *payload);
void *mm_realloc(void *payload, size_t size);

void *adapter_malloc(size_t size)
{
    return mm_malloc(size);
}

void adapter_free(void *payload)
{
    mm_free(payload);
}

void *adapter_realloc(void *payload, size_t size)
{
    return mm_realloc(payload, size);
}
