/* Stanford's CS 107: the allocator is handed a region of 4 GiB. */
#include "adapter.h"

ADAPTER(.name = "Stanford", .defines = "myinit mymalloc myfree", .region = true,
        .heap_limit = 4ULL << 30);

bool myinit(void *start, size_t size);
void *mymalloc(size_t size);
void myfree(void *payload);
void *myrealloc(void *payload, size_t size);
bool validate_heap(void);

int adapter_init(void)
{
    return myinit(region_start(), region_size()) ? 0 : -1;
}

void *adapter_malloc(size_t size)
{
    return in_region(mymalloc(size), size);
}

void adapter_free(void *payload)
{
    myfree(payload);
}

void *adapter_realloc(void *payload, size_t size)
{
    return in_region(myrealloc(payload, size), size);
}

bool adapter_check(void)
{
    return validate_heap();
}
