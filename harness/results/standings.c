#include "results/standings.h"

#include <stdlib.h>

/* A smaller ratio would be written as 1.00. */
#define LEAST_EXACT_DIFFERENCE 1.005

enum heap heap_of(const struct grid *grid, size_t allocator)
{
    return grid_is_system(grid, allocator) ? HEAP_SYSTEM : HEAP_SIMULATED;
}

double *rivals_values(const struct grid *grid, enum heap heap, const double *values)
{
    size_t count = grid->allocators.count;
    double *kept = allocate(count, sizeof *kept);
    bool any_sound = false;
    for (size_t a = 0; a < count; a++) {
        kept[a] = heap_of(grid, a) == heap ? values[a] : NAN;
        any_sound |= measured(kept[a]) && !grid_is_faulty(grid, a);
    }
    for (size_t a = 0; any_sound && a < count; a++)
        if (grid_is_faulty(grid, a))
            kept[a] = NAN;
    return kept;
}

bool clearly_tighter(size_t figure, double value, double other)
{
    return value > other * (figure == FIGURE(util) ? LEAST_EXACT_DIFFERENCE : LEAST_DIFFERENCE);
}

bool ranking_leads(const struct speed_ranking *ranking, size_t allocator)
{
    for (size_t i = 0; i < ranking->count; i++)
        if (ranking_is_faster(ranking, ranking->order[i], allocator))
            return false;
    return ranking->rank[allocator] > 0;
}

bool ranking_tells_apart(const struct speed_ranking *ranking)
{
    for (size_t i = 0; i < ranking->count; i++)
        if (!ranking_leads(ranking, ranking->order[i]))
            return true;
    return false;
}

size_t grid_base(const struct grid *grid)
{
    /* ranking_base asks only who is ranked, so no pair need be compared. */
    struct means speeds = means_of(grid, FIGURE(kops));
    struct speed_ranking timed = {.rank = allocate(grid->allocators.count, sizeof *timed.rank)};
    for (size_t a = 0; a < grid->allocators.count; a++)
        timed.rank[a] =
            speeds.count ? measured(speeds.of[a]) : grid_allocator_has(grid, a, FIGURE(kops));
    size_t base = ranking_base(&timed, grid);
    speed_ranking_free(&timed);
    means_free(&speeds);
    return base;
}

/* `speeds` and `lows` are by allocator, and NAN where there is no speed or no interval. */
static struct standings standings_over(const struct grid *grid, const bool *over, size_t base,
                                       const double *speeds, const double *lows)
{
    size_t count = grid->allocators.count;
    struct standings standings = {
        .grid = grid, .base = base, .to_base = allocate(count, sizeof *standings.to_base)};
    for (size_t a = 0; a < count; a++)
        standings.to_base[a] = measured(speeds[a]) ? grid_speed_ratio(grid, over, a, base)
                                                   : (struct estimate){NAN, NAN, NAN};
    bool *among = allocate(count, sizeof *among);
    for (enum heap heap = 0; heap < HEAP_COUNT; heap++) {
        double *rivals = rivals_values(grid, heap, speeds);
        for (size_t a = 0; a < count; a++)
            among[a] = measured(rivals[a]) && measured(lows[a]);
        standings.of[heap] = rank_grid(grid, over, among);
        free(rivals);
    }
    free(among);
    return standings;
}

struct standings standings_of(const struct grid *grid, const struct means *speeds, size_t base)
{
    return standings_over(grid, speeds->over, base, speeds->of, speeds->low);
}

struct standings standings_on(const struct grid *grid, size_t workload, size_t base)
{
    size_t count = grid->allocators.count;
    bool *over = allocate(grid->workloads.count, sizeof *over);
    double *speeds = allocate(count, sizeof *speeds), *lows = allocate(count, sizeof *lows);
    over[workload] = true;
    for (size_t a = 0; a < count; a++) {
        speeds[a] = grid_figure(grid, a, workload, FIGURE(kops));
        lows[a] = grid_figure(grid, a, workload, FIGURE(kops_low));
    }
    struct standings standings = standings_over(grid, over, base, speeds, lows);
    free(lows);
    free(speeds);
    free(over);
    return standings;
}

void standings_free(struct standings *standings)
{
    for (enum heap heap = 0; heap < HEAP_COUNT; heap++)
        speed_ranking_free(&standings->of[heap]);
    free(standings->to_base);
    *standings = (struct standings){0};
}

const struct speed_ranking *standings_ranking(const struct standings *standings, size_t allocator)
{
    return &standings->of[heap_of(standings->grid, allocator)];
}

size_t *standings_order(const struct standings *standings)
{
    size_t count = standings->grid->allocators.count, placed = 0;
    size_t *order = allocate(count, sizeof *order);
    for (enum heap heap = 0; heap < HEAP_COUNT; heap++) {
        const struct speed_ranking *ranking = &standings->of[heap];
        for (size_t i = 0; i < ranking->count; i++)
            order[placed++] = ranking->order[i];
        for (size_t a = 0; a < count; a++)
            if (!ranking->rank[a] && heap_of(standings->grid, a) == heap)
                order[placed++] = a;
    }
    return order;
}

static bool has_intervals(const struct program_results *results, const char *allocator,
                          const struct strings *programs)
{
    for (size_t p = 0; p < programs->count; p++) {
        const struct program_cell *cell =
            program_results_find(results, allocator, programs->items[p]);
        if (!cell || cell->status != STATUS_OK ||
            !(measured(cell->time_ratio_low) || measured(cell->seconds_low)))
            return false;
    }
    return true;
}

struct program_standings program_standings_of(const struct program_results *results,
                                              const struct strings *programs)
{
    struct program_standings standings = {0};
    for (size_t i = 0; i < results->count; i++)
        if (has_intervals(results, results->cells[i].allocator, programs))
            strings_enter(&standings.allocators, results->cells[i].allocator);
    standings.ranking = rank_programs(results, &standings.allocators, programs);
    return standings;
}

void program_standings_free(struct program_standings *standings)
{
    strings_free(&standings->allocators);
    speed_ranking_free(&standings->ranking);
}
