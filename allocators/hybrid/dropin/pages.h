/* Which of the heap's pages are resident. The caller holds the lock. None of this changes errno. */
#ifndef HEAPMARK_HYBRID_DROPIN_PAGES_H
#define HEAPMARK_HYBRID_DROPIN_PAGES_H

#include <stddef.h>
#include <stdint.h>

/* mem_sbrk, for growth only. While the heap grows by small steps, it makes pages resident a little
 * ahead of need: the kernel is quicker with several than with each, and far quicker with a huge
 * one.
 */
void *pages_sbrk(intptr_t increment);

/* Gives back the pages inside free blocks of about this size or more, which is a page at least. */
void pages_drop_holes(size_t least_bytes);

/* Lowers the heap's end to a little above its last block. */
void pages_drop_top(void);

#endif
