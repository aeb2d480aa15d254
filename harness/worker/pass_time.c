/* The timed pass: see worker/turn.h. The time includes mm_init, as the lab's does, so no work can
 * hide there. */
#include <sys/resource.h>

#include "base/clock.h"
#include "worker/hand_over.h"
#include "worker/replay.h"

enum {
    PARTS = 64, /* of a replay; a slice ends between two */
    MOST_SAMPLES = 255,
    LONG_SAMPLE_NS = 200000,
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

/* The median of as many whole replays as fit into `least_ns`, and of one at least. */
static double median_replay(const struct replay *replay, uint64_t least_ns)
{
    static unsigned batch = 1;
    static double samples[MOST_SAMPLES];
    size_t count = 0;
    uint64_t start = clock_ns();
    while (count == 0 || (count < MOST_SAMPLES && clock_ns() - start < least_ns)) {
        uint64_t elapsed = time_replays(replay, batch);
        if (!replay_was_served(replay))
            break;
        /* A tiny trace is timed many replays at once, unless each must be cleaned up after. */
        if (elapsed < SHORTEST_SAMPLE_NS && replay->unfreed_count == 0 && !subject_is_reset())
            batch *= 2;
        else
            insert_in_order(samples, count++, (double)(elapsed ? elapsed : 1) / batch);
    }
    if (count == 0)
        worker_fault(FAULT_SPENT);
    return (samples[(count - 1) / 2] + samples[count / 2]) / 2e9;
}

/* Goes on with the replay from `*part` until it ends or a slice's time is up. */
static uint64_t time_slice(const struct replay *replay, unsigned *part)
{
    uint64_t ops = worker.op_count, elapsed;
    struct usage before = usage_now();
    uint64_t start = clock_ns();
    if (*part == 0)
        replay_start();
    do {
        replay_range(replay, (size_t)(ops * *part / PARTS), (size_t)(ops * (*part + 1) / PARTS));
        elapsed = clock_ns() - start;
    } while (++*part < PARTS && elapsed < SLICE_NS);
    return own_share(elapsed, before);
}

/* The rest of it, after a first replay of `first_ns`. Returns how long that rest took. */
static uint64_t lead_in(const struct replay *replay, uint64_t first_ns)
{
    uint64_t spent = 0, last = first_ns;
    for (unsigned made = 1; lead_in_goes_on(made, first_ns + spent, last); made++) {
        uint64_t start = clock_ns();
        replay_whole(replay);
        spent += last = clock_ns() - start;
    }
    return spent;
}

/* A turn opens with a slice. If that holds a whole replay, it was the first of the lead-in, and the
 * replays after that are the ones that count. */
static struct turn take_turn(const struct replay *replay, uint64_t least_ns)
{
    static unsigned part;
    bool from_start = part == 0;
    uint64_t elapsed = time_slice(replay, &part);
    struct turn turn = {(double)(elapsed ? elapsed : 1) / 1e9, (double)part / PARTS};
    if (part < PARTS)
        return turn;
    part = 0;
    replay_finish(replay);
    if (!replay_was_served(replay))
        worker_fault(FAULT_SPENT);
    if (from_start && elapsed < SLICE_NS) {
        uint64_t spent = lead_in(replay, elapsed);
        turn.seconds = median_replay(replay, spent < least_ns ? least_ns - spent : 0);
    }
    return turn;
}

static void take_turns(const struct replay *replay)
{
    struct turn turn = {0};
    while (turn_hand_over(turn))
        turn = take_turn(replay, worker.job->argument);
}

static void time_alone(const struct replay *replay)
{
    struct turn turn;
    do {
        turn = take_turn(replay, worker.job->least_ns);
        worker.job->seconds += turn.seconds;
    } while (turn.done < 1);
}

static void time_pass(void)
{
    struct replay replay = replay_prepare();
    if (!worker.job->warm_bytes)
        replay_warm_up(&replay);
    if (worker.job->argument)
        take_turns(&replay);
    else
        time_alone(&replay);
}

PASS("time", time_pass);
