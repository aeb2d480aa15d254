/* What a drop-in library's heap offers beyond memlib.h. */
#ifndef HEAPMARK_DROPIN_HEAP_H
#define HEAPMARK_DROPIN_HEAP_H

#include <stdint.h>

/* Chooses the page that it starts at. Does nothing once it has grown. */
void heap_start_at(uintptr_t address);

#endif
