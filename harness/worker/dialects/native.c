/* The interface of the built-in allocators: allocators/mm.h and allocators/memlib.h. */
#include "memlib.h"
#include "mm.h"
#include "worker/dialects/heap_facts.h"
#include "worker/lab/dialect.h"
#include "worker/lab/heap.h"

bool dialect_init(void)
{
    return mm_init() >= 0;
}

#pragma weak mm_heap_verify

bool dialect_has_checker(void)
{
    return mm_heap_verify != NULL;
}

const char *dialect_check_heap(void)
{
    return mm_heap_verify().invariant;
}

void *mem_sbrk(intptr_t increment)
{
    void *old_end = heap_grow(increment);
    return old_end ? old_end : (void *)-1;
}
