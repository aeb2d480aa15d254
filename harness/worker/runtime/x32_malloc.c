/* The C library's malloc in a worker with x32 code: low memory, so that the code can use what
 * malloc, strdup and fopen return. Only debugging code calls it, so it is as simple as can be:
 * a free list for each power of two. */
#include <errno.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum {
    ARENA_LOG2 = 27, /* it must end below the simulated heap */
    SMALLEST_LOG2 = 5
};

struct chunk {
    size_t size_log2; /* of all of it */
    struct chunk *next_free;
};

static _Alignas(16) char arena[1 << ARENA_LOG2];
static size_t used;
static struct chunk *free_lists[ARENA_LOG2 + 1];

/* x32 code sets only the low half of a size. */
static void *take(uint32_t size)
{
    size_t log2 = SMALLEST_LOG2;
    while (((size_t)1 << log2) < size + sizeof(struct chunk))
        log2++;
    struct chunk *chunk = log2 <= ARENA_LOG2 ? free_lists[log2] : NULL;
    if (chunk) {
        free_lists[log2] = chunk->next_free;
    } else if (((size_t)1 << log2) <= sizeof arena - used) {
        chunk = (void *)(arena + used);
        used += (size_t)1 << log2;
    } else {
        errno = ENOMEM;
        return NULL;
    }
    chunk->size_log2 = log2;
    return chunk + 1;
}

static void give_back(void *payload)
{
    if (!payload)
        return;
    struct chunk *chunk = (struct chunk *)payload - 1;
    chunk->next_free = free_lists[chunk->size_log2];
    free_lists[chunk->size_log2] = chunk;
}

void *malloc(size_t size)
{
    return take((uint32_t)size);
}

void free(void *ptr)
{
    give_back(ptr);
}

void *calloc(size_t nmemb, size_t size)
{
    uint64_t bytes = (uint64_t)(uint32_t)nmemb * (uint32_t)size;
    void *payload = take(bytes < UINT32_MAX ? (uint32_t)bytes : UINT32_MAX);
    return payload ? memset(payload, 0, bytes) : NULL;
}

void *realloc(void *ptr, size_t size)
{
    void *moved = take((uint32_t)size);
    if (moved && ptr) {
        size_t room = ((size_t)1 << ((struct chunk *)ptr - 1)->size_log2) - sizeof(struct chunk);
        memcpy(moved, ptr, room < (uint32_t)size ? room : (uint32_t)size);
        give_back(ptr);
    }
    return moved;
}
