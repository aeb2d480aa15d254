/* The passes of one cell. Each records its figures in the cell; if the allocator fails, it spoils
 * the cell instead. They return false only for trouble of the harness's own. */
#ifndef HEAPMARK_MEASURE_PASSES_H
#define HEAPMARK_MEASURE_PASSES_H

#include "measure/allocator.h"
#include "measure/cell.h"
#include "measure/launch.h"
#include "measure/resident.h"
#include "trace/trace.h"

/* One allocator on one trace, both borrowed. */
struct trial {
    const struct allocator *allocator;
    const struct trace *trace;
    double timeout;
    struct cell cell;     /* owned */
    double spent;         /* seconds that its passes have taken */
    uint64_t layout_hash; /* after the check, on the simulated heap: see struct job */
    bool is_floor;
    bool timed_cold;  /* in this run */
    bool is_recalled; /* its cell is an earlier run's */
};

/* Fills the cell with all that is known before any pass, which may already be a failure. */
struct trial trial_begin(const struct allocator *allocator, const char *workload,
                         const struct trace *trace, double timeout);

/* The same for allocator_floor, which needs no heap and is only ever timed. */
struct trial trial_of_floor(const struct allocator *floor, const char *workload,
                            const struct trace *trace, double timeout);

/* From here on its passes replay each of the trace's threads as a thread. */
void trial_use_threads(struct trial *trial);

/* A serial task for one of the trial's passes. */
struct worker_task trial_task(const struct trial *trial, const char *pass);

/* Runs it. Afterwards the cell's status says whether `outcome` holds figures. */
bool trial_run(struct trial *trial, const struct worker_task *task, struct outcome *outcome,
               struct error *error);

/* For a task that the caller ran itself: spoils the cell unless the worker finished. */
void trial_judge(struct trial *trial, const struct worker_task *task,
                 const struct outcome *outcome);

/* Each does nothing to a cell that has failed. */
bool trial_check(struct trial *trial, struct error *error);
bool trial_resident(struct trial *trial, const struct resident_options *options,
                    struct error *error);
bool trial_latency(struct trial *trial, struct error *error);

/* A task for the timed pass, pinned to that core unless it has threads. */
struct worker_task trial_timed_task(const struct trial *trial, int cpu);

#endif
