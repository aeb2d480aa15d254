/* The cold pass: see measure/cold.h. heapmark times the whole process. job->seconds is the part
 * that went to the worker's own tables, which no program would have. */
#include "base/clock.h"
#include "worker/replay.h"

static void cold_pass(void)
{
    double began = clock_seconds();
    struct replay replay = replay_prepare();
    double own = clock_seconds() - began;
    replay_touching(&replay);
    began = clock_seconds();
    if (!replay_was_served(&replay))
        worker_fault(FAULT_SPENT);
    worker.job->seconds = own + clock_seconds() - began;
}

PASS("cold", cold_pass);
