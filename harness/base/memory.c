#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

static void (*out_of_memory)(void) = abort;

void on_out_of_memory(void (*handler)(void))
{
    out_of_memory = handler;
}

void *must(void *pointer)
{
    if (!pointer) {
        out_of_memory();
        abort();
    }
    return pointer;
}

void *allocate(size_t count, size_t size)
{
    return must(calloc(count ? count : 1, size));
}

void *grow_by_one(void *array, size_t count, size_t size)
{
    /* The capacity is the next power of two, so the array is full just when count is one. */
    if ((count & (count - 1)) == 0)
        array = must(reallocarray(array, count ? 2 * count : 1, size));
    memset((char *)array + count * size, 0, size);
    return array;
}
