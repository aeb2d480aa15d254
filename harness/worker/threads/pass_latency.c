/* The latency pass with threads. It times the calls alone, and not the waits between them. */
#include "base/clock.h"
#include "worker/latency.h"
#include "worker/replay.h"
#include "worker/threads/team.h"

static uint64_t *durations; /* by step */

static void play(size_t first, size_t end)
{
    for (size_t step = first; step < end; step++) {
        struct op op = team.schedule.steps[step];
        void *block = *(void *volatile *)&team.slots[op.slot]; /* our misses go untimed */
        uint64_t start = clock_ns();
        replay_op(&op, &block);
        durations[step] = clock_ns() - start;
        team_expect_block(step, block);
        if (op_asks_for_memory(&op))
            team.slots[op.slot] = block;
    }
}

static bool time_each(struct latencies *latencies, const void *unused)
{
    (void)unused;
    team_play(play, NULL);
    team_free_rest();
    for (size_t step = 0; step < worker.op_count; step++)
        latencies_add(latencies, durations[step]);
    return true;
}

static void latency_pass(void)
{
    team_prepare();
    durations = worker_map(worker.op_count, sizeof *durations, true);
    team_warm_up();
    latencies_measure(time_each, NULL);
}

PASS("latency", latency_pass);
