#include "measure/launch.h"

#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/loadable_path.h"
#include "base/process.h"
#include "measure/machine_limits.h"

#define LONGEST_TICK 0.25
#define LEAST_STALL 2.0
#define BYTES_A_SECOND 2e8 /* that even a slow machine can fault in and copy */
#define LAST_WORDS_SECONDS 1.0

/* The two windows of a replay with threads. */
enum {
    WIDE_OPS = 1 << 18,
    WIDE_LEAST_BYTES = 256 << 20,
    NARROW_OPS = 1 << 13,
    NARROW_SHARE = 16, /* of the peak payload */
    NARROW_LEAST_BYTES = 64 << 10
};

void task_set_timeout(struct worker_task *task, double seconds)
{
    task->timeout = seconds;
    task->stall = fmin(seconds, fmax(LEAST_STALL, seconds / 30) +
                                    (double)task->trace->peak_payload / BYTES_A_SECOND);
}

struct worker_task task_for(const struct allocator *allocator, const struct trace *trace,
                            const char *pass)
{
    struct worker_task task = {
        .allocator = allocator,
        .trace = trace,
        .job = {.magic = JOB_MAGIC,
                .op_count = trace->count,
                .slot_count = trace->slots,
                .alignment = allocator->alignment,
                .heap_limit = allocator->heap_limit,
                /* The timed pass reuses its heap, so code that we don't know is checked so too. */
                .replays = allocator->kind == ALLOCATOR_SOURCE ? 2 : 1,
                .low_heap = allocator->low_heap,
                .cpu = -1,
                .preloaded = allocator->kind == ALLOCATOR_SYSTEM && allocator->path},
        .data_fd = FD_NULL,
        .output_fd = FD_NULL,
    };
    snprintf(task.job.pass, sizeof task.job.pass, "%s", pass);
    task_set_timeout(&task, DEFAULT_TIMEOUT);
    return task;
}

bool can_replay_threads(const struct allocator *allocator, const struct trace *trace)
{
    return allocator->kind == ALLOCATOR_SYSTEM && trace->thread_count > 1;
}

/* In a wide window threads seldom wait, which suits timing and brings out races. But a producer
 * then runs far ahead of its consumer, so memory is measured in a narrow one. */
void task_use_threads(struct worker_task *task)
{
    bool narrow = text_equal(task->job.pass, "resident");
    uint64_t bytes = task->trace->peak_payload / (narrow ? NARROW_SHARE : 1);
    uint64_t least = narrow ? NARROW_LEAST_BYTES : WIDE_LEAST_BYTES;
    task->job.thread_count = task->trace->thread_count;
    task->job.threads_at_once = task->trace->threads_at_once;
    task->job.window_ops = narrow ? NARROW_OPS : WIDE_OPS;
    task->job.window_bytes = bytes > least ? bytes : least;
}

static int by_end(const void *first, const void *second, void *threads)
{
    const struct trace_thread *all = threads;
    size_t a = all[*(const uint32_t *)first].end_op, b = all[*(const uint32_t *)second].end_op;
    return (a > b) - (a < b);
}

static bool write_job(int fd, const struct worker_task *task)
{
    size_t count = (size_t)task->job.thread_count;
    struct job_thread *threads = allocate(count, sizeof *threads);
    uint32_t *order = allocate(count, sizeof *order);
    for (uint32_t i = 0; i < count; i++)
        order[i] = i;
    qsort_r(order, count, sizeof *order, by_end, task->trace->threads);
    for (size_t i = 0; i < count; i++) {
        const struct trace_thread *thread = &task->trace->threads[i];
        threads[i] = (struct job_thread){(uint32_t)thread->first_op, (uint32_t)thread->end_op,
                                         (uint32_t)thread->op_count, thread->exits, order[i]};
    }
    bool ok = write(fd, &task->job, sizeof task->job) == sizeof task->job &&
              write(fd, threads, count * sizeof *threads) == (ssize_t)(count * sizeof *threads);
    free(order);
    free(threads);
    return ok;
}

static bool start(const struct worker_task *task, int job_fd, struct process *process,
                  struct error *error)
{
    int library = FD_NULL;
    char *preload = NULL;
    if (task->job.preloaded && !(preload = loadable_path(task->allocator->path, error)))
        return false;
    if (preload && (library = open(preload, O_RDONLY | O_CLOEXEC)) < 0) {
        error_set_errno(error, "%s", task->allocator->path);
        free(preload);
        return false;
    }
    struct strings argv = {0}, setenv = {0};
    strings_add_all(&argv, task->wrapper);
    strings_add_format(&argv, "%s%s", task->allocator->worker,
                       task->job.thread_count ? THREADS_SUFFIX : "");
    strings_add_all(&setenv, task->setenv);
    strings_add_all(&setenv, &task->allocator->settings);
    strings_add_format(&setenv, "LD_PRELOAD%s%s", preload ? "=" : "", preload ? preload : "");
    free(preload);
    struct launch launch = {
        .argv = argv.items,
        .setenv = &setenv,
        .fds = {FD_NULL, task->output_fd, task->output_fd, [JOB_FD] = job_fd,
                [OPS_FD] = task->trace->fd, [DATA_FD] = task->data_fd, [LIBRARY_FD] = library},
        .fd_count = LIBRARY_FD + 1,
        .own_group = true,
        .confinement = task->wrapper ? CONFINE_TOOL : CONFINE_WORKER,
        /* A huge page would put 2 MiB into resident memory for one byte touched. */
        .no_huge_pages = text_equal(task->job.pass, "resident") && !task->huge_pages,
    };
    bool ok = process_start(process, &launch, error);
    if (library != FD_NULL)
        close(library);
    strings_free(&argv);
    strings_free(&setenv);
    return ok;
}

/* SIGALRM comes first, so that a worker can say where it was. */
static void stop(struct process *process)
{
    kill(process->pid, SIGALRM);
    if (!process_wait(process, LAST_WORDS_SECONDS))
        process_kill(process);
}

static bool wants_to_run(pid_t pid)
{
    char path[32], text[128] = {0};
    snprintf(path, sizeof path, "/proc/%ld/stat", (long)pid);
    int fd = open(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0)
        return false;
    const char *name_end = read(fd, text, sizeof text - 1) > 0 ? strrchr(text, ')') : NULL;
    close(fd);
    return name_end && text_starts_with(name_end, ") R");
}

/* How much of a tick counts against a worker: the CPU time that it got, or all of it if it slept.
 * So neither a busy machine nor Ctrl-Z turns into timeouts. */
static double charge(pid_t pid, bool threaded, double tick, double *cpu_before)
{
    clockid_t clock;
    struct timespec used;
    if (clock_getcpuclockid(pid, &clock) != 0 || clock_gettime(clock, &used) != 0)
        return tick;
    double cpu = (double)used.tv_sec + (double)used.tv_nsec / 1e9, spent = cpu - *cpu_before;
    *cpu_before = cpu;
    /* The main thread may sleep while others work. */
    return wants_to_run(pid) || (threaded && spent > tick / 16) ? fmin(tick, spent) : tick;
}

static enum ending ending_of(const struct running_worker *worker)
{
    if (worker->job->fault.kind != FAULT_NONE)
        return ENDING_FAULT;
    if (WIFSIGNALED(worker->process.status))
        return ENDING_SIGNAL;
    return worker->job->stage == STAGE_DONE ? ENDING_FINISHED : ENDING_EXIT;
}

/* After each tick. Stops a worker that has passed a limit, and returns false. */
static bool within_limits(struct running_worker *worker, double tick)
{
    const struct job *job = worker->job;
    const struct worker_task *task = worker->task;
    bool calling =
        job->stage == STAGE_CALL || job->stage == STAGE_INIT || job->stage == STAGE_OWN_CHECK;
    bool same_replay = job->replay == worker->replay;
    double spent = charge(worker->process.pid, task->job.thread_count > 0, tick, &worker->cpu);
    worker->in_call = calling && job->op == worker->op && same_replay ? worker->in_call + spent : 0;
    worker->in_replay = same_replay ? worker->in_replay + spent : spent;
    worker->op = job->op;
    worker->replay = job->replay;
    if (worker->in_call < task->stall && worker->in_replay <= task->timeout)
        return true;
    stop(&worker->process);
    /* When the two limits are one, a call that filled most of the replay is still a hang. */
    worker->ending = worker->in_call >= task->stall / 2 ? ENDING_STALL : ENDING_TIMEOUT;
    return false;
}

bool worker_watch(struct running_worker *worker, int fd)
{
    double tick = fmin(LONGEST_TICK, worker->task->stall / 4);
    do {
        struct pollfd input = {.fd = fd, .events = POLLIN};
        if (fd != FD_NULL && poll(&input, 1, (int)ceil(tick * 1000)) > 0)
            return true;
        if (process_wait(&worker->process, fd == FD_NULL ? tick : 0)) {
            worker->ending = ending_of(worker);
            break;
        }
    } while (within_limits(worker, tick));
    worker->ended = true;
    return false;
}

bool worker_start(struct running_worker *worker, const struct worker_task *task,
                  struct error *error)
{
    int fd = memfd_create("job", MFD_CLOEXEC | MFD_ALLOW_SEALING);
    struct job *job = MAP_FAILED;
    /* If a worker could shorten it, our next look would be a SIGBUS. */
    if (fd >= 0 && write_job(fd, task) && fcntl(fd, F_ADD_SEALS, F_SEAL_SHRINK) == 0)
        job = mmap(NULL, sizeof *job, PROT_READ, MAP_SHARED, fd, 0);
    *worker =
        (struct running_worker){.task = task, .job = job, .began = clock_seconds(), .op = NO_OP};
    bool ok = job != MAP_FAILED ? start(task, fd, &worker->process, error)
                                : fail_errno(error, "cannot make shared memory for a worker");
    if (!ok && job != MAP_FAILED)
        munmap(job, sizeof *job);
    if (fd >= 0)
        close(fd);
    return ok;
}

/* A tool that wraps a worker has limits and statuses of its own, which its caller explains. */
static const char *cause_outside(const struct running_worker *worker, const struct outcome *outcome)
{
    const struct worker_task *task = worker->task;
    bool failed = outcome->ending == ENDING_FAULT || outcome->ending == ENDING_SIGNAL ||
                  outcome->ending == ENDING_EXIT;
    return failed && !task->wrapper ? machine_stopped_worker(task->allocator->kind, &task->job,
                                                             &outcome->job, worker->process.status)
                                    : NULL;
}

bool worker_finish(struct running_worker *worker, struct outcome *outcome, struct error *error)
{
    if (!worker->ended) {
        process_kill(&worker->process);
        worker->ending = ENDING_FINISHED;
    }
    int status = worker->process.status;
    *outcome =
        (struct outcome){.ending = worker->ending,
                         .code = WIFSIGNALED(status) ? WTERMSIG(status) : WEXITSTATUS(status),
                         .job = *worker->job,
                         .wall_seconds = clock_seconds() - worker->began};
    munmap(worker->job, sizeof *worker->job);
    if (worker->task->job.thread_count && outcome->ending == ENDING_FAULT)
        outcome->job.op = outcome->job.fault_op;
    outcome->job.fault.text[sizeof outcome->job.fault.text - 1] = '\0';
    outcome->not_its_fault = cause_outside(worker, outcome);
    /* Code that needs a sandbox could feign these, and so end the run for everybody. */
    if (sandbox_is_on())
        return true;
    const char *name = worker->task->allocator->name;
    if (outcome->job.fault.kind == FAULT_HARNESS)
        return fail(error, "%s: %s", name, outcome->job.fault.text);
    return !outcome->not_its_fault ||
           fail(error, "this machine could not run %s: %s", name, outcome->not_its_fault);
}

bool worker_run(const struct worker_task *task, struct outcome *outcome, struct error *error)
{
    struct running_worker worker;
    if (!worker_start(&worker, task, error))
        return false;
    worker_watch(&worker, FD_NULL);
    return worker_finish(&worker, outcome, error);
}
