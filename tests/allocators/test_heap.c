/* memlib.h for the tests. New bytes are dirty, and under ASan the bytes around the heap are traps.
 */
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "subject.h"

/* Present only in the sanitized programs. */
__attribute__((weak)) void __asan_poison_memory_region(const volatile void *address, size_t size);
__attribute__((weak)) void __asan_unpoison_memory_region(const volatile void *address, size_t size);

enum {
    PAGE = 4096,
    BOUNDARY = 1 << 25,   /* the heap starts a page past one, so memalign acts alike in every run */
    DIRT = 0xdb,          /* as a tag: allocated, with every kind of flag, and far too large */
    DIRTY_BYTES = 1 << 23 /* further on, pages stay untouched so that a huge heap costs nothing */
};

static char *start;
static size_t size, limit, dirtied;

static void set_size(size_t bytes)
{
    if (__asan_poison_memory_region) {
        __asan_unpoison_memory_region(start + size, PAGE);
        __asan_poison_memory_region(start - PAGE, PAGE);
        __asan_poison_memory_region(start + bytes, PAGE);
    }
    size = bytes;
}

void heap_empty(void)
{
    if (!start) {
        char *mapping = mmap(NULL, LARGEST_TEST_HEAP + 2 * BOUNDARY, PROT_READ | PROT_WRITE,
                             MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
        assert_ptr_not_equal(mapping, MAP_FAILED);
        start = mapping + -(uintptr_t)mapping % BOUNDARY + PAGE;
    }
    set_size(0);
}

void heap_set_limit(size_t bytes)
{
    limit = bytes;
}

void *mem_sbrk(intptr_t increment)
{
    size_t old_size = size, wanted = size + (size_t)increment;
    if (increment < 0 ? wanted > size : wanted > limit)
        return (void *)-1;
    set_size(wanted);
    if (size > dirtied && size <= DIRTY_BYTES) {
        memset(start + dirtied, DIRT, size - dirtied);
        dirtied = size;
    }
    if (increment < 0 && size < dirtied)
        dirtied = size;
    return start + old_size;
}

void *mem_heap_lo(void)
{
    return start;
}

void *mem_heap_hi(void)
{
    return start + size - 1;
}

size_t mem_heapsize(void)
{
    return size;
}

size_t mem_pagesize(void)
{
    return PAGE;
}
