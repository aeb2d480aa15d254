/* Before anything is timed. A program uses its blocks, so the memory that an allocator keeps is
 * resident. A replay does not, and as a system allocator lays out each replay a little differently,
 * it would meet fresh pages for hundreds of them. So its warm-up touches every page of every block.
 * Its caches also take several replays to grow.
 * One that gives memory back never stops faulting, and is timed with that habit. */
#include <unistd.h>

#include "base/clock.h"
#include "worker/replay.h"

void replay_touching(const struct replay *replay)
{
    size_t page = (size_t)getpagesize();
    replay_start();
    for (const struct op *op = worker.ops; op < worker.ops + worker.op_count; op++) {
        void **slot = &replay->slots[op->slot];
        replay_op(op, slot);
        if (op_asks_for_memory(op) && op->size > 0 && op->size <= LARGEST_TOUCHED && *slot)
            touch_pages(*slot, (size_t)op->size, page);
    }
}

static void warm_up_once(const struct replay *replay)
{
    replay_touching(replay);
    replay_finish(replay);
}

void replay_warm_up(const struct replay *replay)
{
    if (SUBJECT_SIMULATED) {
        replay_whole(replay);
        return;
    }
    warm_up_once(replay);
    uint64_t deadline = clock_ns() + WARM_UP_SHARE * worker.job->least_ns;
    for (int done = 1; done < MOST_WARM_UPS && clock_ns() < deadline; done++)
        warm_up_once(replay);
}
