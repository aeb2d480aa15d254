#include "results/tradeoff.h"

#include <stdlib.h>

#include "results/standings.h"

static bool beats(const struct speed_ranking *ranking, size_t space, const struct tradeoff_point *a,
                  const struct tradeoff_point *b)
{
    if (ranking_is_faster(ranking, a->allocator, b->allocator))
        return a->space >= b->space;
    return clearly_tighter(space, a->space, b->space) &&
           ranking_ratio(ranking, a->allocator, b->allocator).low * LEAST_DIFFERENCE >= 1;
}

static int front_first(const void *left, const void *right)
{
    const struct tradeoff_point *a = left, *b = right;
    if (a->on_front != b->on_front)
        return a->on_front ? -1 : 1;
    if (a->speed != b->speed)
        return a->speed < b->speed ? -1 : 1;
    return (a->allocator > b->allocator) - (a->allocator < b->allocator);
}

static void mark_front(struct tradeoff *tradeoff, const struct standings *standings, size_t space)
{
    struct tradeoff_point *points = tradeoff->points;
    size_t system = 0;
    for (size_t i = 0; i < tradeoff->count; i++)
        system += grid_is_system(standings->grid, points[i].allocator);
    tradeoff->mixes_heaps = system > 0 && system < tradeoff->count;
    const struct speed_ranking *ranking = &standings->of[system ? HEAP_SYSTEM : HEAP_SIMULATED];
    for (size_t i = 0; i < tradeoff->count; i++) {
        points[i].on_front = ranking->rank[points[i].allocator] > 0;
        tradeoff->rivals += points[i].on_front;
        for (size_t other = 0; points[i].on_front && other < tradeoff->count; other++)
            points[i].on_front = !beats(ranking, space, &points[other], &points[i]);
    }
}

struct tradeoff tradeoff_of(const struct grid *grid, size_t space)
{
    struct means wider = means_of(grid, space);
    struct means speeds = means_within(grid, FIGURE(kops), wider.over);
    struct means spaces = means_within(grid, space, speeds.over);
    struct standings standings = standings_of(grid, &speeds, grid_base(grid));
    struct tradeoff tradeoff = {.points = allocate(grid->allocators.count, sizeof *tradeoff.points),
                                .workloads = spaces.count,
                                .base = standings.base,
                                .ceiling = spaces.bound,
                                .floor =
                                    speeds.count ? speeds.bound / speeds.of[standings.base] : NAN};
    for (size_t a = 0; a < grid->allocators.count; a++) {
        struct estimate speed = standings.to_base[a];
        if (measured(spaces.of[a]) && measured(speed.value))
            tradeoff.points[tradeoff.count++] =
                (struct tradeoff_point){a, spaces.of[a], speed.value, speed.low, speed.high, false};
    }
    mark_front(&tradeoff, &standings, space);
    qsort(tradeoff.points, tradeoff.count, sizeof *tradeoff.points, front_first);
    standings_free(&standings);
    means_free(&wider);
    means_free(&speeds);
    means_free(&spaces);
    return tradeoff;
}

void tradeoff_free(struct tradeoff *tradeoff)
{
    free(tradeoff->points);
    *tradeoff = (struct tradeoff){0};
}
