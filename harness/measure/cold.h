/* The cold cost: the wall time of a fresh process that loads the library, replays once with a write
 * to each page of each block, and exits. A warm replay hides start-up and first-touch page faults,
 * which can be most of what an allocator costs a short program. */
#ifndef HEAPMARK_MEASURE_COLD_H
#define HEAPMARK_MEASURE_COLD_H

#include "measure/timing.h"

/* Fills `places`, which has room for `count`, with those of the system allocators that are ok,
 * glibc's first. Returns how many there are, or 0 unless there are glibc and another. */
size_t glibc_and_rivals(const struct trial *trials, size_t count, size_t *places);

/* Sets the cold figures of those trials, recalled ones too, from as many rounds as `warm` has. Does
 * nothing if that is one or none, or if the payload is too large to touch. */
bool time_cold(struct trial *trials, size_t count, const struct timing *warm, struct error *error);

#endif
