#include "measure/diagnose/diagnosis.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/process.h"
#include "measure/verdict.h"

enum {
    LAST_WORDS_BYTES = 600,
    MOST_STEPS_BACK = 24,
    MOST_OUTPUT = 64 << 20 /* an allocator that hangs may print for ever */
};

struct order suspect_order(const struct suspect *suspect, const struct trace *trace)
{
    struct order order = order_for(suspect->allocator, trace, "check");
    order_set_timeout(&order, suspect->timeout);
    order.job.replays = suspect->allocator->kind == ALLOCATOR_SYSTEM ? 1 : 2;
    order.job.inquiry.check_heap = suspect->check_heap;
    return order;
}

bool same_failure(const struct outcome *a, const struct outcome *b)
{
    return a->ending == b->ending && a->job.fault.kind == b->job.fault.kind &&
           a->job.replay == b->job.replay &&
           (a->job.stage == STAGE_OWN_CHECK) == (b->job.stage == STAGE_OWN_CHECK) &&
           (a->code == b->code || (a->ending != ENDING_SIGNAL && a->ending != ENDING_EXIT));
}

/* A file in memory that cannot grow beyond MOST_OUTPUT. */
static int bounded_file(void)
{
    int fd = memfd_create("output", MFD_CLOEXEC | MFD_ALLOW_SEALING);
    if (fd >= 0 && (ftruncate(fd, MOST_OUTPUT) != 0 || fcntl(fd, F_ADD_SEALS, F_SEAL_GROW) != 0)) {
        close(fd);
        return FD_NULL;
    }
    return fd < 0 ? FD_NULL : fd;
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

/* Runs an order, and keeps its backtrace. */
static bool run_traced(struct order order, struct outcome *outcome, struct backtrace *backtrace,
                       struct error *error)
{
    order.job.inquiry.backtrace = true;
    order.data_fd = memfd_create("frames", MFD_CLOEXEC);
    if (order.data_fd < 0)
        return fail_errno(error, "cannot make shared memory for a worker");
    bool ok = worker_run(&order, outcome, error);
    if (ok)
        *backtrace = backtrace_read(order.data_fd, order.allocator->worker);
    close(order.data_fd);
    return ok;
}

bool diagnosis_begin(struct diagnosis *diagnosis, const struct suspect *suspect,
                     const struct trace *trace, struct error *error)
{
    *diagnosis = (struct diagnosis){.order = suspect_order(suspect, trace), .noticed_op = NO_OP};
    diagnosis->status = judge_beforehand(suspect->allocator, trace, &diagnosis->sentence);
    if (diagnosis->status != STATUS_OK)
        return true;
    struct order order = diagnosis->order;
    order.output_fd = bounded_file();
    bool ok = run_traced(order, &diagnosis->outcome, &diagnosis->backtrace, error);
    if (ok) {
        diagnosis->replayed = true;
        diagnosis->status = judge(&order, &diagnosis->outcome, &diagnosis->sentence);
        if (diagnosis->status == STATUS_OK && diagnosis->outcome.job.stray_bytes)
            diagnosis->sentence = describe_stray_writes(&diagnosis->outcome.job);
    }
    if (order.output_fd != FD_NULL) {
        diagnosis->last_words = read_last_words(order.output_fd);
        close(order.output_fd);
    }
    return ok;
}

/* Looks at the damaged byte after every operation. */
static struct order watching_order(const struct diagnosis *diagnosis, const struct job *noticed)
{
    struct order order = diagnosis->order;
    order.job.inquiry.watching = true;
    order.job.inquiry.replay = noticed->replay;
    order.job.inquiry.watch_op = noticed->fault.other_op;
    order.job.inquiry.watch_byte = noticed->fault.value;
    return order;
}

/* Verifies every live block just before the operation at which `job` failed. */
static struct order audit_order(const struct diagnosis *diagnosis, const struct job *job)
{
    struct order order = diagnosis->order;
    order.job.replays = order.job.inquiry.replay = job->replay;
    order.job.inquiry.stop = STOP_FOR_AUDIT;
    order.job.inquiry.stop_op = job->op;
    return order;
}

/* The damage that was noticed first need not have been done first. So from the operation that did
 * it, go back for as long as some other block is already damaged. */
static bool find_first_damage(struct diagnosis *diagnosis, struct error *error)
{
    struct outcome noticed = diagnosis->outcome, caught;
    for (int step = 0; step < MOST_STEPS_BACK; step++) {
        struct order order = watching_order(diagnosis, &noticed.job);
        if (!worker_run(&order, &caught, error))
            return false;
        if (!same_failure(&caught, &noticed) || caught.job.op >= noticed.job.op)
            break; /* it does not repeat itself */
        if (step == 0)
            diagnosis->noticed_op = noticed.job.op;
        diagnosis->outcome = caught;
        order = audit_order(diagnosis, &caught.job);
        if (!worker_run(&order, &noticed, error))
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
    struct order order = watching_order(diagnosis, &caught->job);
    free(diagnosis->sentence);
    judge(&order, caught, &diagnosis->sentence);

    order.job.inquiry.stop = STOP_AT_WRITE;
    order.job.inquiry.stop_op = caught->job.op;
    backtrace_free(&diagnosis->backtrace);
    struct outcome trapped;
    if (!run_traced(order, &trapped, &diagnosis->backtrace, error))
        return false;
    if (!same_failure(&trapped, caught))
        backtrace_free(&diagnosis->backtrace);
    return true;
}

static bool fails_with_fill(const struct diagnosis *diagnosis, enum heap_fill fill,
                            uint32_t replays, bool *fails, struct error *error)
{
    struct order order = diagnosis->order;
    order.job.replays = replays;
    order.job.inquiry.heap_fill = fill;
    order.job.inquiry.fill_bytes = diagnosis->outcome.job.peak_heap;
    struct outcome outcome;
    if (!worker_run(&order, &outcome, error))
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
