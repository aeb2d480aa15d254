/* A course's memlib.c. The heap is always heapmark's, so only its other functions can be used. */
#ifndef HEAPMARK_SOLUTION_MEMLIB_H
#define HEAPMARK_SOLUTION_MEMLIB_H

#include "solution/outline.h"

/* What worker/dialects/course.c supplies. headers/weak_memlib.h has the same list. */
#define MEMLIB_FUNCTIONS                                                                           \
    "mem_init mem_deinit mem_reset_brk mem_sbrk mem_heap_lo mem_heap_hi mem_heapsize "             \
    "mem_pagesize mem_memcpy mem_memset mem_read mem_write hprobe mm_sbrk mm_heap_lo mm_heap_hi "  \
    "mm_heapsize mm_pagesize mm_memcpy mm_memset"

bool is_memlib(const struct outline *outline);

/* Whether a function or variable of memlib.c depends on that file's own record of the heap, which
 * nothing keeps up. */
bool memlib_needs_own_heap(const struct outline *memlib, const char *name);

#endif
