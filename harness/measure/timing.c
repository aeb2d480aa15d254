/* Which sets take their rounds side by side, and which have the machine to themselves. */
#include "measure/timing.h"

#include <stdlib.h>

#include "measure/cores.h"
#include "measure/rotation.h"

/* The sets that have anybody to time, and those of them that are in rotation now. */
struct schedule {
    struct set_progress *all, *rotating;
    size_t count;
    const struct timing_listener *listener;
};

static bool begin_round(size_t item, void *context)
{
    const struct schedule *schedule = context;
    struct set_progress *progress = &schedule->rotating[item];
    bool wanted = set_wants_round(progress);
    double sum = 0;
    progress->share = wanted ? set_share_done(progress) : 1;
    for (size_t s = 0; s < schedule->count; s++)
        sum += schedule->all[s].share;
    if (wanted && schedule->listener)
        schedule->listener->round(progress->set, sum / (double)schedule->count,
                                  schedule->listener->context);
    return wanted;
}

static bool take_round(size_t item, void *context, struct error *error)
{
    const struct schedule *schedule = context;
    return set_add_round(&schedule->rotating[item], error);
}

static bool rotate_sets(struct schedule *schedule, size_t first, size_t end, unsigned cores,
                        struct error *error)
{
    schedule->rotating = schedule->all + first;
    return rotate(&(struct rotation){end - first, begin_round, take_round, schedule}, cores, error);
}

bool time_sets(const struct timed_set *sets, size_t count, const struct timing *timing,
               const struct timing_listener *listener, struct error *error)
{
    size_t small = 0;
    for (size_t s = 0; s < count; s++)
        small += set_can_share_machine(&sets[s]);
    unsigned cores = small > 1 ? separate_cores(timing->cores) : 1;
    struct timing longer = timing_on_two_cores(*timing);
    struct set_progress *all = allocate(count, sizeof *all);
    struct schedule schedule = {.all = all, .listener = listener};
    for (size_t s = 0; cores > 1 && s < count; s++)
        if (set_can_share_machine(&sets[s]))
            all[schedule.count++] = set_begin(&sets[s], &longer);
    size_t sharing = schedule.count;
    for (size_t s = 0; s < count; s++)
        if (sets[s].count > 0 && !(cores > 1 && set_can_share_machine(&sets[s])))
            all[schedule.count++] = set_begin(&sets[s], timing);

    bool ok = rotate_sets(&schedule, 0, sharing, cores, error) &&
              rotate_sets(&schedule, sharing, schedule.count, 1, error);
    for (size_t s = 0; s < schedule.count; s++)
        set_end(&all[s], ok);
    free(all);
    return ok;
}
