/* Purdue's CS 252: over sbrk, with a constructor in place of an init. */
#include "adapter.h"

ADAPTER(.name = "Purdue", .defines = "my_malloc my_free my_realloc verify");

void *my_malloc(size_t size);
void my_free(void *payload);
void *my_realloc(void *payload, size_t size);
bool verify(void);

void *adapter_malloc(size_t size)
{
    return my_malloc(size);
}

void adapter_free(void *payload)
{
    my_free(payload);
}

void *adapter_realloc(void *payload, size_t size)
{
    return my_realloc(payload, size);
}

bool adapter_check(void)
{
    return verify();
}
