/* An allocator that does nothing. Its speed is that of the replay loop: the floor under every
 * other allocator's time. It is only ever timed, and nothing writes to what it returns. */
#include "mm.h"

static uint64_t nowhere;

int mm_init(void)
{
    return 0;
}

void *mm_malloc(size_t size)
{
    (void)size;
    return &nowhere;
}

void mm_free(void *payload)
{
    (void)payload;
}

void *mm_realloc(void *payload, size_t size)
{
    (void)payload, (void)size;
    return &nowhere;
}

void *mm_calloc(size_t count, size_t size)
{
    (void)count, (void)size;
    return &nowhere;
}
