/* The heap that an allocator manages: one run of bytes that grows and shrinks at its high end. */
#ifndef HEAPMARK_MEMLIB_H
#define HEAPMARK_MEMLIB_H

#include <stddef.h>
#include <stdint.h>

/* Moves the heap's end by `increment` bytes and returns the old end, or (void *)-1 with the heap
 * unchanged. The heap starts on a page boundary. New bytes hold anything, not zeros. */
void *mem_sbrk(intptr_t increment);

/* The heap's first byte, and its last. */
void *mem_heap_lo(void);
void *mem_heap_hi(void);

size_t mem_heapsize(void);
size_t mem_pagesize(void);

#endif
