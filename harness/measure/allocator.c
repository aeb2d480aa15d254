#include "measure/allocator.h"

#include <stdlib.h>

#include "base/places.h"

struct allocator allocator_floor(void)
{
    return (struct allocator){.name = text_copy("floor"),
                              .worker = place_lib("workers/floor"),
                              .alignment = 8,
                              .heap_limit = 1 << 20};
}

void allocator_free(struct allocator *allocator)
{
    char *owned[] = {allocator->name,     allocator->path,   allocator->worker, allocator->build,
                     allocator->compiler, allocator->flags,  allocator->commit, allocator->hash,
                     allocator->detail,   allocator->version};
    for (size_t i = 0; i < COUNT_OF(owned); i++)
        free(owned[i]);
    strings_free(&allocator->settings);
    *allocator = (struct allocator){0};
}
