/* The latency pass: see worker/latency.h. */
#include "base/clock.h"
#include "worker/latency.h"
#include "worker/replay.h"

static bool time_each(struct latencies *latencies, const void *context)
{
    const struct replay *replay = context;
    replay_start();
    for (size_t i = 0; i < worker.op_count; i++) {
        struct op op = worker.ops[i];
        void *block = *(void *volatile *)&replay->slots[op.slot]; /* our misses go untimed */
        uint64_t start = clock_ns();
        replay_op(&op, &block);
        uint64_t elapsed = clock_ns() - start;
        if (!block && op.size > 0 && op_asks_for_memory(&op))
            return false;
        replay->slots[op.slot] = block;
        latencies_add(latencies, elapsed);
    }
    replay_finish(replay);
    return true;
}

static void latency_pass(void)
{
    struct replay replay = replay_prepare();
    if (!worker.job->warm_bytes)
        replay_warm_up(&replay);
    latencies_measure(time_each, &replay);
}

PASS("latency", latency_pass);
