/* The timed pass with threads: see worker/turn.h. Threads cannot be halted at a known place, so a
 * turn is one or more whole replays, by the wall clock. */

#include "worker/hand_over.h"
#include "worker/replay.h"
#include "worker/threads/team.h"

/* Each new block's first byte is written, as a program would: that is when a cache line that
 * another core had last must move. The floor has no blocks to write to. */
static void play(size_t first, size_t end)
{
    void **slots = team.slots;
    const struct op *steps = team.schedule.steps;
    for (const struct op *op = steps + first; op < steps + end; op++) {
        replay_op(op, &slots[op->slot]);
        if (SUBJECT_SIMULATED || !op_asks_for_memory(op) || op->size == 0)
            continue;
        if (slots[op->slot])
            *(volatile char *)slots[op->slot] = 1;
        else
            team_expect_block((size_t)(op - steps), NULL);
    }
}

static double mean_replay(uint64_t least_ns)
{
    uint64_t elapsed = 0, count = 0;
    for (; elapsed == 0 || elapsed < least_ns; count++) {
        elapsed += team_play(play, NULL);
        team_free_rest();
    }
    return (double)elapsed / (double)count / 1e9;
}

static void time_pass(void)
{
    team_prepare();
    team_warm_up();
    if (!worker.job->argument) {
        worker.job->seconds = mean_replay(worker.job->least_ns);
        return;
    }
    for (struct turn turn = {0}; turn_hand_over(turn);)
        turn = (struct turn){mean_replay(worker.job->argument), 1};
}

PASS("time", time_pass);
