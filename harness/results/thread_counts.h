/* Workloads that are one spec at several counts of threads, as `run --threads` names them. */
#ifndef HEAPMARK_RESULTS_THREAD_COUNTS_H
#define HEAPMARK_RESULTS_THREAD_COUNTS_H

#include <stddef.h>

struct thread_count {
    size_t stem;    /* the length of NAME */
    unsigned count; /* N, or 0 if the workload is not named NAME@N */
};

struct thread_count thread_count_of(const char *workload);

#endif
