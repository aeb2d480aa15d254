/* The C library's entry points over mm.h. Compiled once, and linked with each allocator. */
#include "dropin/entry.h"

#include <string.h>
#include <sys/mman.h>

#include "dropin/lock.h"
#include "memlib.h"
#include "mm.h"

#pragma weak mm_bytes_in_use
#pragma weak mm_heap_walk

enum {
    LAZY_CLEAR_BYTES = 128 * 1024 /* calloc leaves this much new memory, or more, untouched */
};

static bool started;

/* The loader and other libraries allocate before any constructor of ours could run. */
static inline bool is_ready(void)
{
    if (__builtin_expect(!started, 0))
        started = mm_init() >= 0;
    return started;
}

/* mm_malloc(0) is NULL, which programs would take for a failure. */
static inline void *take(size_t size)
{
    return is_ready() && size <= PTRDIFF_MAX ? mm_malloc(size ? size : 1) : NULL;
}

/* Pages from `fresh` on were added to the heap for this block. The kernel clears those when they
 * are first used, so a large table that stays mostly empty never becomes resident. */
static void clear(char *payload, size_t size, const char *fresh)
{
    if (size >= LAZY_CLEAR_BYTES) {
        uintptr_t mask = mem_pagesize() - 1, low = (uintptr_t)payload, high = low + size;
        uintptr_t from = ((low > (uintptr_t)fresh ? low : (uintptr_t)fresh) + mask) & ~mask;
        uintptr_t to = high & ~mask;
        int saved = errno;
        if (from + LAZY_CLEAR_BYTES <= to && madvise((void *)from, to - from, MADV_DONTNEED) == 0) {
            memset((void *)to, 0, high - to);
            size = from - low;
        }
        errno = saved;
    }
    memset(payload, 0, size);
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): glibc's names are reserved */

EXPORT void *malloc(size_t size)
{
    bool locked = heap_lock();
    void *payload = take(size);
    heap_unlock(locked);
    return or_no_memory(payload);
}

EXPORT void free(void *payload)
{
    if (!payload)
        return;
    bool locked = heap_lock();
    mm_free(payload);
    heap_unlock(locked);
}

EXPORT void *realloc(void *payload, size_t size)
{
    if (!payload)
        return malloc(size);
    if (size == 0) {
        free(payload);
        return NULL;
    }
    bool locked = heap_lock();
    void *moved = size <= PTRDIFF_MAX ? mm_realloc(payload, size) : NULL;
    heap_unlock(locked);
    return or_no_memory(moved);
}

EXPORT void *calloc(size_t count, size_t size)
{
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes))
        return or_no_memory(NULL);
    bool locked = heap_lock();
    const char *old_end = (char *)mem_heap_hi() + 1;
    void *payload = take(bytes);
    heap_unlock(locked);
    if (payload)
        clear(payload, bytes, old_end);
    return or_no_memory(payload);
}

/* A block's header may hold bits about its neighbours, which other threads change. */
EXPORT size_t malloc_usable_size(void *payload)
{
    if (!payload)
        return 0;
    bool locked = heap_lock();
    size_t usable = mm_usable_size(payload);
    heap_unlock(locked);
    return usable;
}

/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */

void *entry_aligned(size_t alignment, size_t size)
{
    if (alignment <= MM_ALIGNMENT)
        return malloc(size);
    if (alignment > PTRDIFF_MAX || size > PTRDIFF_MAX - alignment)
        return or_no_memory(NULL);
    bool locked = heap_lock();
    void *payload = is_ready() ? mm_memalign(alignment, size ? size : 1) : NULL;
    heap_unlock(locked);
    return or_no_memory(payload);
}

static void count_if_allocated(const struct mm_block *block, void *total)
{
    if (block->state == MM_ALLOCATED)
        *(size_t *)total += block->size;
}

EXPORT size_t heapmark_bytes_in_use(void)
{
    size_t total = 0;
    bool locked = heap_lock();
    if (started && mm_bytes_in_use)
        total = mm_bytes_in_use();
    else if (started && mm_heap_walk)
        mm_heap_walk(count_if_allocated, &total);
    heap_unlock(locked);
    return total;
}

EXPORT size_t heapmark_heap_size(void)
{
    bool locked = heap_lock();
    size_t size = mem_heapsize();
    heap_unlock(locked);
    return size;
}
