/* The timed pass with threads: one replay by the wall clock, in a process that has made no other.
 *
 * Threads get arenas and caches of their own, and a program pays for each page of those when it
 * first uses it. A second replay would find the pages resident. An allocator that hoards memory
 * would then get it free, and one that gives memory back would pay again. So this pass has no
 * warm-up and takes no turns: heapmark starts a worker for each replay. */

#include "worker/threads/team.h"

static void time_pass(void)
{
    team_prepare();
    uint64_t elapsed = team_play_touching();
    worker.job->seconds = (double)(elapsed ? elapsed : 1) / 1e9;
}

PASS("time", time_pass);
