#include "compare/pairs.h"

#include <stdlib.h>

#include "base/clock.h"
#include "base/random.h"
#include "measure/matrix.h"

/* Short, so that the two halves of a pair meet the same noise. */
#define ROUND_SECONDS 0.005
#define RUN_SECONDS 4.0

static void set_speed(struct cell *cell, double *seconds, size_t count)
{
    cell->seconds = median_of(seconds, count);
    cell->kops = cell->ops / cell->seconds / 1000;
    cell->rounds = (double)count;
}

static bool wants_more(double *const seconds[2], size_t count, const struct pairing *pairing,
                       double elapsed)
{
    if (pairing->pairs)
        return count < pairing->pairs;
    if (count < FEWEST_PAIRS || elapsed >= RUN_SECONDS)
        return count < FEWEST_PAIRS;
    if (count % DEFAULT_PAIRS != 0)
        return true;
    struct time_ratio so_far = paired_ratio(seconds[0], seconds[1], count);
    return count < MOST_PAIRS && time_wants_more_pairs(&so_far, pairing->percent);
}

bool time_pairs(struct trial *old, struct trial *new, const struct pairing *pairing,
                struct time_runs *runs, struct error *error)
{
    size_t most = pairing->pairs ? pairing->pairs : MOST_PAIRS, count = 0;
    struct trial *trials[2] = {old, new};
    double *seconds[2] = {allocate(most, sizeof(double)), allocate(most, sizeof(double))};
    struct random random = {clock_ns()};
    double start = clock_seconds();
    bool ok = true, sound = true;
    for (; ok && sound && wants_more(seconds, count, pairing, clock_seconds() - start); count++) {
        size_t order[2];
        random_order(&random, order, 2);
        for (size_t turn = 0; ok && turn < 2; turn++) {
            struct round round;
            ok = trial_round(trials[order[turn]], ROUND_SECONDS, &round, error);
            seconds[order[turn]][count] = round.seconds;
        }
        sound = old->cell.status == STATUS_OK && new->cell.status == STATUS_OK;
    }
    if (ok && sound) {
        runs->runs[runs->count++] = paired_ratio(seconds[0], seconds[1], count);
        set_speed(&old->cell, seconds[0], count);
        set_speed(&new->cell, seconds[1], count);
    }
    free(seconds[0]);
    free(seconds[1]);
    return ok;
}

bool time_alone(struct trial *trial, struct error *error)
{
    struct allocator nothing = allocator_floor();
    struct trial floor =
        trial_of_floor(&nothing, trial->cell.workload, trial->trace, trial->timeout);
    struct plan plan = plan_full();
    bool ok = time_trials((struct trial *[]){trial, &floor}, 2, &plan.timing, NULL, error);
    trial->cell.floor_kops = floor.cell.kops;
    cell_free(&floor.cell);
    allocator_free(&nothing);
    return ok;
}
