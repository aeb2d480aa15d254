/* The courses' memlib over the drop-in heap, for adapter.c's solution. A driver's heap has memory
 * on both sides, and solutions get away with reading there, so this one has margins. */
#include <stdbool.h>
#include <string.h>

#include "dropin/heap.h"
#include "memlib.h"

#ifdef LAB_SBRK_TAKES_INT
typedef int increment_type;
#else
typedef intptr_t increment_type;
#endif

#ifdef LAB_SBRK_FAILS_WITH_NULL
#define REFUSED NULL
#else
#define REFUSED ((void *)-1)
#endif

#define MARGIN ((size_t)1 << 16)

/* Its end stays below 2 GiB if it starts at LOW_START, and its size fits an int. */
#define LOW_START ((uintptr_t)1 << 28)
#define LIMIT ((size_t)6 << 28)

static char *start;
static size_t size;

/* NOLINTBEGIN(clang-diagnostic-missing-prototypes): only the solution calls these */
#pragma GCC diagnostic ignored "-Wmissing-prototypes"

bool solution_heap_open(void)
{
#ifdef LAB_LOW_HEAP
    heap_start_at(LOW_START);
#endif
    if (!start && mem_sbrk(2 * MARGIN) != (void *)-1)
        start = (char *)mem_heap_lo() + MARGIN;
    return start != NULL;
}

void *solution_sbrk(increment_type increment)
{
#ifndef LAB_SBRK_SHRINKS
    if (increment < 0)
        return REFUSED;
#endif
    size_t old_size = size, wanted = size + (size_t)increment;
    if (wanted > LIMIT || mem_sbrk(increment) == (void *)-1)
        return REFUSED;
    size = wanted;
    return start + old_size;
}

void *solution_heap_lo(void)
{
    return start;
}

void *solution_heap_hi(void)
{
    return start + size - 1;
}

size_t solution_heapsize(void)
{
    return size;
}

/* Some solutions call these in mm_init, which runs once, on a heap that is empty already. */
void mem_init(void)
{
}

/* The 2016 lab's way to every byte of the heap. */
void *mem_memcpy(void *to, const void *from, size_t count)
{
    return memmove(to, from, count);
}

void *mem_memset(void *to, int byte, size_t count)
{
    return memset(to, byte, count);
}

uint64_t mem_read(const void *from, size_t count)
{
    uint64_t word = 0;
    return *(uint64_t *)memcpy(&word, from, count < sizeof word ? count : sizeof word);
}

void mem_write(void *to, uint64_t word, size_t count)
{
    memcpy(to, &word, count < sizeof word ? count : sizeof word);
}

size_t mm_pagesize(void)
{
    return mem_pagesize();
}

/* NOLINTEND(clang-diagnostic-missing-prototypes) */

#define SYNONYM(name, of)                                                                          \
    __typeof__(of) name __attribute__((alias(#of))) // NOLINT(bugprone-macro-*)
SYNONYM(mem_reset_brk, mem_init);
SYNONYM(mem_deinit, mem_init);
SYNONYM(hprobe, mem_init); /* for a person at a debugger */
SYNONYM(mm_sbrk, solution_sbrk);
SYNONYM(mm_heap_lo, solution_heap_lo);
SYNONYM(mm_heap_hi, solution_heap_hi);
SYNONYM(mm_heapsize, solution_heapsize);
SYNONYM(mm_memcpy, mem_memcpy);
SYNONYM(mm_memset, mem_memset);
