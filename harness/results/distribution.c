#include "results/distribution.h"

#include <stdlib.h>

bool grid_is_class(const struct grid *grid)
{
    return grid->allocators.count > MOST_ALLOCATORS_ONE_BY_ONE;
}

enum heap class_heap(const struct grid *grid)
{
    size_t system = 0;
    for (size_t a = 0; a < grid->allocators.count; a++)
        system += grid_is_system(grid, a);
    return 2 * system > grid->allocators.count ? HEAP_SYSTEM : HEAP_SIMULATED;
}

/* The value with this share of the others below it. */
static double quantile(const struct distribution *distribution, const double *values, double share)
{
    if (distribution->count == 0)
        return NAN;
    double place = (1 - share) * (double)(distribution->count - 1);
    double above = values[distribution->order[(size_t)floor(place)]];
    double below = values[distribution->order[(size_t)ceil(place)]];
    return above + (place - floor(place)) * (below - above);
}

struct distribution distribution_of(const struct grid *grid, const double *values)
{
    struct distribution found = {.order = allocate(grid->allocators.count, sizeof *found.order)};
    enum heap heap = class_heap(grid);
    for (size_t a = 0; a < grid->allocators.count; a++) {
        if (!grid->compared[a] || heap_of(grid, a) != heap || !measured(values[a]))
            continue;
        size_t place = found.count++;
        for (; place > 0 && values[found.order[place - 1]] < values[a]; place--)
            found.order[place] = found.order[place - 1];
        found.order[place] = a;
    }
    found.lowest = quantile(&found, values, 0);
    found.lower_quartile = quantile(&found, values, 0.25);
    found.median = quantile(&found, values, 0.5);
    found.upper_quartile = quantile(&found, values, 0.75);
    found.highest = quantile(&found, values, 1);
    return found;
}

struct distribution distribution_on(const struct grid *grid, size_t workload, size_t figure)
{
    double *values = allocate(grid->allocators.count, sizeof *values);
    for (size_t a = 0; a < grid->allocators.count; a++)
        values[a] = grid_figure(grid, a, workload, figure);
    struct distribution found = distribution_of(grid, values);
    free(values);
    return found;
}

void distribution_free(struct distribution *distribution)
{
    free(distribution->order);
    *distribution = (struct distribution){0};
}

bool distribution_ends_hold(const struct distribution *distribution, size_t each, size_t allocator)
{
    for (size_t i = 0; i < distribution->count; i++)
        if (distribution->order[i] == allocator)
            return i < each || i + each >= distribution->count;
    return false;
}
