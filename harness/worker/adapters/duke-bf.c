/* Duke's ECE 650 has two allocators in one file. This is the best fit. */
#include "adapter.h"

ADAPTER(.name = "Duke", .variant = "bf", .defines = "bf_malloc bf_free", .alignment = 1);

void *bf_malloc(size_t size);
void bf_free(void *payload);

void *adapter_malloc(size_t size)
{
    return bf_malloc(size);
}

void adapter_free(void *payload)
{
    bf_free(payload);
}
