/* The timed pass: one round. After a warm-up it replays until job->least_ns have gone, and reports
 * the median. The time includes mm_init, as the lab's does, so no work can hide there. */
#include <sys/resource.h>

#include "base/clock.h"
#include "worker/replay.h"

enum {
    MOST_SAMPLES = 255,
    LONG_SAMPLE_NS = 200000,
    STEADY_SAMPLES = 3,        /* a system allocator is still faulting pages in during the first */
    PATIENCE = 25,             /* how many times least_ns may go on getting that many */
    SHORTEST_SAMPLE_NS = 20000 /* beside this, reading the clock costs nothing */
};

struct usage {
    uint64_t cpu_ns;
    long preempted, slept;
};

static struct usage usage_now(void)
{
    struct rusage usage;
    struct timespec cpu;
    getrusage(RUSAGE_THREAD, &usage);
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &cpu);
    return (struct usage){(uint64_t)cpu.tv_sec * 1000000000 + (uint64_t)cpu.tv_nsec,
                          usage.ru_nivcsw, usage.ru_nvcsw};
}

/* Other programs' turns on the core are not the allocator's time, but its own waiting is. */
static uint64_t own_share(uint64_t elapsed, struct usage before)
{
    struct usage after = usage_now();
    uint64_t cpu = after.cpu_ns - before.cpu_ns;
    bool only_preempted = after.preempted != before.preempted && after.slept == before.slept;
    return only_preempted && cpu < elapsed ? cpu : elapsed;
}

/* Short samples are many, so the median sheds the few that are interrupted; and asking the kernel
 * between them would cool the caches and the branch predictor. */
static uint64_t time_replays(const struct replay *replay, unsigned count)
{
    static uint64_t shortest = UINT64_MAX;
    bool watched = shortest > LONG_SAMPLE_NS;
    struct usage before = watched ? usage_now() : (struct usage){0};
    uint64_t start = clock_ns();
    for (unsigned i = 0; i < count; i++) {
        replay_start();
        replay_range(replay, 0, worker.op_count);
    }
    uint64_t elapsed = clock_ns() - start;
    if (watched)
        elapsed = own_share(elapsed, before);
    if (elapsed < shortest)
        shortest = elapsed;
    replay_finish(replay);
    return elapsed;
}

static void insert_in_order(double *samples, size_t count, double sample)
{
    for (; count > 0 && samples[count - 1] > sample; count--)
        samples[count] = samples[count - 1];
    samples[count] = sample;
}

static bool wants_more(size_t count, uint64_t elapsed)
{
    bool unsteady = !SUBJECT_SIMULATED && count < STEADY_SAMPLES;
    uint64_t allowed = worker.job->least_ns * (unsteady ? PATIENCE : 1);
    return count == 0 || (count < MOST_SAMPLES && elapsed < allowed);
}

static void time_pass(void)
{
    struct replay replay = replay_prepare();
    double samples[MOST_SAMPLES] = {0};
    size_t count = 0;
    if (worker.job->warm_bytes) {
        uint64_t first = time_replays(&replay, 1);
        if (first >= NO_WARM_UP_NS && replay_was_served(&replay)) {
            worker.job->seconds = (double)first / 1e9;
            return;
        }
    } else {
        replay_warm_up(&replay);
    }

    unsigned batch = 1;
    uint64_t start = clock_ns();
    while (wants_more(count, clock_ns() - start)) {
        uint64_t elapsed = time_replays(&replay, batch);
        if (!replay_was_served(&replay))
            break;
        /* A tiny trace is timed many replays at once, unless each must be cleaned up after. */
        if (elapsed < SHORTEST_SAMPLE_NS && replay.unfreed_count == 0)
            batch *= 2;
        else
            insert_in_order(samples, count++, (double)(elapsed ? elapsed : 1) / batch);
    }
    if (count == 0)
        worker_fault(FAULT_SPENT);
    worker.job->seconds = (samples[(count - 1) / 2] + samples[count / 2]) / 2e9;
}

PASS("time", time_pass);
