#include "present/charts/result_charts.h"

#include <stdlib.h>

void chart_label(struct chart *chart, const char *label)
{
    if (!label)
        return;
    char *title = text_format("%s (%s)", chart->title, label);
    free(chart->title);
    chart->title = title;
}

void chart_warn_of_heaps(struct chart *chart, const struct grid *grid, const struct strings *shown)
{
    size_t system = 0;
    for (size_t i = 0; i < shown->count; i++)
        system += grid_is_system(grid, strings_place(&grid->allocators, shown->items[i]));
    if (system > 0 && system < shown->count)
        chart_footnote(chart, mixed_heaps_caveat);
}

void chart_warn_of_failures(struct chart *chart, const struct grid *grid,
                            const struct strings *shown)
{
    struct strings failed = {0}, left_out = {0};
    for (size_t i = 0; i < shown->count; i++) {
        enum status status =
            grid_worst_status(grid, strings_place(&grid->allocators, shown->items[i]));
        if (status != STATUS_OK)
            strings_add_format(&failed, "%s (%s)", shown->items[i], status_name(status));
    }
    for (size_t w = 0; w < grid->workloads.count; w++)
        if (!grid->counted[w])
            strings_add(&left_out, grid->workloads.items[w]);
    chart_footnote_names(chart, "Did not finish every workload", &failed);
    chart_footnote_names(chart, "Left out, as not every allocator finished them", &left_out);
    strings_free(&failed);
    strings_free(&left_out);
}

void chart_warn_if_rough(struct chart *chart, const struct grid *grid)
{
    if (!grid_has(grid, FIGURE(kops_low)))
        chart_footnote(chart, one_round_caveat);
}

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
        add_timed_charts(charts, collection);
    }
    for (size_t s = 0; s < collection->program_set_count; s++)
        add_program_charts(charts, &collection->programs[s]);
}
