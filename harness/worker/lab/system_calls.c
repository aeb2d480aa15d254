#include "worker/lab/system_calls.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "worker/adapters/adapter.h"
#include "worker/lab/heap.h"
#include "worker/worker.h"

enum {
    MOST_FILES = 64 /* a bit for each */
};

/* Pages that were unmapped, as offsets. */
struct hole {
    size_t start, end;
};

static struct hole *holes; /* in order, and never touching */
static size_t hole_count;
static size_t taken; /* how far into the heap sbrk or mmap has reached */
static size_t mapped;
static bool used_sbrk, used_mmap;
static uint64_t open_files;

static size_t whole_pages(size_t size)
{
    return (size + SIMULATED_PAGE_BYTES - 1) & ~(SIMULATED_PAGE_BYTES - 1);
}

int simulated_getpagesize(void)
{
    return (int)SIMULATED_PAGE_BYTES;
}

long simulated_sysconf(int name)
{
    return name == _SC_PAGESIZE ? simulated_getpagesize() : sysconf(name);
}

/* Returns the old end, or NULL. What is taken of a region does not count as heap. */
static char *move_end(intptr_t increment)
{
    struct simulated_heap *heap = &simulated_heap;
    size_t end = taken + (size_t)increment;
    char *old_end = !heap->is_region    ? heap_grow(increment)
                    : end > heap->limit ? heap_refuse(increment)
                                        : heap->start + taken;
    if (old_end)
        taken = end;
    reset_is_due = true;
    return old_end;
}

/* As with the kernel's, these pages are zeros when they are next used. The kernel's pages may be
 * larger, and only whole ones go back to it. */
static void release(size_t start, size_t end)
{
    char *heap = simulated_heap.start;
    size_t mask = (size_t)getpagesize() - 1, first = (start + mask) & ~mask, last = end & ~mask;
    if (first < last) {
        memset(heap + start, 0, first - start);
        madvise(heap + first, last - first, MADV_DONTNEED);
        start = last;
    }
    if (start < end)
        memset(heap + start, 0, end - start);
}

void *simulated_sbrk(intptr_t increment)
{
    char *old_end = used_mmap ? heap_refuse(increment) : move_end(increment);
    used_sbrk |= increment != 0;
    if (old_end && increment < 0)
        release(whole_pages(taken), whole_pages(taken - (size_t)increment));
    return old_end ? old_end : (void *)-1;
}

int simulated_brk(void *end)
{
    uintptr_t now = (uintptr_t)simulated_heap.start + taken;
    return simulated_sbrk((intptr_t)((uintptr_t)end - now)) == (void *)-1 ? -1 : 0;
}

static void remove_hole(size_t at)
{
    memmove(&holes[at], &holes[at + 1], (--hole_count - at) * sizeof *holes);
}

/* The lowest place that fits. The last hole may be stretched, if it is at the heap's end. */
static char *find_pages(size_t size)
{
    for (size_t i = 0; i < hole_count; i++) {
        size_t start = holes[i].start, room = holes[i].end - start;
        if (room < size && (holes[i].end != taken || !move_end((intptr_t)(size - room))))
            continue;
        holes[i].start += size;
        if (room <= size)
            remove_hole(i);
        return simulated_heap.start + start;
    }
    return move_end((intptr_t)size);
}

void *simulated_mmap(void *hint, size_t size)
{
    (void)hint;
    if (size == 0) {
        errno = EINVAL;
        return MAP_FAILED;
    }
    char *start = used_sbrk || size > simulated_heap.limit ? heap_refuse((intptr_t)size)
                                                           : find_pages(whole_pages(size));
    if (!start)
        return MAP_FAILED;
    used_mmap = true;
    mapped += whole_pages(size);
    if (!simulated_heap.is_region && mapped > simulated_heap.peak_mapped)
        simulated_heap.peak_mapped = mapped;
    return start;
}

void *simulated_mmap64(void *hint, size_t size)
{
    return simulated_mmap(hint, size);
}

/* False if part of it is a hole already. */
static bool add_hole(struct hole hole)
{
    if (!holes)
        holes = worker_map(simulated_heap.limit / whole_pages(1) + 1, sizeof *holes, false);
    size_t at = 0;
    while (at < hole_count && holes[at].end <= hole.start)
        at++;
    if (at < hole_count && holes[at].start < hole.end)
        return false;
    if (at < hole_count && holes[at].start == hole.end) {
        hole.end = holes[at].end;
        remove_hole(at);
    }
    if (at > 0 && holes[at - 1].end == hole.start) {
        holes[at - 1].end = hole.end;
    } else {
        memmove(&holes[at + 1], &holes[at], (hole_count++ - at) * sizeof *holes);
        holes[at] = hole;
    }
    return true;
}

int simulated_munmap(void *start, size_t size)
{
    size_t offset = (uintptr_t)start - (uintptr_t)simulated_heap.start;
    if (!used_mmap || size == 0 || offset > taken || size > taken - offset ||
        offset != whole_pages(offset) ||
        !add_hole((struct hole){offset, offset + whole_pages(size)})) {
        errno = EINVAL;
        return -1;
    }
    release(offset, offset + whole_pages(size));
    mapped -= whole_pages(size);
    return 0;
}

void *simulated_mremap(void)
{
    errno = ENOMEM;
    return MAP_FAILED;
}

int simulated_open(const char *path, int flags, unsigned mode)
{
    int file = open(path, flags, mode);
    if (file >= 0 && file < MOST_FILES && reset_is_due)
        open_files |= UINT64_C(1) << file;
    return file;
}

int simulated_open64(const char *path, int flags, unsigned mode)
{
    return simulated_open(path, flags, mode);
}

int simulated_close(int file)
{
    if (file >= 0 && file < MOST_FILES)
        open_files &= ~(UINT64_C(1) << file);
    return close(file);
}

void system_calls_reset(void)
{
    for (int file = 0; file < MOST_FILES; file++)
        if (open_files >> file & 1)
            simulated_close(file);
    hole_count = taken = mapped = simulated_heap.peak_mapped = 0;
    used_sbrk = used_mmap = false;
}

void *region_start(void)
{
    return simulated_heap.start;
}

size_t region_size(void)
{
    return simulated_heap.limit;
}

/* A block that lies outside the region is left for the checker to find. */
void *in_region(void *payload, size_t size)
{
    struct simulated_heap *heap = &simulated_heap;
    size_t offset = (uintptr_t)payload - (uintptr_t)heap->start;
    if (offset <= heap->limit && size <= heap->limit - offset && offset + size > heap->size)
        heap->size = heap->peak = offset + size;
    return payload;
}
