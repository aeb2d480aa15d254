#include "worker/latency.h"

#include "base/clock.h"
#include "worker/worker.h"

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
    for (unsigned i = 0, pause = 0; i < CALIBRATION_SAMPLES; i++) {
        uint64_t start = clock_ns();
        for (volatile unsigned spin = 0; spin < pause; spin++)
            continue;
        uint64_t elapsed = clock_ns() - start;
        if (elapsed < LONGEST_NS)
            seen[elapsed] = true;
        pause = elapsed < LONGEST_NS ? pause + 1 : 0;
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

void latencies_measure(bool (*time_each)(struct latencies *, const void *), const void *context)
{
    struct histogram *calls = worker_map(2, sizeof *calls, true), *empty = calls + 1;
    struct latencies latencies = {calls, {1}, clock_step()};
    uint64_t began = clock_ns();
    do {
        /* Beside each replay, so that both see the same clock speed. */
        for (size_t i = 0; i < CALIBRATION_SAMPLES && i <= worker.op_count; i++) {
            uint64_t start = clock_ns(), elapsed = clock_ns() - start;
            histogram_add(empty, elapsed + random_below(&latencies.random, latencies.step));
        }
    } while (time_each(&latencies, context) && calls->total < ENOUGH_SAMPLES &&
             clock_ns() - began < worker.job->least_ns);
    if (calls->total < worker.op_count)
        worker_fault(FAULT_SPENT);

    double clock_cost = histogram_quantile(empty, 0.5);
    worker.job->p50_ns = histogram_quantile(calls, 0.5) - clock_cost;
    worker.job->p99_ns = histogram_quantile(calls, 0.99) - clock_cost;
    worker.job->p999_ns = histogram_quantile(calls, 0.999) - clock_cost;
}
