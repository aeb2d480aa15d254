/* Wisconsin's CS 354: init_heap maps one region, and works only once in a process. */
#include "adapter.h"

#include <limits.h>

ADAPTER(.name = "Wisconsin", .defines = "init_heap alloc free_block", .region = true,
        .heap_limit = 1 << 30, .low_heap = true);

int init_heap(int size);
void *alloc(int size);
int free_block(void *payload);

int adapter_init(void)
{
    return init_heap(region_size() < INT_MAX / 2 ? (int)region_size() : INT_MAX / 2);
}

void *adapter_malloc(size_t size)
{
    return size <= INT_MAX / 2 ? in_region(alloc((int)size), size) : NULL;
}

void adapter_free(void *payload)
{
    free_block(payload);
}
