#include "measure/timing.h"

#include <stdlib.h>

#include "base/clock.h"
#include "base/random.h"
#include "measure/statistics.h"

enum {
    FEWEST_ROUNDS = 3
};

struct series {
    double *seconds;
    unsigned count, wanted;
};

unsigned rounds_for(const struct timing *timing, double first_seconds)
{
    if (timing->cell_seconds <= 0 || timing->rounds <= FEWEST_ROUNDS)
        return timing->rounds;
    double affordable = timing->cell_seconds / first_seconds;
    return (unsigned)fmin(timing->rounds, fmax(FEWEST_ROUNDS, affordable));
}

/* A cell with fewer rounds has them spread over the whole run, to meet the same noise. */
static bool is_due(const struct series *series, unsigned round, unsigned rounds)
{
    return (uint64_t)series->count * rounds <= (uint64_t)round * series->wanted;
}

static void set_speeds(struct cell *cell, struct series *series)
{
    struct estimate time = estimate_median(series->seconds, series->count);
    cell->rounds = series->count;
    cell->seconds = time.median;
    cell->kops = cell->ops / time.median / 1000;
    cell->kops_low = cell->ops / time.high / 1000;
    cell->kops_high = cell->ops / time.low / 1000;
}

static bool add_round(struct trial *trial, struct series *series, const struct timing *timing,
                      struct error *error)
{
    struct round round;
    if (!trial_round(trial, timing->round_seconds, &round, error))
        return false;
    if (series->count == 0)
        series->wanted = rounds_for(timing, round.wall_seconds);
    series->seconds = grow_by_one(series->seconds, series->count, sizeof *series->seconds);
    series->seconds[series->count++] = round.seconds;
    if (series->count == series->wanted && trial->cell.status == STATUS_OK)
        set_speeds(&trial->cell, series);
    return true;
}

bool time_trials(struct trial *const *trials, size_t count, const struct timing *timing,
                 const struct timing_listener *listener, struct error *error)
{
    struct series *series = allocate(count, sizeof *series);
    size_t *order = allocate(count, sizeof *order);
    struct random random = {clock_ns()};
    bool ok = true;
    for (unsigned round = 0; ok && round < timing->rounds; round++) {
        random_order(&random, order, count);
        for (size_t turn = 0; ok && turn < count; turn++) {
            size_t i = order[turn];
            if (trials[i]->cell.status != STATUS_OK || !is_due(&series[i], round, timing->rounds))
                continue;
            double done = (round + (double)turn / (double)count) / timing->rounds;
            if (listener)
                listener->round(trials[i], done, listener->context);
            ok = add_round(trials[i], &series[i], timing, error);
            if (ok && listener &&
                (trials[i]->cell.status != STATUS_OK || series[i].count == series[i].wanted))
                listener->timed(trials[i], listener->context);
        }
    }
    for (size_t i = 0; i < count; i++)
        free(series[i].seconds);
    free(series);
    free(order);
    return ok;
}
