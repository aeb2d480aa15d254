#include "measure/turns.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "measure/statistics.h"

#define SHORT_TURN_SECONDS (SLICE_NS / 4e9)
#define ABREAST 0.02 /* how far one long replay may get ahead of another */
#define ROUNDING 1e-9

struct turns turns_begin(const struct turn_plan *plan, size_t count)
{
    return (struct turns){
        .plan = *plan, .takers = allocate(count, sizeof(struct turn_taker)), .count = count};
}

void turns_free(struct turns *turns)
{
    free(turns->takers);
    free(turns->log);
    *turns = (struct turns){0};
}

/* All move through the round side by side, so that each meets the same stretch of time. */
bool turns_next_cycle(struct turns *turns, bool *due)
{
    double least = 1, steps = turns->plan.cycles;
    for (size_t i = 0; i < turns->count; i++)
        least = fmin(least, turns->takers[i].progress);
    if (least >= 1)
        return false;
    double goal = fmin(1, (floor(least * steps + ROUNDING) + 1) / steps) - ROUNDING;
    for (size_t i = 0; i < turns->count; i++) {
        const struct turn_taker *taker = &turns->takers[i];
        due[i] = taker->progress == least ||
                 taker->progress < (taker->mid_replay ? least + ABREAST : goal);
    }
    const struct turn_taker *anchor = &turns->takers[0];
    due[0] |= !anchor->mid_replay && anchor->last_cost < SHORT_TURN_SECONDS;
    turns->log = grow_by_one(turns->log, turns->cycles++, turns->count * sizeof *turns->log);
    return true;
}

void turns_add(struct turns *turns, size_t worker, struct turn turn, double cost)
{
    struct turn_taker *taker = &turns->takers[worker];
    turns->log[(turns->cycles - 1) * turns->count + worker] = turn;
    taker->spent += cost;
    taker->last_cost = cost;
    taker->mid_replay = turn.done < 1;
    taker->replays += !taker->mid_replay;
    double used = taker->spent / turns->plan.round_seconds;
    /* The median of three sheds a turn that was disturbed, and that of two does not. */
    if (taker->spent < taker->replays * turns->plan.round_seconds)
        used = fmin(used, taker->replays / 3.0);
    taker->progress =
        taker->mid_replay ? turn.done : fmax((double)taker->replays / turns->plan.cycles, used);
}

void turns_drop(struct turns *turns, size_t worker)
{
    turns->takers[worker] = (struct turn_taker){.progress = 1, .last_cost = INFINITY};
}

/* How slow the machine was in each cycle, as a logarithm, from the turns that held whole replays.
 * A cycle with none is taken to be like the one before. */
static double *find_drift(const struct turns *turns)
{
    double *table = allocate(turns->count * turns->cycles, sizeof *table);
    double *levels = allocate(turns->count, sizeof *levels);
    double *drift = allocate(turns->cycles, sizeof *drift);
    for (size_t i = 0; i < turns->count; i++) {
        bool mid_replay = false;
        for (size_t c = 0; c < turns->cycles; c++) {
            struct turn turn = turns->log[c * turns->count + i];
            table[i * turns->cycles + c] = turn.done >= 1 && !mid_replay ? log(turn.seconds) : NAN;
            mid_replay = turn.seconds > 0 ? turn.done < 1 : mid_replay;
        }
    }
    split_table(table, turns->count, turns->cycles, median_of, levels, drift);
    for (size_t c = 0; c < turns->cycles; c++)
        if (isnan(drift[c]))
            drift[c] = c > 0 ? drift[c - 1] : 0;
    free(table);
    free(levels);
    return drift;
}

void turns_replay_seconds(const struct turns *turns, double *seconds)
{
    double *drift = find_drift(turns), *replays = allocate(turns->cycles, sizeof *replays);
    for (size_t i = 0; i < turns->count; i++) {
        size_t count = 0;
        double sum = 0;
        for (size_t c = 0; c < turns->cycles; c++) {
            struct turn turn = turns->log[c * turns->count + i];
            sum += turn.seconds / exp(drift[c]);
            if (turn.done >= 1) {
                replays[count++] = log(sum);
                sum = 0;
            }
        }
        seconds[i] = exp(midmean(replays, count));
    }
    free(drift);
    free(replays);
}
