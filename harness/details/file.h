/* One cell's details as a text file; tests/formats/details-1.details/ has samples.
 *
 * A file's name is made of hashes: of the allocator's code, build and alignment, the trace and
 * peak_heap; and of the row's names. So details never meet a row that they were not taken for.
 *
 * Each line is a key and whole numbers. Unknown keys are passed over, and names spell any byte that
 * is not plain ASCII as %XX.
 *
 *   heapmark-details 1     the format's version; the first line
 *   allocator, workload, allocator_hash, trace_hash, ops, peak_payload, peak_heap
 *                          as in the row; peak_heap is 0 if there is no heap to draw
 *   peak_op                the first operation after which the most payload is live
 *   size, lifetime         a bin: least, greatest, blocks, bytes (0 for lifetimes)
 *   never_freed, reallocs, moves
 *                          counts
 *   walked                 1 if a walker gave the parts
 *   payload, tags, padding, tables, holes, narrow_gaps, wide_gaps, top, other_time
 *                          the parts, in bytes
 *   growth                 operation, request, 1 for a realloc, unused bytes, widest gap
 *   near_start, near_end   the close-up's bounds
 *   near                   a payload in it: offset and size
 *   column                 its last operation, the one shown, highest payload, highest heap size
 *   phase                  its last operation, payload and heap size then, nanoseconds (0 if
 *                          untimed), name (80 bytes at most)
 *   ops_a_second           the row's speed when the phases were timed, or 0. The phases' times are
 *                          used only with a row of that speed
 *   row                    of the map, from the lowest: _ above the heap, . unused, a to g the size
 *                          classes, each after an optional count
 *   end                    the last line
 */
#ifndef HEAPMARK_DETAILS_FILE_H
#define HEAPMARK_DETAILS_FILE_H

#include "details/details.h"

bool details_write(const struct details *details, const struct cell *cell, const char *path,
                   struct error *error);

/* Fails, and returns NULL, unless the file is whole, adds up, and was written for a row with the
 * cell's hashes and figures. */
struct details *details_read(const char *path, const struct cell *cell, struct error *error);

#endif
