/* The phases pass: the timed loop, with a clock reading where each phase ends. */
#include "base/clock.h"
#include "worker/details_data.h"
#include "worker/replay.h"

enum {
    LEAST_REPLAYS = 3, /* of one that is not slow: then no one interruption shows */
    MOST_REPLAYS = 9,
    /* A replay this slow gains nothing from a warm-up, which would double the wait. */
    SLOW_REPLAY_NS = 100000000,
    SLOW_OP_NS = 2000
};

/* A phase's times, in order. */
struct samples {
    uint64_t ns[MOST_REPLAYS];
};

/* Adds a time to the `held` that each phase has. */
static void time_phases(const struct replay *replay, const struct details_data *data,
                        struct samples *samples, size_t held)
{
    replay_start();
    for (size_t phase = 0, first = 0; phase < data->phase_count; phase++) {
        size_t end = (size_t)data->phases[phase].last_op, at = held;
        uint64_t start = clock_ns();
        replay_range(replay, first, end);
        uint64_t elapsed = clock_ns() - start, *ns = samples[phase].ns;
        for (; at > 0 && ns[at - 1] > elapsed; at--)
            ns[at] = ns[at - 1];
        ns[at] = elapsed ? elapsed : 1;
        first = end;
    }
    replay_finish(replay);
}

static void phases_pass(void)
{
    struct details_data *data = details_data_map(0);
    struct samples *samples = worker_map((size_t)data->phase_count, sizeof *samples, true);
    struct replay replay = replay_prepare();

    uint64_t start = clock_ns();
    time_phases(&replay, data, samples, 0);
    uint64_t first = clock_ns() - start;
    size_t count = first > SLOW_REPLAY_NS && first / worker.op_count > SLOW_OP_NS;
    if (count == 0) {
        size_t least = first > SLOW_REPLAY_NS ? 1 : LEAST_REPLAYS;
        start = clock_ns();
        do
            time_phases(&replay, data, samples, count++);
        while (count < least ||
               (count < MOST_REPLAYS && clock_ns() - start < worker.job->least_ns));
    }
    for (size_t phase = 0; phase < data->phase_count; phase++)
        data->phases[phase].ns =
            (samples[phase].ns[(count - 1) / 2] + samples[phase].ns[count / 2]) / 2;
}

PASS("phases", phases_pass);
