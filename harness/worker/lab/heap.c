#include "worker/lab/heap.h"

#include <errno.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>

#include "worker/worker.h"

/* The heap starts at a fixed, well-aligned address, so that an allocator which looks at addresses
 * gives the same figures on every run. */
#define LOW_START ((uintptr_t)1 << 28)
#define HIGH_START ((uintptr_t)(UINT64_C(1) << 35))

/* The lab's heap comes from malloc, so solutions get away with reading just outside it. */
#define MARGIN ((size_t)1 << 16)
#define SMALLEST_LIMIT ((size_t)1 << 20)
#define MOST_CLEARED ((size_t)1 << 28) /* a larger heap may be mostly untouched */
#define TABLE_BYTES_FOR_EACH_SLOT 24

struct simulated_heap simulated_heap;
bool reset_is_due;

static char *map_at(uintptr_t start, size_t limit)
{
    void *wanted = (void *)(start - MARGIN);
    size_t length = limit + 2 * MARGIN;
    char *memory = mmap(wanted, length, PROT_READ | PROT_WRITE,
                        MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (memory == MAP_FAILED)
        return NULL;
    /* A machine with fewer address bits puts it elsewhere, which only a low heap cannot bear. */
    if (memory != wanted && start == LOW_START) {
        munmap(memory, length);
        errno = EEXIST;
        return NULL;
    }
    return memory + MARGIN;
}

/* Under a limit on address space, the trace and the passes' tables come first. */
static uint64_t room_for_heap(void)
{
    struct rlimit space;
    if (getrlimit(RLIMIT_AS, &space) != 0 || space.rlim_cur == RLIM_INFINITY)
        return UINT64_MAX;
    uint64_t tables = worker.job->op_count * sizeof(struct op) +
                      worker.job->slot_count * TABLE_BYTES_FOR_EACH_SLOT;
    return space.rlim_cur > tables + 2 * SMALLEST_LIMIT ? (space.rlim_cur - tables) / 4 * 3
                                                        : SMALLEST_LIMIT;
}

void heap_reserve(void)
{
    struct job *job = worker.job;
    bool low = job->low_heap || sizeof(void *) == 4;
    size_t limit =
        low && job->heap_limit > LOW_HEAP_LIMIT ? LOW_HEAP_LIMIT : (size_t)job->heap_limit;
    char *start;
    if (limit > room_for_heap())
        limit = (size_t)room_for_heap();
    while (!(start = map_at(low ? LOW_START : HIGH_START, limit))) {
        if (limit <= SMALLEST_LIMIT)
            worker_refuse(FAULT_HARNESS, "the worker cannot map a heap: ", strerror(errno));
        limit /= 2;
    }
    simulated_heap = (struct simulated_heap){.start = start, .limit = limit};
    job->heap_start = (uintptr_t)start;
    job->heap_limit = limit;
}

/* Pages that the next replay will use stay resident, as they do for any other allocator. A region
 * often has a tag at its far end. */
void heap_clear(void)
{
    const struct simulated_heap *heap = &simulated_heap;
    size_t used = heap->peak > MOST_CLEARED ? 0 : heap->peak / MARGIN * MARGIN + MARGIN;
    size_t tail = heap->limit < MARGIN ? 0 : (heap->limit - MARGIN) / MARGIN * MARGIN;
    used = used < tail ? used : tail;
    memset(heap->start, 0, used);
    madvise(heap->start + used, tail - used, MADV_DONTNEED);
    memset(heap->start + tail, 0, heap->limit - tail);
}

size_t heap_stray_bytes(void)
{
    const char *start = simulated_heap.start, *last = start + simulated_heap.peak - 1;
    size_t distance = MARGIN;
    while (distance > 0 && !*(start - distance) && (simulated_heap.is_region || !last[distance]))
        distance--;
    return distance;
}

void *heap_refuse(intptr_t increment)
{
    if (increment > 0)
        worker.job->refused_bytes = (uint64_t)increment;
    errno = ENOMEM;
    return NULL;
}
