/* What the passes share. A worker takes all its memory from mmap and prints nothing, so that it
 * never disturbs the allocator that it measures. */
#ifndef HEAPMARK_WORKER_WORKER_H
#define HEAPMARK_WORKER_WORKER_H

#include <stdbool.h>
#include <stddef.h>

#include "trace/op.h"
#include "worker/job.h"

struct worker {
    struct job *job;
    const struct op *ops;
    size_t op_count, slot_count;
};

extern struct worker worker;

struct pass {
    const char *name;
    void (*run)(void);
};

/* The linker gathers these into one array, so a new pass changes no other file. */
#define PASS(...)                                                                                  \
    static const struct pass this_pass = {__VA_ARGS__};                                            \
    static const struct pass *const pass_entry __attribute__((used, section("heapmark_passes"))) = \
        &this_pass

/* Zeroed memory that is never given back. `resident` faults it in now. */
void *worker_map(size_t count, size_t size, bool resident);

/* Each ends the worker. The caller of the first has filled in the rest of job->fault. */
_Noreturn void worker_fault(enum fault_kind kind);
_Noreturn void worker_refuse(enum fault_kind kind, const char *text, const char *more_text);

#endif
