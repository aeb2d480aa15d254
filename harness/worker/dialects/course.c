/* The interface of a course's lab, whichever its family. heapmark compiles this file for each
 * solution, with LAB_ macros that say what the solution defines and expects:
 *
 *   LAB_INIT_RETURNS_INT, _BOOL or _VOID
 *   LAB_SBRK_TAKES_INT, LAB_SBRK_FAILS_WITH_NULL, LAB_SBRK_SHRINKS
 *   LAB_CHECKER, LAB_CHECKER_NAME, LAB_CHECKER_RETURNS_INT, _BOOL or _VOID
 *   LAB_ADAPTED, LAB_REGION, LAB_NEEDS_RESET   see adapters/adapter.h
 *   LAB_X32   the solution's sizes have 32 bits, and the rest of their registers holds anything */
#include <string.h>
#include <unistd.h>

#include "worker/dialects/course_checker.h"
#include "worker/dialects/course_memlib.h"
#include "worker/dialects/heap_facts.h"
#include "worker/lab/dialect.h"
#include "worker/lab/heap.h"
#include "worker/lab/reset.h"

#if defined LAB_ADAPTED
__attribute__((weak)) int mm_init(void);
#define INIT_SUCCEEDS() (!mm_init || mm_init() >= 0)
#elif defined LAB_INIT_RETURNS_BOOL
bool mm_init(void);
#define INIT_SUCCEEDS() mm_init()
#elif defined LAB_INIT_RETURNS_VOID
void mm_init(void);
#define INIT_SUCCEEDS() (mm_init(), true)
#else
int mm_init(void);
#define INIT_SUCCEEDS() (mm_init() >= 0)
#endif

#ifdef LAB_SBRK_FAILS_WITH_NULL
#define SBRK_FAILURE NULL
#elif defined LAB_X32
#define SBRK_FAILURE ((void *)(uintptr_t)UINT32_MAX)
#else
#define SBRK_FAILURE ((void *)-1)
#endif

#ifdef LAB_NEEDS_RESET
__attribute__((constructor)) static void save_globals(void)
{
    reset_save_globals();
}
#endif

bool dialect_init(void)
{
#ifdef LAB_REGION
    simulated_heap.is_region = true;
#endif
#ifdef LAB_NEEDS_RESET
    reset_run_constructors();
#endif
    if (!INIT_SUCCEEDS())
        return false;
    if (worker.job->debug.check_heap)
        checker_meet_sound_heap();
    return true;
}

bool dialect_has_checker(void)
{
    return CHECKER_EXISTS;
}

const char *dialect_check_heap(void)
{
    return checker_complaint();
}

/* Some courses leave realloc out. */
__attribute__((weak)) void *mm_realloc(void *payload, size_t size)
{
    (void)payload;
    (void)size;
    worker_refuse(FAULT_NO_MEMALIGN, "mm_realloc", "");
}

void *mem_sbrk(lab_increment increment)
{
#ifndef LAB_SBRK_SHRINKS
    if (increment < 0)
        return SBRK_FAILURE;
#endif
    void *old_end = heap_grow(increment);
    return old_end ? old_end : SBRK_FAILURE;
}

/* These three are the driver's to call, but some solutions do. The high-water mark stays. */
void mem_reset_brk(void)
{
    simulated_heap.size = 0;
}

void mem_init(void)
{
    mem_reset_brk();
}

void mem_deinit(void)
{
}

void *mem_memcpy(void *to, const void *from, lab_size size)
{
    return memmove(to, from, size); /* the lab's copies upwards, which an overlap may count on */
}

void *mem_memset(void *to, int byte, lab_size size)
{
    return memset(to, byte, size);
}

uint64_t mem_read(const void *from, lab_size size)
{
    uint64_t value = 0;
    memcpy(&value, from, size < sizeof value ? size : sizeof value);
    return value;
}

void mem_write(void *to, uint64_t value, lab_size size)
{
    memcpy(to, &value, size < sizeof value ? size : sizeof value);
}

/* It prints bytes for a person at a debugger, who has gdb's `x` for that. */
void hprobe(void *address, int offset, lab_size count)
{
    (void)address;
    (void)offset;
    (void)count;
}

/* Penn State's spellings. */
#define ALSO_CALLED(name, original)                                                                \
    extern __typeof__(original)(name) __attribute__((alias(#original)))
ALSO_CALLED(mm_sbrk, mem_sbrk);
ALSO_CALLED(mm_heap_lo, mem_heap_lo);
ALSO_CALLED(mm_heap_hi, mem_heap_hi);
ALSO_CALLED(mm_heapsize, mem_heapsize);
ALSO_CALLED(mm_pagesize, mem_pagesize);
ALSO_CALLED(mm_memcpy, mem_memcpy);
ALSO_CALLED(mm_memset, mem_memset);
