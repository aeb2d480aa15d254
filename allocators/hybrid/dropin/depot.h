/* The depot: batches of freed blocks on their way from one thread's cache to another's. A batch is
 * an array of pointers, so passing it on touches none of its blocks. The caller holds the lock.
 *
 * A class earns room for a batch each time that it is found empty, and loses some each time that
 * it is found full. So the depot fills only while some thread wants what others free.
 */
#ifndef HEAPMARK_HYBRID_DROPIN_DEPOT_H
#define HEAPMARK_HYBRID_DROPIN_DEPOT_H

#include <stdbool.h>
#include <stddef.h>

/* Takes the blocks. False if it had no room, and gave them to the heap. */
bool depot_put(size_t class, void *const *blocks, size_t count);

/* Hands out up to `most` blocks, and returns how many. */
size_t depot_get(size_t class, void **blocks, size_t most);

/* Gives all that it holds to the heap. */
void depot_drain(void);

#endif
