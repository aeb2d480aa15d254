#include "worker/inquiry.h"

#include <signal.h>
#include <string.h>

#include "worker/backtrace.h"
#include "worker/lab/dialect.h"
#include "worker/lab/heap.h"
#include "worker/subject.h"
#include "worker/write_trap.h"

enum {
    JUNK = 0xa5
};

static unsigned char *watched;
static unsigned char watched_value;

void inquiry_begin(void)
{
    const struct inquiry *inquiry = &worker.job->inquiry;
    if (inquiry->check_heap && !(SUBJECT_SIMULATED && dialect_has_checker()))
        worker_refuse(FAULT_HARNESS, "it has no heap checker to call",
                      ", such as mm_checkheap or mm_check");
    if (inquiry->backtrace)
        backtrace_on_failure();
}

void inquiry_before_replay(void)
{
    const struct inquiry *inquiry = &worker.job->inquiry;
    if (SUBJECT_SIMULATED && inquiry->heap_fill != FILL_AS_LEFT)
        memset(simulated_heap.start, inquiry->heap_fill == FILL_JUNK ? JUNK : 0,
               inquiry->fill_bytes < simulated_heap.limit ? (size_t)inquiry->fill_bytes
                                                          : simulated_heap.limit);
    if (inquiry->stop == STOP_FOR_DEBUGGER && inquiry->stop_op == NO_OP &&
        inquiry->replay == worker.job->replay + 1)
        raise(SIGTRAP);
}

uint64_t inquiry_replay_end(void)
{
    const struct inquiry *inquiry = &worker.job->inquiry;
    bool cut = inquiry->stop == STOP_FOR_AUDIT && inquiry->replay == worker.job->replay;
    return cut ? inquiry->stop_op : worker.op_count;
}

void inquiry_before_call(uint64_t index)
{
    const struct inquiry *inquiry = &worker.job->inquiry;
    if (inquiry->stop_op != index || inquiry->replay != worker.job->replay)
        return;
    if (inquiry->stop == STOP_FOR_DEBUGGER)
        raise(SIGTRAP);
    if (inquiry->stop == STOP_AT_WRITE && watched)
        trap_write(watched);
}

bool inquiry_sees_damage(uint64_t index, void *payload)
{
    const struct inquiry *inquiry = &worker.job->inquiry;
    if (!inquiry->watching || inquiry->replay != worker.job->replay)
        return false;
    const struct op *op = &worker.ops[index];
    if (index == inquiry->watch_op) {
        watched = (unsigned char *)payload + inquiry->watch_byte;
        watched_value = *watched;
    } else if (op->kind != OP_FREE_NULL && op->slot == worker.ops[inquiry->watch_op].slot) {
        watched = NULL; /* its block has gone */
    }
    return watched && *watched != watched_value;
}

void inquiry_check_heap(void)
{
    if (!SUBJECT_SIMULATED || !worker.job->inquiry.check_heap)
        return;
    worker.job->stage = STAGE_OWN_CHECK;
    const char *objection = dialect_check_heap();
    worker.job->stage = STAGE_VERIFY;
    if (objection)
        worker_refuse(FAULT_CHECKER, objection, "");
}
