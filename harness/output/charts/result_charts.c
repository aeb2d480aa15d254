#include "output/charts/result_charts.h"

#include "output/charts/kinds.h"

static void note_unless(struct charts *charts, bool drawn, const char *what, const char *why)
{
    if (!drawn)
        strings_add_format(&charts->notes, "No chart of %s: %s.", what, why);
}

static void add_timed_charts(struct charts *charts, const struct collection *collection)
{
    bool speed = false, tradeoff = false, latency = false, scaling = false, index = false;
    for (size_t m = 0; m < collection->machine_count; m++) {
        const struct grid *grid = &collection->machines[m].grid;
        const char *label = collection->machines[m].label;
        add_speed_ratio_chart(charts, grid, label);
        tradeoff |= add_tradeoff_chart(charts, grid, &metric_util, label);
        tradeoff |= add_tradeoff_chart(charts, grid, &metric_rss_util, label);
        speed |= add_metric_chart(charts, grid, &metric_speed, label);
        latency |= add_latency_chart(charts, grid, label);
        scaling |= add_scaling_charts(charts, grid, label);
        index |= add_index_chart(charts, grid, label);
    }
    note_unless(charts, speed, "speed", "nothing was timed");
    if (!speed)
        return;
    note_unless(charts, tradeoff, "space against speed", "no allocator has means of both");
    note_unless(charts, latency, "latency", "it comes from a run without --quick");
    note_unless(charts, scaling, "cost against live blocks", "it comes from a run with -w scaling");
    note_unless(charts, index, "the lab's index", "it needs an allocator on the simulated heap");
}

void result_charts_add(struct charts *charts, const struct collection *collection)
{
    const struct grid *grid = &collection->grid;
    for (size_t a = 0; a < grid->allocators.count; a++)
        strings_enter(&charts->allocators, grid->allocators.items[a]);
    for (size_t s = 0; s < collection->program_set_count; s++)
        for (size_t i = 0; i < collection->programs[s].results.count; i++)
            strings_enter(&charts->allocators, collection->programs[s].results.cells[i].allocator);

    if (grid->allocators.count) {
        note_unless(charts, add_metric_chart(charts, grid, &metric_util, NULL), "utilisation",
                    "no allocator finished a workload on the simulated heap");
        note_unless(charts, add_metric_chart(charts, grid, &metric_rss_util, NULL),
                    "resident utilisation",
                    "it comes from a run without --quick, on a payload of 1 MiB or more");
        add_memory_charts(charts, grid);
        add_timed_charts(charts, collection);
        add_thread_charts(charts, collection);
    }
    for (size_t s = 0; s < collection->program_set_count; s++) {
        add_program_charts(charts, &collection->programs[s]);
        add_program_memory_charts(charts, &collection->programs[s]);
    }
}
