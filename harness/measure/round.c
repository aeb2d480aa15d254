#include "measure/round.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/random.h"
#include "measure/machine.h"

/* A system allocator warms up for twice this, and a worker that takes no turns is timed for it. */
#define ALONE_NS 4000000

struct member {
    struct trial *trial;
    struct worker_task task;
    struct running_worker worker;
    int socket; /* FD_NULL unless the worker is alive */
    double done;
};

struct group {
    struct round *round;
    struct member *members;
    struct turns turns;
    int cpu;
    bool met_old_worker;
};

static struct worker_task task_of(const struct group *group, const struct trial *trial)
{
    struct worker_task task = trial_timed_task(trial, group->cpu);
    task.job.least_ns = ALONE_NS;
    if (group->round->cold) {
        snprintf(task.job.pass, sizeof task.job.pass, "cold");
        task.job.cpu = -1; /* the move to another core would be part of its time */
    }
    return task;
}

static bool dismiss(struct member *member, struct outcome *outcome, struct error *error)
{
    bool ok = worker_finish(&member->worker, outcome, error);
    close(member->socket);
    member->socket = FD_NULL;
    return ok;
}

/* The worker has sent something else than a turn, or has closed its end. */
static bool see_off(struct group *group, struct member *member, bool warming_up,
                    struct error *error)
{
    struct outcome outcome;
    shutdown(member->socket, SHUT_RDWR);
    if (!member->worker.ended)
        worker_watch(&member->worker, FD_NULL);
    if (!dismiss(member, &outcome, error))
        return false;
    if (outcome.ending == ENDING_FINISHED && warming_up && outcome.job.seconds > 0) {
        group->met_old_worker = true;
        return true;
    }
    if (outcome.ending == ENDING_FINISHED)
        outcome.ending = ENDING_FAULT;
    trial_judge(member->trial, &member->task, &outcome);
    return true;
}

static bool receive(struct member *member, struct turn *turn)
{
    return worker_watch(&member->worker, member->socket) &&
           TEMP_FAILURE_RETRY(recv(member->socket, turn, sizeof *turn, 0)) == sizeof *turn;
}

/* A worker that waits is stopped, so that no thread of its allocator takes another's time. */
static void signal_worker(const struct member *member, int number)
{
    kill(-member->worker.process.pid, number);
}

static bool warm_up(struct group *group, struct member *member, struct error *error)
{
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) != 0)
        return fail_errno(error, "cannot make a socket for a worker");
    double began = clock_seconds();
    member->task = task_of(group, member->trial);
    member->task.job.argument = (uint64_t)(group->turns.plan.turn_seconds * 1e9);
    member->task.data_fd = ends[1];
    bool started = worker_start(&member->worker, &member->task, error);
    close(ends[1]);
    if (!started) {
        close(ends[0]);
        return false;
    }
    member->socket = ends[0];
    struct turn ready;
    if (!receive(member, &ready))
        return see_off(group, member, true, error);
    signal_worker(member, SIGSTOP);
    member->trial->spent += clock_seconds() - began;
    return true;
}

static bool give_turn(struct group *group, struct member *member, struct turn *turn,
                      struct error *error)
{
    double began = clock_seconds();
    send(member->socket, "", 1, MSG_NOSIGNAL);
    signal_worker(member, SIGCONT);
    if (!receive(member, turn) || !(turn->seconds > 0 && isfinite(turn->seconds)) ||
        !(turn->done > member->done && turn->done <= 1))
        return see_off(group, member, false, error);
    signal_worker(member, SIGSTOP);
    member->done = turn->done < 1 ? turn->done : 0;
    member->trial->spent += clock_seconds() - began;
    return true;
}

static bool give_own_worker(const struct group *group, struct trial *trial, struct turn *turn,
                            struct error *error)
{
    struct worker_task task = task_of(group, trial);
    struct outcome outcome = {0};
    bool ok = trial_run(trial, &task, &outcome, error);
    /* A cold worker reports the time that went to its own tables. */
    double seconds = outcome.job.seconds;
    *turn = (struct turn){group->round->cold ? outcome.wall_seconds - seconds : seconds, 1};
    return ok;
}

static bool take_turn(struct group *group, size_t index, struct error *error)
{
    struct member *member = &group->members[index];
    struct trial *trial = member->trial;
    struct turn turn = {0};
    double before = trial->spent;
    if (trial->cell.status == STATUS_OK &&
        !(group->round->one_at_a_time ? give_own_worker(group, trial, &turn, error)
                                      : give_turn(group, member, &turn, error)))
        return false;
    if (trial->cell.status == STATUS_OK)
        turns_add(&group->turns, index, turn, trial->spent - before);
    else
        turns_drop(&group->turns, index);
    return true;
}

static bool play(struct group *group, struct error *error)
{
    size_t count = group->round->count, *order = allocate(count, sizeof *order);
    bool *due = allocate(count, sizeof *due), ok = true;
    struct random random = {clock_ns()};
    random_order(&random, order, count);
    for (size_t i = 0; ok && !group->round->one_at_a_time && i < count; i++)
        ok = group->members[order[i]].trial->cell.status != STATUS_OK ||
             warm_up(group, &group->members[order[i]], error);
    while (ok && !group->met_old_worker && turns_next_cycle(&group->turns, due)) {
        random_order(&random, order, count);
        for (size_t i = 0; ok && i < count; i++)
            ok = !due[order[i]] || take_turn(group, order[i], error);
    }
    free(order);
    free(due);
    return ok;
}

static bool attempt(struct round *round, const struct turn_plan *plan, bool *met_old_worker,
                    struct error *error)
{
    struct group group = {round, allocate(round->count, sizeof *group.members),
                          turns_begin(plan, round->count), timing_cpu(), false};
    for (size_t i = 0; i < round->count; i++)
        group.members[i] = (struct member){.trial = round->trials[i], .socket = FD_NULL};
    bool ok = play(&group, error);
    turns_replay_seconds(&group.turns, round->seconds);
    for (size_t i = 0; i < round->count; i++) {
        struct outcome outcome;
        struct error ignored;
        if (group.members[i].socket != FD_NULL)
            dismiss(&group.members[i], &outcome, &ignored);
        if (round->trials[i]->cell.status != STATUS_OK)
            round->seconds[i] = NAN;
    }
    *met_old_worker = group.met_old_worker;
    turns_free(&group.turns);
    free(group.members);
    return ok;
}

bool round_run(struct round *round, const struct turn_plan *plan, struct error *error)
{
    bool met_old_worker;
    if (!attempt(round, plan, &met_old_worker, error))
        return false;
    round->one_at_a_time |= met_old_worker;
    return !met_old_worker || attempt(round, plan, &met_old_worker, error);
}
