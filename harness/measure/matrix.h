/* Measuring every allocator on every workload. */
#ifndef HEAPMARK_MEASURE_MATRIX_H
#define HEAPMARK_MEASURE_MATRIX_H

#include "measure/allocator.h"
#include "measure/passes.h"
#include "measure/timed_row.h"
#include "trace/workload.h"

/* Which passes to run besides the check. */
struct plan {
    struct timing timing;
    struct yardsticks yardsticks;
    bool resident, latency, instructions;
    struct resident_options memory;
    bool cold;   /* if the only workload is a recording, also time fresh processes on it */
    bool serial; /* replay every trace in one thread */
    double timeout;
    unsigned jobs; /* workers at once in untimed passes; 0 for as many as cores and memory allow */
};

struct plan plan_full(void);
struct plan plan_quick(void); /* the check and one short round */
struct plan plan_check_only(void);

/* What the caller hears of a run. Any but `finished` may be NULL. */
struct observer {
    void *context;

    /* The cells of one workload, in the allocators' order, when all are complete. */
    void (*finished)(const struct trial *trials, size_t count, void *context);

    /* One cell, if it fails or is complete before its workload is timed. No two calls run at once.
     */
    void (*settled)(const struct trial *trial, void *context);

    /* A result from an earlier run that can stand for this new cell, or NULL. */
    const struct cell *(*recall)(const struct trial *fresh, void *context);

    /* A pass of the caller's own, for each cell that is ok. The first is called from several
     * threads at once; the second when nothing else runs. */
    bool (*untimed_pass)(struct trial *trial, void *context, struct error *error);
    bool (*timed_pass)(struct trial *trial, void *context, struct error *error);

    void (*warnings)(const struct strings *warnings);
    void (*progress)(double done, const char *doing);
};

/* Every workload is read first, so that bad input is refused before any time is spent. */
bool measure_matrix(const struct allocators *allocators, const struct workloads *workloads,
                    const struct plan *plan, const struct observer *observer, struct error *error);

#endif
