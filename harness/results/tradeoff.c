#include "results/tradeoff.h"

#include <stdlib.h>

static bool beats(const struct tradeoff_point *a, const struct tradeoff_point *b)
{
    return a->space >= b->space && a->kops >= b->kops && (a->space > b->space || a->kops > b->kops);
}

static int front_first(const void *left, const void *right)
{
    const struct tradeoff_point *a = left, *b = right;
    if (a->on_front != b->on_front)
        return a->on_front ? -1 : 1;
    if (a->kops != b->kops)
        return a->kops < b->kops ? -1 : 1;
    return (a->allocator > b->allocator) - (a->allocator < b->allocator);
}

struct tradeoff tradeoff_of(const struct grid *grid, size_t space)
{
    struct means wider = means_of(grid, space);
    struct means speeds = means_within(grid, FIGURE(kops), wider.over);
    struct means spaces = means_within(grid, space, speeds.over);
    struct tradeoff tradeoff = {.points = allocate(grid->allocators.count, sizeof *tradeoff.points),
                                .workloads = spaces.count,
                                .ceiling = spaces.bound,
                                .floor = speeds.bound};
    struct tradeoff_point *points = tradeoff.points;
    for (size_t a = 0; a < grid->allocators.count; a++)
        if (measured(spaces.of[a]) && measured(speeds.of[a]))
            points[tradeoff.count++] = (struct tradeoff_point){
                a, spaces.of[a], speeds.of[a], speeds.low[a], speeds.high[a], true};
    bool *faulty = allocate(tradeoff.count, sizeof *faulty);
    for (size_t i = 0; i < tradeoff.count; i++)
        faulty[i] = grid_is_faulty(grid, points[i].allocator);
    for (size_t i = 0; i < tradeoff.count; i++)
        for (size_t other = 0; points[i].on_front && other < tradeoff.count; other++)
            points[i].on_front =
                faulty[i] == faulty[other] ? !beats(&points[other], &points[i]) : faulty[other];
    free(faulty);
    qsort(points, tradeoff.count, sizeof *points, front_first);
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
