/* A short trial that tells whether a classic solution was written for 32 bits. */
#ifndef HEAPMARK_SOLUTION_PROBE_H
#define HEAPMARK_SOLUTION_PROBE_H

#include "measure/allocator.h"

/* In rising order. */
enum probe_result {
    PROBE_FAILS,
    PROBE_FAILS_REALLOC, /* malloc and free work */
    PROBE_PASSES
};

bool probe_allocator(const struct allocator *allocator, enum probe_result *result,
                     struct error *error);

#endif
