#include "details/dump.h"

#include <stdlib.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/number.h"
#include "measure/verdict.h"

/* The same trace, ending early. It borrows everything. */
static struct trace first_ops(const struct trace *trace, size_t count)
{
    struct trace part = *trace;
    part.count = count;
    return part;
}

/* Lowers *last to the last operation that returned, or sets it to SIZE_MAX if mm_init did not. */
static bool check_as_far_as(struct dump *dump, struct worker_task task, size_t *last,
                            struct error *error)
{
    struct outcome outcome;
    task.job.replays = 1;
    if (!worker_run(&task, &outcome, error))
        return false;
    dump->status = judge(&task, &outcome, &dump->detail);
    const struct job *job = &outcome.job;
    bool returned = job->stage == STAGE_VERIFY && job->fault.kind != FAULT_NO_MEMALIGN;
    if (job->stage == STAGE_STARTING || job->stage == STAGE_INIT)
        *last = SIZE_MAX;
    else if (job->op < *last)
        *last = (size_t)job->op + returned;
    return true;
}

static int by_offset(const void *left, const void *right)
{
    const struct dump_record *a = left, *b = right;
    if (a->offset != b->offset)
        return a->offset > b->offset ? 1 : -1;
    return (a->op > b->op) - (a->op < b->op);
}

static struct dump_records take_run(const struct dump *dump, size_t *at, enum dump_kind kind)
{
    struct dump_records run = {dump->records.items + *at, 0};
    for (; *at < dump->records.count && run.items[run.count].kind == kind; ++*at) {
        struct dump_record *record = &run.items[run.count++];
        record->label[sizeof record->label - 1] = '\0';
    }
    return run;
}

static void find_frames(struct dump *dump, size_t first, size_t last)
{
    for (size_t at = 0, op = first; op <= last && at < dump->records.count; op++) {
        struct dump_frame frame = {.op = op, .heap = &dump->records.items[at++]};
        if (frame.heap->kind != DUMP_FRAME || frame.heap->op != op)
            return;
        frame.live = take_run(dump, &at, DUMP_LIVE);
        frame.blocks = take_run(dump, &at, DUMP_BLOCK);
        frame.links = take_run(dump, &at, DUMP_LINK);
        qsort(frame.live.items, frame.live.count, sizeof *frame.live.items, by_offset);
        dump->frames = grow_by_one(dump->frames, dump->count, sizeof *dump->frames);
        dump->frames[dump->count++] = frame;
    }
}

static bool map_records(struct dump *dump, int fd, struct error *error)
{
    struct stat status;
    if (fstat(fd, &status) != 0)
        return fail_errno(error, "cannot read the worker's dump");
    size_t count = (size_t)status.st_size / sizeof(struct dump_record);
    if (count == 0)
        return true;
    void *items =
        mmap(NULL, count * sizeof(struct dump_record), PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
    if (items == MAP_FAILED)
        return fail_errno(error, "cannot read the worker's dump");
    dump->records = (struct dump_records){items, count};
    return true;
}

/* What the check found comes first: a hook that trips over a broken heap is only its symptom. */
static void judge_dump(struct dump *dump, const struct worker_task *task,
                       const struct outcome *outcome)
{
    char *detail = NULL;
    enum status status = judge(task, outcome, &detail);
    if (status != STATUS_OK && outcome->job.stage == STAGE_OWN_CHECK && dump->count > 0) {
        struct dump_frame *frame = &dump->frames[dump->count - 1];
        frame->cut_short = true;
        free(detail);
        detail = text_format("After operation %s, mm_heap_walk or mm_heap_lists %s.",
                             count_text(frame->op).text,
                             status == STATUS_TIMEOUT ? "did not return" : "crashed");
    }
    if (dump->status == STATUS_OK) {
        dump->status = status;
        dump->detail = detail;
    } else {
        free(detail);
    }
}

static bool record_frames(struct dump *dump, struct worker_task task, size_t first,
                          struct error *error)
{
    task.job.argument = first;
    if ((task.data_fd = memfd_create("dump", MFD_CLOEXEC)) < 0)
        return fail_errno(error, "cannot make shared memory for a dump");
    struct outcome outcome;
    bool ok = worker_run(&task, &outcome, error) && map_records(dump, task.data_fd, error);
    close(task.data_fd);
    if (ok) {
        find_frames(dump, first, task.trace->count);
        judge_dump(dump, &task, &outcome);
    }
    return ok;
}

static struct worker_task timed_order(const struct allocator *allocator, const struct trace *trace,
                                      const char *pass, double timeout)
{
    struct worker_task task = task_for(allocator, trace, pass);
    task_set_timeout(&task, timeout);
    return task;
}

bool dump_take(struct dump *dump, const struct allocator *allocator, const struct trace *trace,
               size_t first, size_t last, double timeout, struct error *error)
{
    *dump = (struct dump){.status = allocator->status};
    if (allocator->kind == ALLOCATOR_SYSTEM)
        return fail(error,
                    "%s keeps its own heap, which heapmark cannot see into: dump takes a "
                    "built-in allocator or a .c file",
                    allocator->name);
    if (allocator->status != STATUS_OK) {
        dump->detail = text_copy(allocator->detail);
        return true;
    }
    struct trace part = first_ops(trace, last);
    if (!check_as_far_as(dump, timed_order(allocator, &part, "check", timeout), &last, error))
        return false;
    if (last == SIZE_MAX)
        return true;
    part = first_ops(trace, last);
    return record_frames(dump, timed_order(allocator, &part, "dump", timeout),
                         first < last ? first : last, error);
}

void dump_free(struct dump *dump)
{
    if (dump->records.items)
        munmap(dump->records.items, dump->records.count * sizeof *dump->records.items);
    free(dump->frames);
    free(dump->detail);
    *dump = (struct dump){0};
}
