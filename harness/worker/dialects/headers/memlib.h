/* The memlib.h of a solution that has none beside it. ../course.c defines these. */
#ifndef HEAPMARK_LAB_MEMLIB_H
#define HEAPMARK_LAB_MEMLIB_H

#include <stdint.h>
#include <unistd.h>

#ifdef __cplusplus
extern "C" {
#endif

void mem_init(void);
void mem_deinit(void);
void mem_reset_brk(void);
void *mem_sbrk(intptr_t incr);
void *mem_heap_lo(void);
void *mem_heap_hi(void);
size_t mem_heapsize(void);
size_t mem_pagesize(void);

/* Utah's, which its adapter defines. */
#ifdef LAB_ADAPTED
void *mem_map(size_t size);
void mem_unmap(void *start, size_t size);
#endif

#ifdef LAB_2016
#include <stdbool.h>
void *mem_memcpy(void *dst, const void *src, size_t n);
void *mem_memset(void *dst, int c, size_t n);
uint64_t mem_read(const void *addr, size_t len);
void mem_write(void *addr, uint64_t val, size_t len);
void hprobe(void *ptr, int offset, size_t count);
#endif

#ifdef LAB_PENN_STATE
void *mm_sbrk(intptr_t incr);
void *mm_heap_lo(void);
void *mm_heap_hi(void);
size_t mm_heapsize(void);
size_t mm_pagesize(void);
void *mm_memcpy(void *dst, const void *src, size_t n);
void *mm_memset(void *dst, int c, size_t n);
#endif

#ifdef __cplusplus
}
#endif

#endif
