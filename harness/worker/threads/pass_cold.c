/* The cold pass with threads: as worker/system/pass_cold.c. */
#include "base/clock.h"
#include "worker/threads/team.h"
#include "worker/worker.h"

static void cold_pass(void)
{
    double began = clock_seconds();
    team_prepare();
    worker.job->seconds = clock_seconds() - began;
    team_play_touching();
}

PASS("cold", cold_pass);
