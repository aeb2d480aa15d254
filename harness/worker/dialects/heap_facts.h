/* The part of memlib that every family has alike. This defines functions, as a course's other
 * spellings must be aliases within one file: only native.c and course.c include it. */
#ifndef HEAPMARK_WORKER_DIALECTS_HEAP_FACTS_H
#define HEAPMARK_WORKER_DIALECTS_HEAP_FACTS_H

#include "worker/lab/heap.h"

void *mem_heap_lo(void)
{
    return simulated_heap.start;
}

void *mem_heap_hi(void)
{
    return simulated_heap.start + simulated_heap.size - 1;
}

size_t mem_heapsize(void)
{
    return simulated_heap.size;
}

size_t mem_pagesize(void)
{
    return SIMULATED_PAGE_BYTES;
}

#endif
