/* What a trace does, in figures: for `info` and the chart of sizes and lifetimes. */
#ifndef HEAPMARK_TRACE_PROFILE_H
#define HEAPMARK_TRACE_PROFILE_H

#include <stddef.h>
#include <stdint.h>

#include "trace/trace.h"

/* Bucket 0 holds 0 and 1; bucket b the values above 2^(b-1), up to 2^b. */
enum {
    PROFILE_BUCKETS = 61,
    PROFILE_COMMON = 5
};

struct profile {
    uint64_t kinds[OP_REALLOC_ZERO + 1]; /* operations, by enum op_kind */

    /* Requests: every operation that asks for memory, realloc included. */
    uint64_t requests, smallest, largest;
    double requested_bytes;
    uint64_t sizes[PROFILE_BUCKETS];
    double size_bytes[PROFILE_BUCKETS];
    struct common_size {
        uint64_t size, count; /* count is 0 where there are no more */
    } common[PROFILE_COMMON]; /* the most frequent sizes up to 1 MiB */

    /* A lifetime is the operations from a block's start to its free, through any realloc. */
    uint64_t blocks, never_freed;
    uint64_t freed_elsewhere; /* by another thread than the one that last allocated or resized it */
    uint64_t lifetimes[PROFILE_BUCKETS]; /* of the blocks that are freed */
};

void trace_profile(const struct trace *trace, struct profile *profile);

/* The least and the greatest value in a bucket. */
uint64_t bucket_low(size_t bucket);
uint64_t bucket_high(size_t bucket);

#endif
