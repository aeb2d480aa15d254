/* The latency pass: a clock reading on each side of every operation, less what two readings cost.
 *
 * Many clocks move in steps of 10 ns or more, which is longer than a fast malloc. Each duration is
 * therefore spread at random over one step, so that percentiles fall between steps in proportion
 * instead of snapping to one. */
#include "base/clock.h"
#include "base/random.h"
#include "worker/histogram.h"
#include "worker/replay.h"

enum {
    ENOUGH_SAMPLES = 200000,
    CALIBRATION_SAMPLES = 4096
};

/* Times pauses of many lengths: the widest gap among the readings is the clock's step. */
static uint64_t clock_step(void)
{
    enum {
        LONGEST_NS = 256
    };
    bool seen[LONGEST_NS] = {false};
    for (unsigned i = 0; i < CALIBRATION_SAMPLES; i++) {
        uint64_t start = clock_ns();
        for (volatile unsigned spin = 0; spin < i % 1024; spin++)
            continue;
        uint64_t elapsed = clock_ns() - start;
        if (elapsed < LONGEST_NS)
            seen[elapsed] = true;
    }
    /* Only the first stretch counts: further out the readings thin, and gaps mean nothing. */
    uint64_t step = 1, first = 0, last = 0;
    for (uint64_t ns = 1; ns < LONGEST_NS && (!first || last < first + 40); ns++) {
        if (!seen[ns])
            continue;
        if (first && ns - last > step)
            step = ns - last;
        first = first ? first : ns;
        last = ns;
    }
    return step;
}

/* False if the allocator ran out on the way. */
static bool time_each(const struct replay *replay, struct histogram *calls, struct random *random,
                      uint64_t step)
{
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
        histogram_add(calls, elapsed + random_below(random, step));
    }
    replay_finish(replay);
    return true;
}

static void latency_pass(void)
{
    struct replay replay = replay_prepare();
    struct histogram *calls = worker_map(2, sizeof *calls, true), *empty = calls + 1;
    struct random random = {1};
    uint64_t step = clock_step();
    if (!worker.job->warm_bytes)
        replay_warm_up(&replay);

    uint64_t began = clock_ns();
    do {
        /* Beside each replay, so that both see the same clock speed. */
        for (size_t i = 0; i < CALIBRATION_SAMPLES && i <= worker.op_count; i++) {
            uint64_t start = clock_ns(), elapsed = clock_ns() - start;
            histogram_add(empty, elapsed + random_below(&random, step));
        }
    } while (time_each(&replay, calls, &random, step) && calls->total < ENOUGH_SAMPLES &&
             clock_ns() - began < worker.job->least_ns);
    if (calls->total < worker.op_count)
        worker_fault(FAULT_SPENT);

    double clock_cost = histogram_quantile(empty, 0.5);
    worker.job->p50_ns = histogram_quantile(calls, 0.5) - clock_cost;
    worker.job->p99_ns = histogram_quantile(calls, 0.99) - clock_cost;
    worker.job->p999_ns = histogram_quantile(calls, 0.999) - clock_cost;
}

PASS("latency", latency_pass);
