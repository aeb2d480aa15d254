/* Which allocators take part in which round, and in which groups. round.c makes the rounds. */
#include "measure/timed_set.h"

#include <stdlib.h>

#include "base/clock.h"
#include "base/random.h"
#include "measure/machine.h"
#include "measure/memory_size.h"
#include "measure/round.h"

enum {
    LARGEST_GROUP = 12, /* with more, the turns of a cycle lie too far apart */
    SLOW_ANCHOR = 4,    /* times the quickest */
    SMALL_PAYLOAD = 16 << 20
};

static bool is_ok(const struct set_progress *progress, size_t i)
{
    return progress->set->trials[i]->cell.status == STATUS_OK;
}

/* Rounds are taken in the order of their multiples of the golden ratio. So any number of them is
 * spread over the whole run, and a cell with few has all of its rounds in common with the rest. */
static bool is_due(const struct set_progress *progress, size_t i)
{
    const double golden = 0.6180339887;
    unsigned before = 0, wanted = progress->wanted[i];
    if (progress->done >= progress->timing->rounds || wanted >= progress->timing->rounds)
        return is_ok(progress, i);
    for (unsigned round = 0; round < progress->timing->rounds; round++)
        before += fmod(round * golden, 1) < fmod(progress->done * golden, 1);
    return is_ok(progress, i) && before < wanted;
}

/* The base, unless its passes so far show that it is slow. */
static size_t choose_anchor(const struct set_progress *progress)
{
    struct trial *const *trials = progress->set->trials;
    size_t count = progress->set->count, base = count, quickest = count;
    for (size_t i = count; i-- > 0;) {
        if (!is_ok(progress, i) || trials[i]->is_floor)
            continue;
        base = i;
        if (quickest == count || trials[i]->spent < trials[quickest]->spent)
            quickest = i;
    }
    bool slow = base < count && trials[base]->spent > SLOW_ANCHOR * trials[quickest]->spent;
    return slow ? quickest : base;
}

/* What a worker may come to hold. A heap can grow over several replays. */
static double memory_of(const struct trial *trial)
{
    const struct cell *cell = &trial->cell;
    double heap = fmax(cell->peak_rss, cell->peak_heap);
    if (!measured(heap))
        heap = measured(cell->peak_payload) ? 2 * cell->peak_payload : 0;
    return 1.5 * heap + (double)(trial->trace->slots * sizeof(void *));
}

/* The anchor and members[0] to members[count - 1] take a round. Their figures are brought to the
 * scale that `anchor_kops` has, or give it that scale if it is NAN. */
static bool time_group(struct set_progress *progress, const size_t *members, size_t count,
                       double *kops, struct error *error)
{
    struct trial *trials[LARGEST_GROUP] = {progress->set->trials[progress->anchor]};
    double seconds[LARGEST_GROUP], memory = memory_of(trials[0]), ops = trials[0]->cell.ops;
    for (size_t i = 0; i < count; i++)
        memory += memory_of(trials[i + 1] = progress->set->trials[members[i]]);
    bool too_large = memory > (double)memory_size() / 2;
    bool cold = progress->timing->cold;
    /* With threads, each replay needs a fresh process: see worker/threads/pass_time.c. */
    bool alone = progress->one_at_a_time || too_large || cold || cell_is_threaded(&trials[0]->cell);
    struct round round = {trials, count + 1, alone, cold, seconds};
    if (!round_run(&round, &progress->timing->turns, error))
        return false;
    progress->one_at_a_time |= round.one_at_a_time && !too_large;
    if (!measured(kops[progress->anchor]))
        kops[progress->anchor] = ops / seconds[0] / 1000;
    for (size_t i = 0; i < count; i++)
        kops[members[i]] = kops[progress->anchor] * seconds[0] / seconds[i + 1];
    return true;
}

/* How many of `members` go into the next group: groups are of like size, and a group of more than
 * two keeps to a quarter of the memory. */
static size_t group_size(const struct set_progress *progress, const size_t *members, size_t count)
{
    size_t groups = (count + LARGEST_GROUP - 2) / (LARGEST_GROUP - 1), size = 0;
    double memory = memory_of(progress->set->trials[progress->anchor]);
    for (; groups > 0 && size < (count + groups - 1) / groups; size++) {
        memory += memory_of(progress->set->trials[members[size]]);
        if (size > 0 && memory > (double)memory_size() / 4)
            break;
    }
    return size;
}

/* Groups are drawn afresh in each round, so that nobody keeps the same neighbours. */
static bool time_groups(struct set_progress *progress, double *kops, struct error *error)
{
    size_t all = progress->set->count, *members = allocate(all, sizeof *members), count = 0;
    random_order(&(struct random){clock_ns()}, members, all);
    for (size_t i = 0; i < all; i++)
        if (members[i] != progress->anchor && is_due(progress, members[i]))
            members[count++] = members[i];
    bool ok = count > 0 || !is_due(progress, progress->anchor) ||
              time_group(progress, members, 0, kops, error);
    for (size_t first = 0, size; ok && first < count && is_ok(progress, progress->anchor);
         first += size) {
        size = group_size(progress, members + first, count - first);
        ok = time_group(progress, members + first, size, kops, error);
    }
    free(members);
    return ok;
}

/* If the anchor fails, the round is made again with another. */
bool set_add_round(struct set_progress *progress, struct error *error)
{
    size_t count = progress->set->count;
    double *kops = allocate(count, sizeof *kops), *before = allocate(count, sizeof *before);
    double began = clock_seconds();
    bool ok = true;
    do {
        for (size_t i = 0; i < count; i++) {
            kops[i] = NAN;
            before[i] = progress->set->trials[i]->spent;
        }
        if (progress->anchor == count || !is_ok(progress, progress->anchor))
            progress->anchor = choose_anchor(progress);
    } while (progress->anchor < count && (ok = time_groups(progress, kops, error)) &&
             !is_ok(progress, progress->anchor));
    for (size_t i = 0; i < count; i++) {
        rounds_add(&progress->rounds[i], kops[i]);
        const struct trial *trial = progress->set->trials[i];
        /* The floor is in no ratio, and needs no more rounds than the slowest get. */
        if (progress->done == 0)
            progress->wanted[i] =
                rounds_for(progress->timing, trial->is_floor ? INFINITY : trial->spent - before[i]);
    }
    progress->done++;
    progress->seconds += clock_seconds() - began;
    free(kops);
    free(before);
    return ok;
}

static void set_speed(struct cell *cell, double kops, const struct rounds *rounds)
{
    struct estimate speed = paired_estimate(kops, rounds, NULL);
    cell_forget_times(cell);
    cell->rounds = (double)rounds_taken(rounds);
    cell->round_kops = rounds_text(rounds);
    cell->seconds = cell->ops / kops / 1000;
    cell->kops = kops;
    cell->kops_low = speed.low;
    cell->kops_high = speed.high;
}

static void set_speeds(const struct set_progress *progress)
{
    size_t count = progress->set->count, base = 0;
    double *kops = allocate(count, sizeof *kops);
    char *id = new_timing_id();
    rounds_levels(progress->rounds, count, kops);
    while (base < count && !is_ok(progress, base))
        base++;
    for (size_t i = base; i < count; i++) {
        struct cell *cell = &progress->set->trials[i]->cell;
        if (!is_ok(progress, i))
            continue;
        struct estimate ratio =
            paired_estimate(kops[i] / kops[base], &progress->rounds[i], &progress->rounds[base]);
        set_speed(cell, kops[i], &progress->rounds[i]);
        cell->speed_ratio = ratio.value;
        cell->speed_ratio_low = ratio.low;
        cell->speed_ratio_high = ratio.high;
        cell->ratio_base = text_copy(progress->set->trials[base]->cell.allocator);
        cell->timing_id = text_copy(id);
    }
    free(id);
    free(kops);
}

double cell_margin(const struct cell *cell, bool alone)
{
    if (alone)
        return estimate_margin((struct estimate){cell->kops, cell->kops_low, cell->kops_high});
    return estimate_margin(
        (struct estimate){cell->speed_ratio, cell->speed_ratio_low, cell->speed_ratio_high});
}

/* The floor is no allocator of the user's, and need not be precise. */
static double widest_margin(const struct set_progress *progress)
{
    double widest[2] = {0, 0};
    size_t count = 0;
    for (size_t i = 0; i < progress->set->count; i++) {
        const struct trial *trial = progress->set->trials[i];
        if (!is_ok(progress, i) || trial->is_floor)
            continue;
        count++;
        for (int alone = 0; alone < 2; alone++)
            widest[alone] = fmax(widest[alone], cell_margin(&trial->cell, alone));
    }
    return widest[count == 1];
}

bool set_wants_round(struct set_progress *progress)
{
    const struct timing *timing = progress->timing;
    if (progress->done < timing->rounds)
        return true;
    if (timing->precision == 0 || progress->precise || progress->seconds >= timing->time_limit)
        return false;
    if (progress->done == progress->plan.rounds) {
        set_speeds(progress);
        progress->precise =
            !precision_wants_more(&progress->plan, widest_margin(progress), timing->precision);
    }
    return !progress->precise;
}

double set_share_done(const struct set_progress *progress)
{
    const struct timing *timing = progress->timing;
    return timing->precision == 0 ? (double)progress->done / timing->rounds
                                  : fmin(1, progress->seconds / timing->time_limit);
}

bool set_can_share_machine(const struct timed_set *set)
{
    for (size_t i = 0; i < set->count; i++) {
        const struct trial *trial = set->trials[i];
        if (cell_is_threaded(&trial->cell) || trial->trace->peak_payload > SMALL_PAYLOAD ||
            memory_of(trial) > (double)memory_size() / 8)
            return false;
    }
    return set->count > 0;
}

struct set_progress set_begin(const struct timed_set *set, const struct timing *timing)
{
    struct set_progress progress = {.set = set,
                                    .timing = timing,
                                    .rounds = allocate(set->count, sizeof *progress.rounds),
                                    .wanted = allocate(set->count, sizeof *progress.wanted),
                                    .plan.rounds = timing->rounds,
                                    .anchor = set->count};
    for (size_t i = 0; i < set->count; i++)
        progress.wanted[i] = timing->rounds;
    return progress;
}

void set_end(struct set_progress *progress, bool keep_speeds)
{
    if (keep_speeds && progress->done > 0)
        set_speeds(progress);
    for (size_t i = 0; i < progress->set->count; i++)
        rounds_free(&progress->rounds[i]);
    free(progress->rounds);
    free(progress->wanted);
}
