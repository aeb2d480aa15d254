#include "diagnose/diagnosis.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/process.h"
#include "measure/remarks.h"
#include "measure/verdict.h"

enum {
    LAST_WORDS_BYTES = 600,
    MOST_STEPS_BACK = 24,
    MOST_OUTPUT = 64 << 20 /* an allocator that hangs may print for ever */
};

struct worker_task suspect_order(const struct suspect *suspect, const struct trace *trace)
{
    struct worker_task task = task_for(suspect->allocator, trace, "check");
    task_set_timeout(&task, suspect->timeout);
    task.job.replays = suspect->allocator->kind == ALLOCATOR_SYSTEM ? 1 : 2;
    task.job.debug.check_heap = suspect->check_heap;
    return task;
}

bool same_failure(const struct outcome *a, const struct outcome *b)
{
    return a->ending == b->ending && a->job.fault.kind == b->job.fault.kind &&
           a->job.replay == b->job.replay &&
           (a->job.stage == STAGE_OWN_CHECK) == (b->job.stage == STAGE_OWN_CHECK) &&
           (a->code == b->code || (a->ending != ENDING_SIGNAL && a->ending != ENDING_EXIT));
}

/* The last whole lines. If the file filled up, the true last lines are lost, and none are given. */
static char *read_last_words(int fd)
{
    char text[LAST_WORDS_BYTES + 1] = {0};
    off_t end = lseek(fd, 0, SEEK_CUR), start = end > LAST_WORDS_BYTES ? end - LAST_WORDS_BYTES : 0;
    if (end <= 0 || end > MOST_OUTPUT - MOST_OUTPUT / 64 ||
        pread(fd, text, (size_t)(end - start), start) <= 0)
        return NULL;
    char *newline = start > 0 ? strchr(text, '\n') : NULL;
    char *words = text_trim(newline ? newline : text);
    return *words ? text_copy(words) : NULL;
}

/* Runs a task, and keeps its backtrace. */
static bool run_traced(struct worker_task task, struct outcome *outcome,
                       struct backtrace *backtrace, struct error *error)
{
    task.job.debug.backtrace = true;
    task.data_fd = memfd_create("frames", MFD_CLOEXEC);
    if (task.data_fd < 0)
        return fail_errno(error, "cannot make shared memory for a worker");
    bool ok = worker_run(&task, outcome, error);
    if (ok)
        *backtrace = backtrace_read(task.data_fd, task.allocator->worker);
    close(task.data_fd);
    return ok;
}

bool diagnosis_begin(struct diagnosis *diagnosis, const struct suspect *suspect,
                     const struct trace *trace, struct error *error)
{
    *diagnosis = (struct diagnosis){.task = suspect_order(suspect, trace), .noticed_op = NO_OP};
    diagnosis->status = judge_beforehand(suspect->allocator, trace, &diagnosis->sentence);
    if (diagnosis->status != STATUS_OK)
        return true;
    struct worker_task task = diagnosis->task;
    task.output_fd = output_file_open(MOST_OUTPUT);
    bool ok = run_traced(task, &diagnosis->outcome, &diagnosis->backtrace, error);
    if (ok) {
        diagnosis->replayed = true;
        diagnosis->status = judge(&task, &diagnosis->outcome, &diagnosis->sentence);
        if (diagnosis->status == STATUS_OK)
            diagnosis->sentence = describe_remarks(&diagnosis->outcome.job);
    }
    if (task.output_fd != FD_NULL)
        diagnosis->last_words = read_last_words(task.output_fd);
    diagnosis->printed = output_file_close(task.output_fd);
    return ok;
}

bool diagnosis_try_threads(struct diagnosis *diagnosis, const struct suspect *suspect,
                           struct error *error)
{
    struct worker_task task = diagnosis->task;
    struct outcome outcome;
    if (diagnosis->status != STATUS_OK || suspect->serial ||
        !can_replay_threads(task.allocator, task.trace))
        return true;
    task_use_threads(&task);
    if (!worker_run(&task, &outcome, error))
        return false;
    diagnosis->status = judge(&task, &outcome, &diagnosis->sentence);
    diagnosis->replayed = diagnosis->status == STATUS_OK;
    return true;
}

bool replay_aloud(const struct suspect *suspect, const struct trace *trace, int output_fd,
                  struct error *error)
{
    struct worker_task task = suspect_order(suspect, trace);
    struct outcome outcome;
    task.job.replays = 1;
    task.job.debug.backtrace = true; /* which also keeps output from being lost in a crash */
    task.output_fd = output_fd;
    return worker_run(&task, &outcome, error);
}

/* Looks at the damaged byte after every operation. */
static struct worker_task watching_order(const struct diagnosis *diagnosis,
                                         const struct job *noticed)
{
    struct worker_task task = diagnosis->task;
    task.job.debug.watching = true;
    task.job.debug.replay = noticed->replay;
    task.job.debug.watch_op = noticed->fault.other_op;
    task.job.debug.watch_byte = noticed->fault.value;
    return task;
}

/* Verifies every live block just before the operation at which `job` failed. */
static struct worker_task audit_order(const struct diagnosis *diagnosis, const struct job *job)
{
    struct worker_task task = diagnosis->task;
    task.job.replays = task.job.debug.replay = job->replay;
    task.job.debug.stop = STOP_FOR_AUDIT;
    task.job.debug.stop_op = job->op;
    return task;
}

/* The damage that was noticed first need not have been done first. So from the operation that did
 * it, go back for as long as some other block is already damaged. */
static bool find_first_damage(struct diagnosis *diagnosis, struct error *error)
{
    struct outcome noticed = diagnosis->outcome, caught;
    for (int step = 0; step < MOST_STEPS_BACK; step++) {
        struct worker_task task = watching_order(diagnosis, &noticed.job);
        if (!worker_run(&task, &caught, error))
            return false;
        if (!same_failure(&caught, &noticed) || caught.job.op >= noticed.job.op)
            break; /* it does not repeat itself */
        if (step == 0)
            diagnosis->noticed_op = noticed.job.op;
        diagnosis->outcome = caught;
        task = audit_order(diagnosis, &caught.job);
        if (!worker_run(&task, &noticed, error))
            return false;
        if (!same_failure(&noticed, &caught))
            break;
    }
    return true;
}

/* First the operation, and then the line. */
static bool find_damage(struct diagnosis *diagnosis, struct error *error)
{
    if (!find_first_damage(diagnosis, error))
        return false;
    if (diagnosis->noticed_op == NO_OP)
        return true; /* all that we know is who noticed */
    const struct outcome *caught = &diagnosis->outcome;
    struct worker_task task = watching_order(diagnosis, &caught->job);
    free(diagnosis->sentence);
    judge(&task, caught, &diagnosis->sentence);

    task.job.debug.stop = STOP_AT_WRITE;
    task.job.debug.stop_op = caught->job.op;
    backtrace_free(&diagnosis->backtrace);
    struct outcome trapped;
    if (!run_traced(task, &trapped, &diagnosis->backtrace, error))
        return false;
    if (!same_failure(&trapped, caught))
        backtrace_free(&diagnosis->backtrace);
    return true;
}

static bool fails_with_fill(const struct diagnosis *diagnosis, enum heap_fill fill,
                            uint32_t replays, bool *fails, struct error *error)
{
    struct worker_task task = diagnosis->task;
    task.job.replays = replays;
    task.job.debug.heap_fill = fill;
    task.job.debug.fill_bytes = diagnosis->outcome.job.peak_heap;
    struct outcome outcome;
    if (!worker_run(&task, &outcome, error))
        return false;
    *fails = outcome.ending != ENDING_FINISHED;
    return true;
}

/* Two things outlive the first replay: the globals and the heap's bytes. Try each by itself. */
static bool find_relapse(struct diagnosis *diagnosis, struct error *error)
{
    bool globals, junk = false;
    if (!fails_with_fill(diagnosis, FILL_ZEROS, 2, &globals, error) ||
        (!globals && !fails_with_fill(diagnosis, FILL_JUNK, 1, &junk, error)))
        return false;
    diagnosis->relapse = globals ? RELAPSE_GLOBALS
                         : junk  ? RELAPSE_TRUSTS_ZEROS
                                 : RELAPSE_GLOBALS_AND_HEAP;
    return true;
}

bool diagnosis_deepen(struct diagnosis *diagnosis, struct error *error)
{
    const struct job *job = &diagnosis->outcome.job;
    if (!diagnosis->replayed || diagnosis->status == STATUS_OK)
        return true;
    if (job->fault.kind == FAULT_DAMAGED && !find_damage(diagnosis, error))
        return false;
    return job->replay < 2 || diagnosis->outcome.ending == ENDING_TIMEOUT ||
           find_relapse(diagnosis, error);
}

void diagnosis_free(struct diagnosis *diagnosis)
{
    free(diagnosis->sentence);
    free(diagnosis->last_words);
    backtrace_free(&diagnosis->backtrace);
    *diagnosis = (struct diagnosis){0};
}
