/* What the resident pass finds in DATA_FD if job->argument is its size, and fills in. A worker of
 * an earlier release leaves it as it is. The layout is the same in 32-bit code. */
#ifndef HEAPMARK_WORKER_RESIDENT_LOG_H
#define HEAPMARK_WORKER_RESIDENT_LOG_H

#include <stdint.h>

enum resident_stop_kind {
    RESIDENT_SAMPLE, /* read resident memory */
    RESIDENT_TRIM    /* call malloc_trim */
};

/* Something to do once the first `ops` operations are made. */
struct resident_stop {
    uint64_t ops;
    uint64_t kind;  /* enum resident_stop_kind */
    uint64_t bytes; /* the live payload at a sample, or the argument of a trim */
    uint64_t rss;   /* from the worker, at a sample */
};

/* Growth since before the first operation, and how much is MADV_FREE pages. */
struct resident_reading {
    uint64_t rss, lazy_free;
};

struct resident_log {
    /* From heapmark. */
    uint64_t huge_pages; /* they are not switched off */
    uint64_t idle_ns;
    uint64_t stop_count;

    /* From the worker. */
    uint64_t complete;
    struct resident_reading end, idle;

    struct resident_stop stops[]; /* by `ops`, which is 1 or more */
};

#endif
