/* Illinois's CS 241 and CS 341: malloc itself, over sbrk. */
#include "adapter.h"

#include <stdlib.h>

ADAPTER(.name = "Illinois", .defines = "malloc free realloc calloc", .uses = "sbrk mmap",
        .alignment = 1);

void *adapter_malloc(size_t size)
{
    return malloc(size);
}

void adapter_free(void *payload)
{
    free(payload);
}

void *adapter_realloc(void *payload, size_t size)
{
    return realloc(payload, size);
}

void *adapter_calloc(size_t count, size_t size)
{
    return calloc(count, size);
}
