/* The heap as a run of bytes: where it lies, and how it grows without overflow. */
#ifndef HEAPMARK_COMMON_HEAP_H
#define HEAPMARK_COMMON_HEAP_H

#include "memlib.h"
#include "mm.h"

#include <assert.h>

_Static_assert(MM_ALIGNMENT == 8 || MM_ALIGNMENT == 16, "tags and padding assume 8 or 16");

enum {
    PAGE_BYTES = 4096
};

/* The limit for 64-bit tags: 16 TiB, or 1 GiB on a 32-bit machine. A few such sizes can be added
 * up without overflow. */
#define MAX_WIDE_HEAP ((size_t)1 << (SIZE_MAX > UINT32_MAX ? 44 : 30))

/* What memlib knows, kept here so that no hot path has to call it. */
static struct {
    char *start;
    size_t size;
} heap;

/* The largest heap that the block layout can describe. Each layout defines it. */
static inline size_t max_heap(void);

static inline void heap_reset(void)
{
    heap.start = mem_heap_lo();
    heap.size = 0;
}

/* Returns the first of the new bytes, or NULL with nothing changed. */
static inline void *heap_grow(size_t bytes)
{
    if (bytes > max_heap() - heap.size)
        return NULL;
    void *old_end = mem_sbrk((intptr_t)bytes);
    if (old_end == (void *)-1)
        return NULL;
    heap.size += bytes;
    return old_end;
}

static inline bool heap_shrink(size_t bytes)
{
    if (mem_sbrk(-(intptr_t)bytes) == (void *)-1)
        return false;
    heap.size -= bytes;
    return true;
}

static inline size_t heap_offset(const void *address)
{
    return (uintptr_t)address - (uintptr_t)heap.start;
}

static inline size_t align_up(size_t value, size_t power_of_two)
{
    return (value + power_of_two - 1) & ~(power_of_two - 1);
}

static inline size_t larger(size_t a, size_t b)
{
    return a > b ? a : b;
}

static inline size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* The next three each take one or two instructions. */

static inline size_t floor_log2(uint64_t value)
{
    assert(value != 0);
    return (size_t)(63 ^ __builtin_clzll(value));
}

static inline size_t ceil_log2(uint64_t value)
{
    return floor_log2(value - 1) + 1;
}

static inline size_t lowest_bit(uint64_t bits)
{
    assert(bits != 0);
    return (size_t)__builtin_ctzll(bits);
}

/* The heap checker's two answers. */

static inline struct mm_fault fault_at(const void *address, const char *invariant)
{
    return (struct mm_fault){.invariant = invariant, .offset = heap_offset(address)};
}

static inline struct mm_fault no_fault(void)
{
    return (struct mm_fault){.invariant = NULL};
}

#endif
