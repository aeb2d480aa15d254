#include "worker/threads/team.h"

#include <string.h>
#include <unistd.h>

#include "base/clock.h"
#include "worker/replay.h"
#include "worker/threads/counter.h"
#include "worker/threads/stacks.h"

struct member {
    _Alignas(128) struct counter steps; /* that it has made, as far as it has said */
    struct stack *stack;
};

struct stretch {
    _Atomic uint32_t pending; /* its visitors, and one for the stretch before it */
    struct counter done;
};

struct team team;
static size_t page_size;

/* Of the replay that is going on. */
static struct member *members;
static struct stretch *stretches;
static struct milestones {
    struct counter ready, go, begun, over, dismissed;
} milestones;
static step_player *player;

void team_prepare(void)
{
    page_size = (size_t)getpagesize();
    team.schedule = schedule_make();
    team.slots = worker_map(team.schedule.slot_count, sizeof *team.slots, true);
    members = worker_map(team.schedule.thread_count, sizeof *members, true);
    stretches = worker_map(team.schedule.stretch_count, sizeof *stretches, true);
    stacks_prepare((size_t)worker.job->threads_at_once + 1);
    worker.job->stage = STAGE_UNWATCHED;
}

static void leave_stretch(size_t index)
{
    while (index < team.schedule.stretch_count &&
           atomic_fetch_sub(&stretches[index].pending, 1) == 1)
        counter_set(&stretches[index++].done, 1);
}

static void obey(struct member *self, const struct mark *mark)
{
    if (mark->kind == MARK_BEGUN) {
        counter_add_one(&milestones.begun);
    } else if (mark->kind == MARK_LEAVE) {
        leave_stretch(mark->which);
    } else {
        bool thread = mark->kind == MARK_AWAIT_THREAD;
        struct counter *other = thread ? &members[mark->which].steps : &stretches[mark->which].done;
        uint32_t value = thread ? mark->steps : 1;
        if (counter_has(other, value))
            return;
        counter_set(&self->steps, mark->at);
        counter_await(other, value);
    }
}

static void play_stream(size_t thread)
{
    const struct stream *stream = &team.schedule.streams[thread];
    struct member *self = &members[thread];
    uint32_t at = 0;
    /* The last mark stands after the last step. */
    for (const struct mark *mark = stream->marks; mark < stream->marks + stream->mark_count;
         mark++) {
        while (at < mark->at) {
            uint32_t end = (at / PUBLISH_EVERY + 1) * PUBLISH_EVERY;
            end = end < mark->at ? end : mark->at;
            player(stream->first_step + at, stream->first_step + end);
            at = end;
            if (at % PUBLISH_EVERY == 0 || at == stream->step_count)
                counter_set(&self->steps, at);
        }
        obey(self, mark);
    }
}

/* A thread outlives the first call of each that it overlapped with, which must not inherit its
 * arena or its cache. */
static void *thread_main(void *member)
{
    size_t thread = (size_t)((struct member *)member - members);
    play_stream(thread);
    if (team.schedule.threads[thread].exits)
        counter_await(&milestones.begun, team.schedule.streams[thread].begun_at_end);
    else
        counter_await(&milestones.dismissed, 1);
    return NULL;
}

static bool is_main(size_t thread)
{
    return thread == 0 && !team.schedule.threads[0].exits;
}

/* Joins, in the order of their ends, the threads that were gone by operation `op`. */
static void join_ended(size_t *ended, size_t op)
{
    const struct job_thread *threads = team.schedule.threads;
    for (; *ended < team.schedule.thread_count; ++*ended) {
        size_t thread = threads[*ended].to_end;
        if (threads[thread].end_op > op)
            return;
        if (threads[thread].exits)
            stack_join(members[thread].stack);
    }
}

static void *start_and_join(void *unused)
{
    const struct schedule *schedule = &team.schedule;
    size_t ended = 0;
    counter_set(&milestones.ready, 1);
    counter_await(&milestones.go, 1);
    for (size_t thread = is_main(0) ? 1 : 0; thread < schedule->thread_count; thread++) {
        uint32_t stretch = schedule->streams[thread].first_stretch;
        join_ended(&ended, schedule->threads[thread].first_op);
        if (stretch >= WINDOW_STRETCHES)
            counter_await(&stretches[stretch - WINDOW_STRETCHES].done, 1);
        members[thread].stack = stack_start(thread_main, &members[thread]);
    }
    join_ended(&ended, worker.op_count);
    counter_set(&milestones.over, 1);
    counter_await(&milestones.dismissed, 1);
    for (size_t thread = 0; thread < schedule->thread_count; thread++)
        if (!schedule->threads[thread].exits && !is_main(thread))
            stack_join(members[thread].stack);
    return unused;
}

static void reset(void)
{
    memset(&milestones, 0, sizeof milestones);
    memset(members, 0, team.schedule.thread_count * sizeof *members);
    memset(stretches, 0, team.schedule.stretch_count * sizeof *stretches);
    for (size_t i = 0; i < team.schedule.stretch_count; i++)
        atomic_init(&stretches[i].pending, team.schedule.visitors[i] + (i > 0));
    worker.job->replay++;
}

uint64_t team_play(step_player *play, void (*at_end)(void))
{
    reset();
    player = play;
    struct stack *starter = stack_start(start_and_join, NULL);
    counter_await(&milestones.ready, 1);
    uint64_t start = clock_ns();
    counter_set(&milestones.go, 1);
    if (is_main(0))
        play_stream(0);
    counter_await(&milestones.over, 1);
    counter_await(&stretches[team.schedule.stretch_count - 1].done, 1);
    uint64_t elapsed = clock_ns() - start;
    if (at_end)
        at_end();
    counter_set(&milestones.dismissed, 1);
    stack_join(starter);
    return elapsed;
}

void team_free_rest(void)
{
    for (size_t i = 0; i < team.schedule.unfreed_count; i++)
        subject_free(team.slots[team.schedule.unfreed[i]]);
}

void team_claim_fault(size_t step)
{
    static atomic_flag claimed = ATOMIC_FLAG_INIT;
    while (atomic_flag_test_and_set(&claimed))
        pause();
    worker.job->fault_op = step == SIZE_MAX ? worker.op_count : team.schedule.op_of_step[step];
}

void team_expect_block(size_t step, const void *payload)
{
    const struct op *op = &team.schedule.steps[step];
    if (payload || op->size == 0 || !op_asks_for_memory(op))
        return;
    team_claim_fault(step);
    worker_fault(worker.job->replay > 1 ? FAULT_SPENT : FAULT_NO_MEMORY);
}

static void play_touching(size_t first, size_t end)
{
    void **slots = team.slots;
    const struct op *steps = team.schedule.steps;
    for (const struct op *op = steps + first; op < steps + end; op++) {
        replay_op(op, &slots[op->slot]);
        if (SUBJECT_SIMULATED || !op_asks_for_memory(op) || op->size == 0)
            continue;
        volatile char *payload = slots[op->slot];
        if (!payload) {
            team_expect_block((size_t)(op - steps), NULL);
            continue;
        }
        *payload = 1;
        for (size_t at = page_size; at < op->size && op->size <= LARGEST_TOUCHED; at += page_size)
            payload[at] = 1;
    }
}

uint64_t team_play_touching(void)
{
    counters_yield_first();
    return team_play(play_touching, NULL);
}

void team_warm_up(void)
{
    counters_yield_first();
    uint64_t deadline = clock_ns() + WARM_UP_SHARE * worker.job->least_ns;
    for (int done = 0; done == 0 || (done < MOST_WARM_UPS && clock_ns() < deadline); done++) {
        team_play(play_touching, NULL);
        team_free_rest();
    }
}
