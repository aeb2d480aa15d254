/* The turns that a group of workers take in one round: whose turn comes next, and what the turns
 * say of each worker's speed. Nothing here reads a clock.
 *
 * A cycle gives each worker that is due one turn. Its turns lie milliseconds apart, so what the
 * machine's speed does to one it does to all, and that can be taken out. */
#ifndef HEAPMARK_MEASURE_TURNS_H
#define HEAPMARK_MEASURE_TURNS_H

#include <stdbool.h>
#include <stddef.h>

#include "worker/turn.h"

struct turn_plan {
    unsigned cycles;      /* how many turns a quick worker gets */
    double turn_seconds;  /* for how long it times replays in each */
    double round_seconds; /* a worker gets fewer turns if they would take longer than this */
};

struct turn_taker {
    double progress; /* through the round: at 1 it has had its turns */
    double spent, last_cost;
    unsigned replays;
    bool mid_replay;
};

/* Worker 0 is the anchor. If its turns are short it takes one in every cycle, so that it follows
 * the machine's speed between the slices of a long replay. */
struct turns {
    struct turn_plan plan;
    struct turn_taker *takers;
    size_t count, cycles;
    struct turn *log; /* a row of `count` for each cycle; 0 seconds where no turn was taken */
};

struct turns turns_begin(const struct turn_plan *plan, size_t count);
void turns_free(struct turns *turns);

/* Opens a cycle, and says for each worker whether it is due. False if the round is over. */
bool turns_next_cycle(struct turns *turns, bool *due);

/* `cost` is how long the turn took in all. */
void turns_add(struct turns *turns, size_t worker, struct turn turn, double cost);

/* The worker takes no more turns. */
void turns_drop(struct turns *turns, size_t worker);

/* Sets the time of each worker's replay, at the machine's usual speed in this round; NAN for one
 * that finished none. */
void turns_replay_seconds(const struct turns *turns, double *seconds);

#endif
