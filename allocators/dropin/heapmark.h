/* What a C program can ask of the drop-in library that it is linked with:
 *
 *     cc -I build/include program.c -L build/lib/heapmark -ltlsf \
 *        -Wl,-rpath,"$PWD/build/lib/heapmark"
 *
 * The figures cover the whole process, the C library's own blocks included. */
#ifndef HEAPMARK_H
#define HEAPMARK_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Bytes in allocated blocks, tags and padding included. Takes constant time with an allocator
 * that keeps count, and a walk over the heap with any other. */
size_t heapmark_bytes_in_use(void);

/* Bytes that the allocator now holds from the system, in use or not. */
size_t heapmark_heap_size(void);

#ifdef __cplusplus
}
#endif

#endif
