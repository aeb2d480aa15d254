#include "measure/passes.h"

#include <inttypes.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/parallel.h"
#include "measure/machine.h"
#include "measure/memory_size.h"
#include "measure/remarks.h"
#include "measure/verdict.h"

/* Below this, whole pages and start-up costs drown the ratio. */
#define LEAST_PAYLOAD_FOR_RSS_UTIL (1 << 20)
#define RSS_TOLERANCE 1.002         /* of the resident pass */
#define THREADED_RSS_TOLERANCE 1.07 /* a free may come early, by the narrow window */
#define MOST_WARM_BYTES (8 << 20)
#define OUTPUT_SAMPLE (1 << 16) /* enough to tell that an allocator prints */
#define LATENCY_NS 8000000
#define IDLE_SHARE 100 /* a thread is idle if the mean thread makes this many times its calls */

struct trial trial_begin(const struct allocator *allocator, const char *workload,
                         const struct trace *trace, double timeout)
{
    struct cell cell = cell_empty();
    cell.allocator = text_copy(allocator->name);
    cell.workload = text_copy(workload);
    cell.status = judge_beforehand(allocator, trace, &cell.detail);
    cell.ops = (double)trace->count;
    cell.peak_payload = (double)trace->peak_payload;
    cell.end_payload = (double)trace->end_payload;
    if (trace->trim_count && allocator->kind == ALLOCATOR_SYSTEM)
        cell.trim_hash = text_format("%016" PRIx64, trace->trim_hash);
    cell.threads = 1;
    cell.peak_blocks = trace->slots;
    cell.trace_hash = text_format("%016" PRIx64, trace->hash);
    cell.heap = text_copy(allocator->kind == ALLOCATOR_SYSTEM ? "system" : "simulated");
    cell.static_bytes = allocator->static_bytes;
    cell.alignment = allocator->alignment ? (double)allocator->alignment : NAN;
    cell.heap_limit = (double)allocator->heap_limit;
    cell.build = text_copy_if_any(allocator->build);
    cell.allocator_hash = text_copy_if_any(allocator->hash);
    cell.allocator_version = text_copy_if_any(allocator->version);
    cell.commit = text_copy_if_any(allocator->commit);
    cell.compiler = text_copy_if_any(allocator->compiler);
    cell.flags = text_copy_if_any(allocator->flags);
    describe_machine(&cell);
    return (struct trial){.allocator = allocator, .trace = trace, .timeout = timeout, .cell = cell};
}

struct trial trial_of_floor(const struct allocator *floor, const char *workload,
                            const struct trace *trace, double timeout)
{
    struct cell cell = cell_empty();
    cell.allocator = text_copy(floor->name);
    cell.workload = text_copy(workload);
    cell.ops = (double)trace->count;
    return (struct trial){
        .allocator = floor, .trace = trace, .timeout = timeout, .cell = cell, .is_floor = true};
}

struct worker_task trial_task(const struct trial *trial, const char *pass)
{
    struct worker_task task = task_for(trial->allocator, trial->trace, pass);
    task_set_timeout(&task, trial->timeout);
    return task;
}

/* A first thread that only starts the others and waits for them needs no core. */
static size_t busy_at_once(const struct trace *trace)
{
    bool idle = !trace->threads[0].exits &&
                trace->threads[0].op_count * IDLE_SHARE < trace->count / trace->thread_count;
    return trace->threads_at_once - idle;
}

void trial_use_threads(struct trial *trial)
{
    trial->cell.threads_at_once = (double)busy_at_once(trial->trace);
    trial->cell.cores = core_count();
    trial->cell.threads = (double)trial->trace->thread_count;
    trial->cell.thread_hash = text_format("%016" PRIx64, trial->trace->thread_hash);
}

/* With threads if the cell has them. */
static struct worker_task trial_threaded_task(const struct trial *trial, const char *pass)
{
    struct worker_task task = trial_task(trial, pass);
    if (cell_is_threaded(&trial->cell))
        task_use_threads(&task);
    return task;
}

static int32_t cpu_for(const struct trial *trial, int cpu)
{
    return cell_is_threaded(&trial->cell) ? -1 : cpu;
}

/* An allocator that fails in any pass gets no figures from the others. */
static void withdraw_figures(struct cell *cell)
{
    cell->peak_heap = cell->util = cell->peak_rss = cell->rss_util = cell->instructions = NAN;
    cell->start_rss = cell->shared_lines = cell->end_rss = cell->end_lazy_free = NAN;
    cell->idle_seconds = cell->idle_rss = cell->idle_lazy_free = NAN;
    free(cell->rss_over_ops);
    cell->rss_over_ops = NULL;
    cell_forget_times(cell);
}

void trial_judge(struct trial *trial, const struct worker_task *task, const struct outcome *outcome)
{
    char *reason = NULL;
    trial->cell.status = judge(task, outcome, &reason);
    if (trial->cell.status != STATUS_OK) {
        free(trial->cell.detail);
        trial->cell.detail = reason;
        withdraw_figures(&trial->cell);
    }
}

bool trial_run(struct trial *trial, const struct worker_task *task, struct outcome *outcome,
               struct error *error)
{
    if (trial->cell.status != STATUS_OK)
        return true;
    if (!worker_run(task, outcome, error))
        return false;
    trial->spent += outcome->wall_seconds;
    trial_judge(trial, task, outcome);
    return true;
}

/* The quick way tells whether the allocator fails, and the slow way where it first does. */
static bool run_check(struct trial *trial, struct worker_task *task, struct outcome *outcome,
                      struct error *error)
{
    task->job.defers = true;
    if (!trial_run(trial, task, outcome, error))
        return false;
    if (trial->cell.status == STATUS_OK || !outcome->job.deferred ||
        outcome->ending == ENDING_TIMEOUT)
        return true;
    task->job.defers = false;
    struct outcome again;
    if (!worker_run(task, &again, error))
        return false;
    if (again.ending != ENDING_FINISHED && again.ending != ENDING_TIMEOUT)
        trial_judge(trial, task, &again);
    return true;
}

bool trial_check(struct trial *trial, struct error *error)
{
    struct worker_task task = trial_task(trial, "check");
    struct outcome outcome = {0};
    struct cell *cell = &trial->cell;
    if (trial->allocator->kind == ALLOCATOR_SOURCE)
        task.output_fd = output_file_open(OUTPUT_SAMPLE);
    bool ok = run_check(trial, &task, &outcome, error), printed = output_file_close(task.output_fd);
    if (!ok)
        return false;
    if (cell_is_threaded(cell)) {
        task = trial_threaded_task(trial, "check");
        return trial_run(trial, &task, &outcome, error);
    }
    if (cell->status != STATUS_OK || trial->allocator->kind == ALLOCATOR_SYSTEM)
        return true;
    cell->peak_heap = (double)outcome.job.peak_heap;
    trial->layout_hash = outcome.job.layout_hash;
    char *remarks = describe_remarks(&outcome.job);
    if (remarks)
        cell_remark(cell, remarks);
    if (printed)
        cell_remark(cell, text_copy(REMARK_PRINTS));
    if (cell->peak_heap > 0)
        cell->util = cell->peak_payload / cell->peak_heap;
    if (cell->peak_payload > 0)
        cell->ceiling = trace_ceiling(trial->trace, trial->allocator->alignment);
    return true;
}

/* False if the figures cannot be the allocator's whole memory. */
static bool take_peak(struct cell *cell, const struct job *job)
{
    cell->peak_rss = (double)job->peak_rss;
    cell->start_rss = (double)job->start_rss;
    if (cell_is_threaded(cell))
        cell->shared_lines = (double)job->shared_lines;
    if (cell->peak_payload < LEAST_PAYLOAD_FOR_RSS_UTIL)
        return true;
    double tolerance = cell_is_threaded(cell) ? THREADED_RSS_TOLERANCE : RSS_TOLERANCE;
    if (cell->peak_rss * tolerance < cell->peak_payload) {
        cell->peak_rss = NAN;
        cell_remark(cell, text_copy("Resident memory grew by less than the payload, and is not "
                                    "given: the heap was resident at start-up, or is shared."));
        return false;
    }
    cell->peak_rss = fmax(cell->peak_rss, cell->peak_payload);
    cell->rss_util = cell->peak_payload / cell->peak_rss;
    return true;
}

bool trial_resident(struct trial *trial, const struct resident_options *options,
                    struct error *error)
{
    struct cell *cell = &trial->cell;
    /* The pass touches every page of the payload. */
    if (cell->status != STATUS_OK || cell->peak_payload > (double)memory_size() / 2)
        return true;
    struct worker_task task = trial_threaded_task(trial, "resident");
    struct outcome outcome;
    if (!resident_log_attach(&task, options, error))
        return false;
    free(cell->huge_pages);
    cell->huge_pages = huge_pages_text(options->huge_pages);
    bool ok = trial_run(trial, &task, &outcome, error);
    if (ok && cell->status == STATUS_OK && outcome.job.peak_rss > 0 &&
        take_peak(cell, &outcome.job))
        resident_log_read(&task, options, cell);
    close(task.data_fd);
    return ok;
}

/* A larger heap may be mostly untouched, and is left to a warm-up replay. */
static uint64_t warm_bytes(const struct cell *cell)
{
    return cell->peak_heap <= MOST_WARM_BYTES ? (uint64_t)cell->peak_heap : 0;
}

/* No clock here resolves less than a nanosecond, and 0 would read as "not measured". */
static double latency_figure(double ns)
{
    return fmax(1, round(ns * 10) / 10);
}

bool trial_latency(struct trial *trial, struct error *error)
{
    struct worker_task task = trial_threaded_task(trial, "latency");
    task.job.cpu = cpu_for(trial, timing_cpu());
    task.job.least_ns = LATENCY_NS;
    if (trial->cell.seconds * 1e9 >= NO_WARM_UP_NS)
        task.job.warm_bytes = warm_bytes(&trial->cell);
    struct outcome outcome;
    struct cell *cell = &trial->cell;
    if (!trial_run(trial, &task, &outcome, error))
        return false;
    if (cell->status == STATUS_OK) {
        cell->p50_ns = latency_figure(outcome.job.p50_ns);
        cell->p99_ns = latency_figure(outcome.job.p99_ns);
        cell->p999_ns = latency_figure(outcome.job.p999_ns);
    }
    return true;
}

struct worker_task trial_timed_task(const struct trial *trial, int cpu)
{
    struct worker_task task = trial_threaded_task(trial, "time");
    task.job.cpu = cpu_for(trial, cpu);
    task.job.warm_bytes = warm_bytes(&trial->cell);
    return task;
}
