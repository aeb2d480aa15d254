#include "results/grid.h"

#include <stdlib.h>
#include <string.h>

#include "results/thread_counts.h"

const struct cell *grid_cell(const struct grid *grid, size_t allocator, size_t workload)
{
    return grid->cells[allocator * grid->workloads.count + workload];
}

static bool finished(const struct grid *grid, size_t allocator, size_t workload)
{
    const struct cell *cell = grid_cell(grid, allocator, workload);
    return cell && cell->status == STATUS_OK;
}

struct comparison {
    size_t allocators, workloads;
};

/* Compares the allocators that finished at least `least` workloads. */
static struct comparison compare_from(struct grid *grid, const size_t *totals, size_t least)
{
    struct comparison size = {0};
    for (size_t a = 0; a < grid->allocators.count; a++)
        size.allocators += grid->compared[a] = totals[a] >= least;
    for (size_t w = 0; w < grid->workloads.count; w++) {
        grid->counted[w] = size.allocators > 0 && !grid->apart[w];
        for (size_t a = 0; grid->counted[w] && a < grid->allocators.count; a++)
            grid->counted[w] = !grid->compared[a] || finished(grid, a, w);
        size.workloads += grid->counted[w];
    }
    return size;
}

/* Whether it missed a workload that a sound allocator finished. A feature or a size that no
 * allocator on its kind of heap can serve is the workload's limit, and not its own. */
static bool fell_short(const struct grid *grid, size_t allocator, size_t workload)
{
    const struct cell *cell = grid_cell(grid, allocator, workload);
    if (!cell || cell->status == STATUS_OK)
        return false;
    for (size_t a = 0; a < grid->allocators.count; a++)
        if (finished(grid, a, workload) && !grid_is_faulty(grid, a) &&
            (cell->status == STATUS_TIMEOUT ||
             grid_is_system(grid, a) == grid_is_system(grid, allocator)))
            return true;
    return false;
}

enum record {
    RECORD_CLEAN,
    RECORD_MET_LIMIT, /* of time, memory or its interface, where another did not */
    RECORD_FAULTY,
    RECORD_FINISHED_NOTHING
};

static enum record record_of(const struct grid *grid, size_t allocator)
{
    bool any = false, missed = false;
    for (size_t w = 0; w < grid->workloads.count; w++) {
        any |= finished(grid, allocator, w);
        missed = missed || (!grid->apart[w] && fell_short(grid, allocator, w));
    }
    return !any                              ? RECORD_FINISHED_NOTHING
           : grid_is_faulty(grid, allocator) ? RECORD_FAULTY
           : missed                          ? RECORD_MET_LIMIT
                                             : RECORD_CLEAN;
}

/* Only those with the best record are counted, so that the others cannot change their means.
 * Returns how many workloads any of them finished. */
static size_t count_finished(const struct grid *grid, size_t *totals)
{
    enum record *records = allocate(grid->allocators.count, sizeof *records), best = RECORD_FAULTY;
    for (size_t a = 0; a < grid->allocators.count; a++) {
        records[a] = record_of(grid, a);
        best = records[a] < best ? records[a] : best;
    }
    size_t possible = 0;
    for (size_t w = 0; w < grid->workloads.count; w++) {
        bool anyone = false;
        for (size_t a = 0; a < grid->allocators.count; a++) {
            bool counts = records[a] == best && finished(grid, a, w) && !grid->apart[w];
            totals[a] += counts;
            anyone |= counts;
        }
        possible += anyone;
    }
    free(records);
    return possible;
}

static void choose_compared(struct grid *grid)
{
    size_t *totals = allocate(grid->allocators.count, sizeof *totals);
    size_t possible = count_finished(grid, totals);
    size_t least = 1;
    struct comparison now = compare_from(grid, totals, least);
    while (2 * now.workloads < possible) {
        struct comparison next = compare_from(grid, totals, least + 1);
        /* Two allocators over a few workloads say more than one over all of them. */
        if (next.allocators < (now.workloads ? 2U : 1U))
            break;
        now = next;
        least++;
    }
    compare_from(grid, totals, least);
    free(totals);
}

/* A spec's run at one thread belongs with its other counts, though it may have been serial. */
static void set_threads_apart(struct grid *grid)
{
    bool any_threaded = false, any_plain = false;
    for (size_t w = 0; w < grid->workloads.count; w++)
        any_threaded |= grid->threaded[w];
    for (size_t w = 0; any_threaded && w < grid->workloads.count; w++) {
        grid->apart[w] = grid->threaded[w] || thread_count_of(grid->workloads.items[w]).count > 0;
        for (size_t a = 0; a < grid->allocators.count; a++)
            any_plain |= !grid->apart[w] && finished(grid, a, w);
    }
    for (size_t w = 0; !any_plain && w < grid->workloads.count; w++)
        grid->apart[w] &= !grid->threaded[w];
}

struct grid grid_of(const struct results *results)
{
    struct grid grid = {0};
    size_t(*places)[2] = allocate(results->count, sizeof *places);
    for (size_t i = 0; i < results->count; i++) {
        places[i][0] = strings_enter(&grid.allocators, results->cells[i].allocator);
        places[i][1] = strings_enter(&grid.workloads, results->cells[i].workload);
    }
    grid.cells = allocate(grid.allocators.count * grid.workloads.count, sizeof *grid.cells);
    for (size_t i = 0; i < results->count; i++)
        grid.cells[places[i][0] * grid.workloads.count + places[i][1]] = &results->cells[i];
    free(places);
    grid.compared = allocate(grid.allocators.count, sizeof *grid.compared);
    grid.counted = allocate(grid.workloads.count, sizeof *grid.counted);
    grid.threaded = allocate(grid.workloads.count, sizeof *grid.threaded);
    for (size_t a = 0; a < grid.allocators.count; a++)
        for (size_t w = 0; w < grid.workloads.count; w++)
            grid.threaded[w] |= finished(&grid, a, w) && cell_is_threaded(grid_cell(&grid, a, w));
    grid.apart = allocate(grid.workloads.count, sizeof *grid.apart);
    set_threads_apart(&grid);
    choose_compared(&grid);
    return grid;
}

void grid_free(struct grid *grid)
{
    strings_free(&grid->allocators);
    strings_free(&grid->workloads);
    free(grid->cells);
    free(grid->compared);
    free(grid->counted);
    free(grid->threaded);
    free(grid->apart);
    *grid = (struct grid){0};
}

bool grid_is_set_aside(const struct grid *grid, size_t allocator, size_t workload)
{
    return grid->threaded[workload] && finished(grid, allocator, workload) &&
           !cell_is_threaded(grid_cell(grid, allocator, workload));
}

void grid_explain_threads(const struct grid *grid, struct strings *sentences)
{
    struct strings names = {0};
    for (size_t w = 0; w < grid->workloads.count; w++)
        for (size_t a = 0; a < grid->allocators.count; a++)
            if (grid_is_set_aside(grid, a, w))
                strings_enter(&names, grid->allocators.items[a]);
    char *list = name_list(&names, 6);
    if (names.count > 0)
        strings_add_format(sentences,
                           "Where others ran with threads, speed and resident memory are left out "
                           "for those that ran in one: %s. 'run --serial' measures all alike.",
                           list);
    free(list);
    strings_free(&names);
}

static bool depends_on_threads(size_t figure)
{
    static const size_t figures[] = {
        FIGURE(seconds),    FIGURE(kops),        FIGURE(kops_low),        FIGURE(kops_high),
        FIGURE(floor_kops), FIGURE(speed_ratio), FIGURE(speed_ratio_low), FIGURE(speed_ratio_high),
        FIGURE(p50_ns),     FIGURE(p99_ns),      FIGURE(p999_ns),         FIGURE(peak_rss),
        FIGURE(rss_util)};
    for (size_t i = 0; i < COUNT_OF(figures); i++)
        if (figures[i] == figure)
            return true;
    return false;
}

double grid_figure(const struct grid *grid, size_t allocator, size_t workload, size_t figure)
{
    double value = NAN;
    if (finished(grid, allocator, workload) &&
        !(grid_is_set_aside(grid, allocator, workload) && depends_on_threads(figure)))
        memcpy(&value, (const char *)grid_cell(grid, allocator, workload) + figure, sizeof value);
    return value;
}

double grid_highest(const struct grid *grid, size_t workload, size_t figure)
{
    double highest = NAN;
    for (size_t a = 0; a < grid->allocators.count; a++)
        highest = fmax(highest, grid_figure(grid, a, workload, figure));
    return highest;
}

bool grid_allocator_has(const struct grid *grid, size_t allocator, size_t figure)
{
    for (size_t w = 0; w < grid->workloads.count; w++)
        if (measured(grid_figure(grid, allocator, w, figure)))
            return true;
    return false;
}

bool grid_has(const struct grid *grid, size_t figure)
{
    for (size_t a = 0; a < grid->allocators.count; a++)
        if (grid_allocator_has(grid, a, figure))
            return true;
    return false;
}

bool grid_is_system(const struct grid *grid, size_t allocator)
{
    for (size_t w = 0; w < grid->workloads.count; w++) {
        const struct cell *cell = grid_cell(grid, allocator, w);
        if (cell && cell->heap)
            return cell_is_system(cell);
    }
    /* With no `heap` column, only the lack of `util` tells. */
    return grid_allocator_has(grid, allocator, FIGURE(kops)) &&
           !grid_allocator_has(grid, allocator, FIGURE(util));
}

enum status grid_worst_status(const struct grid *grid, size_t allocator)
{
    enum status worst = STATUS_OK;
    for (size_t w = 0; w < grid->workloads.count; w++) {
        const struct cell *cell = grid_cell(grid, allocator, w);
        if (cell && cell->status != STATUS_OK && !status_is_fault(worst))
            worst = cell->status;
    }
    return worst;
}

bool grid_is_faulty(const struct grid *grid, size_t allocator)
{
    return status_is_fault(grid_worst_status(grid, allocator));
}

bool grid_mixes_heaps(const struct grid *grid)
{
    size_t system = 0;
    for (size_t a = 0; a < grid->allocators.count; a++)
        system += grid_is_system(grid, a);
    return system > 0 && system < grid->allocators.count;
}
