/* Which of the heap's pages are resident. The caller holds the lock. None of this changes errno. */
#ifndef HEAPMARK_HYBRID_DROPIN_PAGES_H
#define HEAPMARK_HYBRID_DROPIN_PAGES_H

#include <stddef.h>

/* The heap has just grown from word `old_end`, for a request of `bytes`. If it is growing by small
 * steps, this takes the next few too: the kernel is quicker with several pages than with each. */
void pages_fetch_ahead(size_t old_end, size_t bytes);

/* Gives back the pages inside large free blocks, up to a few hundred blocks at a time. */
void pages_drop_holes(void);

/* Lowers the heap's end to a little above its last block. */
void pages_drop_top(void);

#endif
