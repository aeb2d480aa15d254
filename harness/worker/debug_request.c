#include "worker/debug_request.h"

#include <signal.h>
#include <stdio.h>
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

void debug_begin(void)
{
    const struct debug_request *debug = &worker.job->debug;
    if (debug->check_heap && !(SUBJECT_SIMULATED && dialect_has_checker()))
        worker_refuse(FAULT_HARNESS, "it has no heap checker to call",
                      ", such as mm_checkheap or mm_check");
    if (debug->backtrace)
        backtrace_on_failure();
    if (debug->backtrace && SUBJECT_SIMULATED) /* or a crash would lose the last lines printed */
        setvbuf(stdout, NULL, _IONBF, 0);
}

void debug_before_replay(void)
{
    const struct debug_request *debug = &worker.job->debug;
    if (SUBJECT_SIMULATED && debug->heap_fill != FILL_AS_LEFT)
        memset(simulated_heap.start, debug->heap_fill == FILL_JUNK ? JUNK : 0,
               debug->fill_bytes < simulated_heap.limit ? (size_t)debug->fill_bytes
                                                        : simulated_heap.limit);
    if (debug->stop == STOP_FOR_DEBUGGER && debug->stop_op == NO_OP &&
        debug->replay == worker.job->replay + 1)
        raise(SIGTRAP);
}

uint64_t debug_replay_end(void)
{
    const struct debug_request *debug = &worker.job->debug;
    bool cut = debug->stop == STOP_FOR_AUDIT && debug->replay == worker.job->replay;
    return cut ? debug->stop_op : worker.op_count;
}

void debug_before_call(uint64_t index)
{
    const struct debug_request *debug = &worker.job->debug;
    if (debug->stop_op != index || debug->replay != worker.job->replay)
        return;
    if (debug->stop == STOP_FOR_DEBUGGER)
        raise(SIGTRAP);
    if (debug->stop == STOP_AT_WRITE && watched)
        trap_write(watched);
}

bool debug_sees_damage(uint64_t index, void *payload)
{
    const struct debug_request *debug = &worker.job->debug;
    if (!debug->watching || debug->replay != worker.job->replay)
        return false;
    const struct op *op = &worker.ops[index];
    if (index == debug->watch_op) {
        watched = (unsigned char *)payload + debug->watch_byte;
        watched_value = *watched;
    } else if (op->kind != OP_FREE_NULL && op->slot == worker.ops[debug->watch_op].slot) {
        watched = NULL; /* its block has gone */
    }
    return watched && *watched != watched_value;
}

void debug_check_heap(void)
{
    if (!SUBJECT_SIMULATED || !worker.job->debug.check_heap)
        return;
    worker.job->stage = STAGE_OWN_CHECK;
    const char *objection = dialect_check_heap();
    worker.job->stage = STAGE_VERIFY;
    if (objection)
        worker_refuse(FAULT_CHECKER, objection, "");
}
