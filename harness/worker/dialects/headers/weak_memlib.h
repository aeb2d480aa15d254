/* Included ahead of a course's memlib.c that is compiled for a helper in it. Its usual functions
 * become weak, so that every call reaches heapmark's. solution/memlib.h has the same list. */
#pragma GCC system_header

#pragma weak mem_init
#pragma weak mem_deinit
#pragma weak mem_reset_brk
#pragma weak mem_sbrk
#pragma weak mem_heap_lo
#pragma weak mem_heap_hi
#pragma weak mem_heapsize
#pragma weak mem_pagesize
#pragma weak mem_memcpy
#pragma weak mem_memset
#pragma weak mem_read
#pragma weak mem_write
#pragma weak hprobe
#pragma weak mm_sbrk
#pragma weak mm_heap_lo
#pragma weak mm_heap_hi
#pragma weak mm_heapsize
#pragma weak mm_pagesize
#pragma weak mm_memcpy
#pragma weak mm_memset
