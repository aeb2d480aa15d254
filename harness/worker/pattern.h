/* What the checking pass keeps in payloads. It differs by block and by offset, so bytes copied
 * from another block, or to the wrong place in the right one, do not pass. */
#ifndef HEAPMARK_WORKER_PATTERN_H
#define HEAPMARK_WORKER_PATTERN_H

#include <stddef.h>
#include <stdint.h>

/* Writes bytes `from` up to `size` of the pattern that `key` picks. */
void pattern_fill(void *payload, size_t from, size_t size, uint64_t key);

/* The offset of the first byte that is not the pattern's, or `size` if all are. */
size_t pattern_mismatch(const void *payload, size_t size, uint64_t key);

/* The offset of the first byte that is not 0, or `size`. */
size_t first_nonzero(const void *payload, size_t size);

#endif
