/* The threads that play a schedule. The trace's first thread is the worker's main thread, unless it
 * exits. One further thread, which never calls the allocator, starts and joins the others. */
#ifndef HEAPMARK_WORKER_THREADS_TEAM_H
#define HEAPMARK_WORKER_THREADS_TEAM_H

#include "worker/threads/schedule.h"

struct team {
    struct schedule schedule;
    void **slots;
};

extern struct team team;

/* A pass's own part: makes the schedule's steps from `first` up to `end`, all of one thread. */
typedef void step_player(size_t first, size_t end);

/* Makes the schedule, the slots and the stacks, and faults them in. */
void team_prepare(void);

/* One replay. Returns the nanoseconds until every step was made and every thread that exits was
 * gone. `at_end`, unless it is NULL, is called then, while the other threads still live. */
uint64_t team_play(step_player *play, void (*at_end)(void));

/* After a replay: frees the blocks that the trace leaves. */
void team_free_rest(void);

/* As team_play, with a write to each page of each new block, as a program would make. That is when
 * a page is faulted in, and when a cache line that another core had last must move. The floor has
 * no blocks to write to. */
uint64_t team_play_touching(void);

/* Before latency is measured: as replay_warm_up. */
void team_warm_up(void);

/* Of several threads that find a fault at once, this returns in one only. `step` is SIZE_MAX for
 * the end of the trace. */
void team_claim_fault(size_t step);

/* Ends the worker if the step asked for memory and got none. */
void team_expect_block(size_t step, const void *payload);

#endif
