/* Utah's CS 4400: the classic calls, less realloc, over pages that are mapped and unmapped. Its
 * index has a third part, for the utilisation at each moment. */
#include "adapter.h"

#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

ADAPTER(.name = "Utah", .defines = "mm_init mm_malloc mm_free", .uses = "mem_map",
        .never_uses = "mem_sbrk", .alignment = 16, .init_resets = true, .own_formula = true);

int mm_init(void);
void *mm_malloc(size_t size);
void mm_free(void *payload);
void *mem_map(size_t size);
void mem_unmap(void *start, size_t size);
size_t mem_heapsize(void);

static size_t mapped;

/* Like the course's, these two abort unless they are given whole pages. */
void *mem_map(size_t size)
{
    void *start = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (size % (size_t)getpagesize() != 0 || start == MAP_FAILED)
        abort();
    mapped += size;
    return start;
}

void mem_unmap(void *start, size_t size)
{
    if (size % (size_t)getpagesize() != 0 || munmap(start, size) != 0)
        abort();
    mapped -= size;
}

size_t mem_heapsize(void)
{
    return mapped;
}

int adapter_init(void)
{
    mapped = 0;
    return mm_init();
}

void *adapter_malloc(size_t size)
{
    return mm_malloc(size);
}

void adapter_free(void *payload)
{
    mm_free(payload);
}
