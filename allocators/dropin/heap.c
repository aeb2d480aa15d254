/* memlib.h over real memory. The caller holds the lock. No function here changes errno.
 *
 *     start               end      mapped                          libraries, stacks
 *       | the heap         | spare   |  unmapped: room to grow ...   | <- other mappings
 *
 * The heap starts terabytes below where the kernel puts other mappings, and maps pages as it
 * grows. Holding that room with a mapping of its own would count against `ulimit -v`, and starve
 * a program that sets such a limit on itself. Bytes are zero when they are first mapped. */
#include "dropin/heap.h"

#include <errno.h>
#include <stdbool.h>
#include <sys/auxv.h>
#include <sys/mman.h>
#include <unistd.h>

#include "memlib.h"

enum {
    START_ALIGNMENT = 1 << 21, /* a huge page */
    LEAST_SPARE = 128 * 1024,  /* mapped ahead of need, to save system calls */
    SPARE_DIVISOR = 16,        /* a large heap maps this fraction of itself ahead */
    ROOM_DIVISOR = 8           /* this fraction of the address space lies between heap and stack */
};

static char *start;
static size_t size, mapped;

size_t mem_pagesize(void)
{
    return (size_t)getpagesize();
}

static size_t whole_pages(size_t bytes)
{
    return (bytes + mem_pagesize() - 1) & ~(mem_pagesize() - 1);
}

void heap_start_at(uintptr_t address)
{
    if (mapped == 0)
        start = (char *)address;
}

void *mem_heap_lo(void)
{
    if (__builtin_expect(!start, 0)) {
        /* AT_RANDOM points into the first stack, whose place the kernel chose at random. */
        uintptr_t stack = getauxval(AT_RANDOM);
        start = (char *)((stack - stack / ROOM_DIVISOR) & ~(uintptr_t)(START_ALIGNMENT - 1));
    }
    return start;
}

void *mem_heap_hi(void)
{
    return (char *)mem_heap_lo() + size - 1;
}

size_t mem_heapsize(void)
{
    return size;
}

/* The address is a hint and not MAP_FIXED, which would destroy anything that is in the way. */
static bool map_up_to(size_t bytes)
{
    size_t more = whole_pages(bytes) - mapped;
    void *got =
        mmap(start + mapped, more, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (got == start + mapped) {
        mapped += more;
        return true;
    }
    if (got != MAP_FAILED)
        munmap(got, more);
    return false;
}

static bool grow_mapping(size_t needed)
{
    int saved = errno;
    bool ok = map_up_to(needed + LEAST_SPARE + size / SPARE_DIVISOR) || map_up_to(needed);
    errno = saved;
    return ok;
}

static void shrink_mapping(size_t needed)
{
    int saved = errno;
    size_t kept = whole_pages(needed);
    if (kept < mapped && munmap(start + kept, mapped - kept) == 0)
        mapped = kept;
    errno = saved;
}

void *mem_sbrk(intptr_t increment)
{
    char *old_end = (char *)mem_heap_lo() + size;
    size_t wanted = size + (size_t)increment;
    if (wanted > PTRDIFF_MAX) /* or, having wrapped round, below zero */
        return (void *)-1;
    if (wanted > mapped && !grow_mapping(wanted))
        return (void *)-1;
    if (increment < 0)
        shrink_mapping(wanted);
    size = wanted;
    return old_end;
}
