/* The resident pass: the growth in anonymous resident memory over one replay, with every page
 * of every payload touched. */
#include "worker/gauge.h"
#include "worker/replay.h"

static void resident_pass(void)
{
    struct gauge gauge;
    if (!gauge_open(&gauge))
        return;
    struct replay replay = replay_prepare();
    gauge_zero(&gauge);

    replay_start();
    for (const struct op *op = worker.ops; op < worker.ops + worker.op_count; op++) {
        void **slot = &replay.slots[op->slot];
        gauge_reach(&gauge, (uint64_t)(op - worker.ops));
        /* The simulated heap gives no page back, so its peak is the last reading. */
        if (!SUBJECT_SIMULATED && gauge_must_watch(&gauge, op))
            gauge_watch_realloc(&gauge, op, slot);
        else
            replay_op(op, slot);
        if (op->size == 0 || !op_asks_for_memory(op))
            continue;
        if (!*slot)
            worker_fault(FAULT_SPENT);
        touch_pages(*slot, (size_t)op->size, gauge.page);
        if (!SUBJECT_SIMULATED)
            gauge_follow(&gauge);
    }
    gauge_finish(&gauge);
}

PASS("resident", resident_pass);
