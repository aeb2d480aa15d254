#include "measure/verdict.h"

#include <inttypes.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "base/number.h"

#define COUNT(number) count_text(number).text

char *describe_op(const struct op *op)
{
    switch (op->kind) {
    case OP_MALLOC:
        return text_format("malloc(%" PRIu64 ")", op->size);
    case OP_CALLOC:
        return text_format("calloc(1, %" PRIu64 ")", op->size);
    case OP_MEMALIGN:
        return text_format("memalign(%" PRIu64 ", %" PRIu64 ")", UINT64_C(1) << op->align_log2,
                           op->size);
    case OP_REALLOC:
        return text_format("realloc to %" PRIu64 " bytes", op->size);
    case OP_REALLOC_NULL:
        return text_format("realloc(NULL, %" PRIu64 ")", op->size);
    case OP_REALLOC_ZERO:
        return text_copy("realloc to 0 bytes");
    case OP_FREE_NULL:
        return text_copy("free(NULL)");
    default:
        return text_format("free of a block of %" PRIu64 " bytes", op->size);
    }
}

/* How the sentence opens. */
static char *describe_moment(const struct worker_task *task, const struct job *job)
{
    if (job->stage == STAGE_STARTING)
        return text_copy("Before the first operation");
    if (task->job.thread_count && (job->stage == STAGE_UNWATCHED || !job->fault.kind))
        return text_format("In the %s pass on %s threads", task->job.pass,
                           COUNT(task->job.thread_count));
    if (job->stage == STAGE_UNWATCHED)
        return text_format("In the %s pass", task->job.pass);
    const char *again = job->replay > 1 && !task->job.thread_count ? " of a second replay" : "";
    if (job->stage == STAGE_INIT)
        return text_format("At the start%s", again);
    if (job->op >= task->trace->count)
        return text_format("At the end%s", again);
    char *call = describe_op(&task->trace->ops[job->op]);
    char *moment = text_format("%s operation %s%s, %s",
                               job->stage == STAGE_OWN_CHECK ? "In the heap checker after" : "At",
                               COUNT(job->op + 1), again, call);
    free(call);
    return moment;
}

/* Addresses outside the simulated heap change from run to run, and are left out. */
static char *describe_place(const struct job *job, uint64_t address)
{
    if (!job->heap_start || address - job->heap_start > job->heap_limit)
        return text_copy("");
    return text_format(" at heap offset %s", COUNT(address - job->heap_start));
}

static char *describe_other(const struct worker_task *task, const struct job *job)
{
    uint64_t index = job->fault.other_op;
    if (index >= task->trace->count)
        return text_copy("another block");
    char *place = describe_place(job, job->fault.other_address);
    char *text = text_format("the live block of %s bytes%s from operation %s",
                             COUNT(task->trace->ops[index].size), place, COUNT(index + 1));
    free(place);
    return text;
}

static char *describe_no_memory(const struct job *job)
{
    if (job->thread_count)
        return text_copy("the allocator returned NULL");
    if (!job->heap_start)
        return text_format("the allocator returned NULL with %s bytes live",
                           COUNT(job->live_payload));
    return text_format("the heap could not grow: it has %s bytes, %s of them live, and the limit "
                       "is %s",
                       COUNT(job->heap_size), COUNT(job->live_payload), COUNT(job->heap_limit));
}

static char *describe_fault(const struct job *job, const char *place, const char *other)
{
    const struct fault *fault = &job->fault;
    switch (fault->kind) {
    case FAULT_INIT:
        return text_copy("mm_init failed");
    case FAULT_NULL:
        return text_copy("the allocator returned NULL although the heap could still grow");
    case FAULT_NO_MEMORY:
        return describe_no_memory(job);
    case FAULT_SPENT:
        return text_copy("the allocator returned NULL when the trace was replayed again: it does "
                         "not get all its memory back");
    case FAULT_MISALIGNED:
        return text_format("the block%s is misaligned: its address is no multiple of %" PRIu64,
                           place, fault->value);
    case FAULT_OUTSIDE_HEAP:
        if (fault->other_op != NO_OP)
            return text_format("the heap has shrunk, leaving %s outside it", other);
        return text_format("the block%s reaches outside the heap, which has %s bytes", place,
                           COUNT(job->heap_size));
    case FAULT_OVERLAP:
        return text_format("the block%s overlaps %s", place, other);
    case FAULT_DAMAGED:
        return text_format("a payload has changed while live: byte %s of %s", COUNT(fault->value),
                           other);
    case FAULT_REALLOC_LOST:
        return text_format("realloc lost data: byte %s of the block was not kept",
                           COUNT(fault->value));
    case FAULT_NOT_ZEROED:
        return text_format("calloc's block is not zeroed at byte %s", COUNT(fault->value));
    case FAULT_CHECKER:
        return text_format("the allocator's own heap checker objects: %s", fault->text);
    case FAULT_NO_MEMALIGN:
        return *fault->text ? text_format("the allocator does not define %s", fault->text)
                            : text_copy("the allocator has no aligned allocation");
    case FAULT_NOT_LOADED:
        return text_format("the library did not take over malloc: %s", fault->text);
    case FAULT_HARNESS:
        return text_format("the worker gave up: %s", fault->text);
    default:
        return text_copy("the allocator wrote over the worker's own memory");
    }
}

static char *describe_signal(const struct job *job, int signal)
{
    if (signal == SIGABRT)
        return text_copy("the allocator crashed: it called abort, as a failed assert does");
    return text_format("the allocator crashed with signal %d (%s)%s", signal, strsignal(signal),
                       job->refused_bytes ? ", after mem_sbrk had failed" : "");
}

static char *describe_ending(const struct worker_task *task, const struct outcome *outcome)
{
    const struct job *job = &outcome->job;
    if (outcome->not_its_fault)
        return text_format("this machine could not run it: %s", outcome->not_its_fault);
    if (outcome->ending == ENDING_SIGNAL)
        return describe_signal(job, outcome->code);
    if (outcome->ending == ENDING_EXIT)
        return text_format("the allocator called exit(%d)%s", outcome->code,
                           job->refused_bytes ? ", after mem_sbrk had failed" : "");
    if (outcome->ending == ENDING_STALL)
        return text_format("the allocator hangs: the call had not returned after %.2g s",
                           task->stall);
    if (outcome->ending == ENDING_TIMEOUT)
        return text_format("the replay had run for over %g s (--timeout allows more)",
                           task->timeout);
    char *place = describe_place(job, job->fault.address), *other = describe_other(task, job);
    char *text = describe_fault(job, place, other);
    free(place);
    free(other);
    return text;
}

static enum status status_of(const struct outcome *outcome)
{
    if (outcome->not_its_fault || outcome->job.fault.kind == FAULT_HARNESS)
        return STATUS_UNSUPPORTED;
    if (outcome->ending == ENDING_SIGNAL || outcome->ending == ENDING_EXIT)
        return STATUS_CRASH;
    if (outcome->ending == ENDING_TIMEOUT || outcome->ending == ENDING_STALL)
        return STATUS_TIMEOUT;
    uint32_t kind = outcome->job.fault.kind;
    if (kind == FAULT_NO_MEMORY || kind == FAULT_SPENT ||
        (kind == FAULT_INIT && outcome->job.refused_bytes))
        return STATUS_OUT_OF_MEMORY;
    return kind == FAULT_NO_MEMALIGN ? STATUS_UNSUPPORTED : STATUS_INVALID;
}

/* Threads run only after the check has been passed in one. */
static bool points_to_threads(const struct worker_task *task, const struct outcome *outcome)
{
    return task->job.thread_count && outcome->job.stage != STAGE_STARTING &&
           (status_is_fault(status_of(outcome)) || outcome->ending == ENDING_STALL);
}

enum status judge(const struct worker_task *task, const struct outcome *outcome, char **detail)
{
    if (outcome->ending == ENDING_FINISHED)
        return STATUS_OK;
    char *moment = describe_moment(task, &outcome->job), *what = describe_ending(task, outcome);
    *detail = text_format(
        "%s, %s.%s", moment, what,
        points_to_threads(task, outcome)
            ? " It passes the check in one thread (--serial), so it is probably not thread-safe."
            : "");
    free(moment);
    free(what);
    return status_of(outcome);
}

char *describe_stray_writes(const struct job *job)
{
    return text_format("It writes outside the heap, up to %s bytes away; the lab's driver does not "
                       "notice, and util does not count it.",
                       COUNT(job->stray_bytes));
}

enum status judge_beforehand(const struct allocator *allocator, const struct trace *trace,
                             char **detail)
{
    if (allocator->status != STATUS_OK) {
        *detail = text_copy(allocator->detail);
        return allocator->status;
    }
    if (trace->peak_payload <= allocator->heap_limit)
        return STATUS_OK;
    *detail = text_format("The workload needs %s bytes at once, and the heap limit is %s "
                          "(--max-heap raises it).",
                          COUNT(trace->peak_payload), COUNT(allocator->heap_limit));
    return STATUS_OUT_OF_MEMORY;
}
