/* Running one pass in a fresh worker, and watching over it. Safe to call from several threads. */
#ifndef HEAPMARK_MEASURE_LAUNCH_H
#define HEAPMARK_MEASURE_LAUNCH_H

#include <stdbool.h>

#include "base/error.h"
#include "base/process.h"
#include "base/text.h"
#include "measure/allocator.h"
#include "trace/trace.h"
#include "worker/job.h"

#define DEFAULT_TIMEOUT 60.0

struct worker_task {
    const struct allocator *allocator;
    const struct trace *trace;
    struct job job;
    double timeout;  /* seconds that one replay may take */
    double stall;    /* seconds that one call may take, in a pass that reports its progress */
    bool huge_pages; /* the resident pass leaves them as the machine has them */
    int data_fd;     /* the worker's DATA_FD, or FD_NULL */
    int output_fd;   /* its standard output and error, or FD_NULL */
    const struct strings *wrapper; /* a command to run it under, such as valgrind; or NULL */
    const struct strings *setenv;  /* as in struct launch; or NULL */
};

/* A task with the defaults, for the caller to adjust. It borrows its arguments. */
struct worker_task task_for(const struct allocator *allocator, const struct trace *trace,
                            const char *pass);

/* Sets the timeout, and the stall limit that goes with it. */
void task_set_timeout(struct worker_task *task, double seconds);

/* Whether the trace has threads, and the allocator can be called from them. */
bool can_replay_threads(const struct allocator *allocator, const struct trace *trace);

/* Makes the check, resident, latency or time pass replay each thread as a thread. */
void task_use_threads(struct worker_task *task);

enum ending {
    ENDING_FINISHED,
    ENDING_FAULT,   /* the worker found one: see job.fault */
    ENDING_SIGNAL,  /* code is the signal */
    ENDING_EXIT,    /* the allocator called exit; code is the status */
    ENDING_TIMEOUT, /* a replay took too long */
    ENDING_STALL    /* one call took too long */
};

struct outcome {
    enum ending ending;
    int code;
    struct job job; /* as the worker left it */
    double wall_seconds;
    const char
        *not_its_fault; /* how the machine stopped it; or NULL, as always outside a sandbox */
};

/* Fails only for trouble of the harness's own or the machine's. What the allocator did is in
 * `outcome`. */
bool worker_run(const struct worker_task *task, struct outcome *outcome, struct error *error);

/* The same in three steps, for a worker that waits for heapmark now and then. */
struct running_worker {
    const struct worker_task *task;
    struct process process;
    struct job *job;
    bool ended;
    enum ending ending;
    double began, cpu, in_call, in_replay; /* seconds */
    uint64_t op;                           /* at the last look */
    uint32_t replay;
};

/* After success, worker_finish must follow. */
bool worker_start(struct running_worker *worker, const struct worker_task *task,
                  struct error *error);

/* True as soon as `fd` can be read. False once the worker has ended, or was stopped at a limit. */
bool worker_watch(struct running_worker *worker, int fd);

/* A worker that has not ended is killed, and counts as finished. */
bool worker_finish(struct running_worker *worker, struct outcome *outcome, struct error *error);

#endif
