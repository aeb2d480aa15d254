/* The counting pass, which runs under callgrind. It counts what the timed pass times: one replay,
 * mm_init included. */
#include "worker/count/stand_ins.h"
#include "worker/replay.h"

/* measure/instructions.c has callgrind collect inside the function of this name. */
void heapmark_counted_replay(const struct replay *replay);

void heapmark_counted_replay(const struct replay *replay)
{
    replay_start();
    replay_range(replay, 0, worker.op_count);
    __asm__ volatile(""); /* no tail call: callgrind must see this function return */
}

static void count_pass(void)
{
    /* Called through this, the function can be neither inlined nor cloned under another name. */
    void (*volatile counted)(const struct replay *) = heapmark_counted_replay;
    struct replay replay = replay_prepare();
    /* A library sets itself up in its first calls. A simulated heap starts afresh in any case. */
    if (!SUBJECT_SIMULATED)
        replay_whole(&replay);
    counted(&replay);
}

PASS("count", count_pass);
