/* What course.c gives a solution, in the types that the solution calls it with. */
#ifndef HEAPMARK_WORKER_DIALECTS_COURSE_MEMLIB_H
#define HEAPMARK_WORKER_DIALECTS_COURSE_MEMLIB_H

#include <stddef.h>
#include <stdint.h>

#if defined LAB_SBRK_TAKES_INT || defined LAB_X32
typedef int lab_increment;
#else
typedef intptr_t lab_increment;
#endif

#ifdef LAB_X32
typedef uint32_t lab_size;
#else
typedef size_t lab_size;
#endif

void mem_init(void);
void mem_deinit(void);
void mem_reset_brk(void);
void *mem_sbrk(lab_increment increment);
void *mem_heap_lo(void);
void *mem_heap_hi(void);
size_t mem_heapsize(void);
size_t mem_pagesize(void);
void *mem_memcpy(void *to, const void *from, lab_size size);
void *mem_memset(void *to, int byte, lab_size size);
uint64_t mem_read(const void *from, lab_size size);
void mem_write(void *to, uint64_t value, lab_size size);
void hprobe(void *address, int offset, lab_size count);
void *mm_realloc(void *payload, size_t size);

#endif
