/* Duke's ECE 650 has two allocators in one file. This is the first fit. */
#include "adapter.h"

ADAPTER(.name = "Duke", .variant = "ff", .defines = "ff_malloc ff_free", .alignment = 1);

void *ff_malloc(size_t size);
void ff_free(void *payload);

void *adapter_malloc(size_t size)
{
    return ff_malloc(size);
}

void adapter_free(void *payload)
{
    ff_free(payload);
}
