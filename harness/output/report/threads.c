#include "output/report/threads.h"

#include <stdlib.h>

#include "output/figures.h"
#include "output/report/findings.h"

#define LEAST_MEMORY_GAP 1.1 /* with threads, resident memory varies from run to run */

static struct results threaded_cells(const struct results *all)
{
    struct results threaded = {0};
    for (size_t i = 0; i < all->count; i++)
        if (cell_is_threaded(&all->cells[i]))
            results_add(&threaded, &all->cells[i]);
    return threaded;
}

static bool threads_are_apart(const struct grid *grid)
{
    for (size_t w = 0; w < grid->workloads.count; w++)
        if (grid->threaded[w] && grid->apart[w])
            return true;
    return false;
}

static void put_speed(FILE *out, const struct machine_cells *machine)
{
    struct results cells = threaded_cells(&machine->results);
    struct grid grid = grid_of(&cells);
    struct means speeds = means_of(&grid, FIGURE(kops));
    struct standings standings = standings_of(&grid, &speeds, grid_base(&grid));
    const struct speed_ranking *ranking = &standings.of[HEAP_SYSTEM];
    if (ranking->count > 1) {
        fprintf(out,
                " %s over %zu workload%s%s%s: ", ranking_tells_apart(ranking) ? "Fastest" : "Speed",
                speeds.count, plural(speeds.count), machine->label ? " on " : "",
                machine->label ? machine->label : "");
        put_fastest(out, ranking, &grid.allocators, standings.base);
    }
    standings_free(&standings);
    means_free(&speeds);
    grid_free(&grid);
    results_free(&cells);
}

/* Only where there is an rss_util: with less payload, start-up costs drown the ratio. */
static void put_memory_gap(FILE *out, const struct grid *grid)
{
    double widest = LEAST_MEMORY_GAP;
    const struct cell *most = NULL, *least = NULL;
    for (size_t w = 0; w < grid->workloads.count; w++) {
        for (size_t a = 0; grid->threaded[w] && a < grid->allocators.count; a++) {
            for (size_t b = 0; b < grid->allocators.count; b++) {
                double gap = grid_figure(grid, b, w, FIGURE(rss_util)) /
                             grid_figure(grid, a, w, FIGURE(rss_util));
                if (gap > widest) {
                    widest = gap;
                    most = grid_cell(grid, a, w);
                    least = grid_cell(grid, b, w);
                }
            }
        }
    }
    if (most)
        fprintf(out, " Memory differs most on %s, where %s holds %.1f times as much as %s.",
                most->workload, most->allocator, widest, least->allocator);
}

static void put_crowding(FILE *out, const struct results *results)
{
    struct strings crowded = {0};
    for (size_t i = 0; i < results->count; i++)
        if (cell_is_crowded(&results->cells[i]))
            strings_enter(&crowded, results->cells[i].workload);
    char *list = name_list(&crowded, 3);
    if (crowded.count > 0)
        fprintf(out, " Threads outnumbered cores in %s.", list);
    free(list);
    strings_free(&crowded);
}

void put_thread_finding(FILE *out, const struct collection *collection)
{
    char *text = NULL;
    size_t size = 0;
    FILE *body = must(open_memstream(&text, &size));
    for (size_t m = 0; m < collection->machine_count; m++)
        if (threads_are_apart(&collection->machines[m].grid))
            put_speed(body, &collection->machines[m]);
    put_memory_gap(body, &collection->grid);
    put_crowding(body, &collection->results);
    fclose(body);
    if (size > 0)
        fprintf(out, "With threads.%s", text);
    free(text);
}

struct table shared_lines_table(const struct grid *grid)
{
    struct table table = {.text_columns = 1};
    table_add(&table, PLAIN, "workload");
    for (size_t a = 0; a < grid->allocators.count; a++)
        if (grid_allocator_has(grid, a, FIGURE(shared_lines)))
            table_add(&table, PLAIN, "%s", grid->allocators.items[a]);
    table_end_header(&table);
    for (size_t w = 0; w < grid->workloads.count; w++) {
        if (!measured(grid_highest(grid, w, FIGURE(shared_lines))))
            continue;
        table_add(&table, PLAIN, "%s", grid->workloads.items[w]);
        for (size_t a = 0; a < grid->allocators.count; a++) {
            double lines = grid_figure(grid, a, w, FIGURE(shared_lines));
            if (measured(lines))
                table_add(&table, PLAIN, "%.0f", lines);
            else if (grid_allocator_has(grid, a, FIGURE(shared_lines)))
                table_add(&table, PLAIN, "%s", absence_text(grid_cell(grid, a, w)));
        }
    }
    strings_add(&table.notes, "A block counts for the thread that made it or last resized it. A "
                              "shared line costs time only if several threads write to it.");
    return table;
}
