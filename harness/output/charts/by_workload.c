/* Utilisation, resident utilisation and speed, workload by workload. */
#include <stdio.h>

#include "output/charts/boxes.h"
#include "output/charts/crosstab.h"
#include "output/charts/footnotes.h"
#include "output/charts/kinds.h"

static struct entry entry_of(const struct metric *metric, double value, double low, double high)
{
    if (metric == &metric_speed)
        return (struct entry){value / 1000, low / 1000, high / 1000, speed_text(value, low, high),
                              STATUS_OK};
    return (struct entry){100 * value, NAN, NAN, metric->text(value), STATUS_OK};
}

static struct entry cell_entry(const struct grid *grid, const struct metric *metric, size_t a,
                               size_t w)
{
    const struct cell *cell = grid_cell(grid, a, w);
    struct entry entry = entry_of(metric, grid_figure(grid, a, w, metric->figure),
                                  grid_figure(grid, a, w, FIGURE(kops_low)),
                                  grid_figure(grid, a, w, FIGURE(kops_high)));
    if (!measured(entry.value)) {
        snprintf(entry.text.text, sizeof entry.text.text, "%s", absence_text(cell));
        entry.status = cell ? cell->status : STATUS_OK;
    }
    return entry;
}

static void fill(struct crosstab *crosstab, const struct grid *grid, const struct metric *metric)
{
    struct means means = means_of(grid, metric->figure);
    size_t workloads = crosstab->groups.count;
    crosstab->ends_in_mean = workloads > 1 && means.count > 0;
    if (crosstab->ends_in_mean)
        strings_add_format(&crosstab->groups, means.count == workloads ? "mean" : "mean of %zu",
                           means.count);
    crosstab_lay_out(crosstab);
    for (size_t g = 0; g < crosstab->groups.count; g++) {
        bool mean = g == workloads;
        size_t w = mean ? 0 : strings_place(&grid->workloads, crosstab->groups.items[g]);
        for (size_t i = 0; i < crosstab->allocators.count; i++) {
            size_t a = strings_place(&grid->allocators, crosstab->allocators.items[i]);
            *crosstab_at(crosstab, g, i) =
                mean ? entry_of(metric, means.of[a], means.low[a], means.high[a])
                     : cell_entry(grid, metric, a, w);
        }
        if (crosstab->bound_name)
            crosstab->bounds[g] = entry_of(
                metric, mean ? means.bound : grid_highest(grid, w, metric->bound), NAN, NAN);
    }
    means_free(&means);
}

static struct number_text hundredths_text(double percent)
{
    return percent_text(percent / 100);
}

/* The same entries as boxes. */
static struct chart *class_chart(struct charts *charts, const struct grid *grid,
                                 const struct crosstab *crosstab, const char *label)
{
    bool speed = crosstab->scale == SCALE_SPEED;
    struct boxes boxes = {.name = crosstab->name,
                          .axis_label = crosstab->axis_label,
                          .text = speed ? rounded_text : hundredths_text,
                          .logarithmic = speed,
                          .timed = speed,
                          .ends_in_mean = crosstab->ends_in_mean};
    for (size_t g = 0; g < crosstab->groups.count; g++) {
        double *values = boxes_add_row(&boxes, grid, crosstab->groups.items[g]);
        for (size_t a = 0; a < grid->allocators.count; a++) {
            size_t i = strings_place(&crosstab->allocators, grid->allocators.items[a]);
            values[a] = i < crosstab->allocators.count ? crosstab_at(crosstab, g, i)->value : NAN;
        }
    }
    return boxes_chart(charts, grid, &boxes, label);
}

static void describe(struct chart *chart, const struct grid *grid, const struct metric *metric)
{
    bool boxes = grid_is_class(grid);
    bool bounded = !boxes && metric->bound_name && grid_has(grid, metric->bound);
    if (metric == &metric_util)
        chart_describe(chart, "util", "Utilisation by workload",
                       "Peak payload over peak heap; higher is better.%s",
                       bounded ? " The ceiling is the most that the alignment lets any allocator "
                                 "reach."
                               : "");
    else if (metric == &metric_rss_util)
        chart_describe(chart, "rss-util", "Resident utilisation by workload",
                       "Peak payload over the growth in resident memory; higher is better. "
                       "Workloads with less than 1 MiB of payload are left out.");
    else
        chart_describe(
            chart, "speed", "Speed by workload",
            "Millions of operations a second; higher is better. %s%s",
            boxes                              ? "The table of speeds has each allocator's."
            : grid_has(grid, FIGURE(kops_low)) ? "Each is ± the longer side of its 95% interval."
                                               : "Each is from one round, and has no interval.",
            bounded ? " The floor is the same loop over an allocator that does nothing." : "");
}

bool add_metric_chart(struct charts *charts, const struct grid *grid, const struct metric *metric,
                      const char *label)
{
    if (!grid_has(grid, metric->figure))
        return false;
    struct crosstab crosstab = {
        .name = metric->name,
        .axis_label = metric->axis_label,
        .scale = metric == &metric_speed ? SCALE_SPEED : SCALE_PERCENT,
        .bound_name =
            metric->bound_name && grid_has(grid, metric->bound) ? metric->bound_name : NULL,
    };
    for (size_t a = 0; a < grid->allocators.count; a++)
        if (metric_shows_allocator(metric, grid, a))
            strings_add(&crosstab.allocators, grid->allocators.items[a]);
    for (size_t w = 0; w < grid->workloads.count; w++)
        if (metric_shows_workload(metric, grid, w))
            strings_add(&crosstab.groups, grid->workloads.items[w]);
    bool any = crosstab.allocators.count > 0;
    if (any) {
        fill(&crosstab, grid, metric);
        struct chart *chart = grid_is_class(grid) ? class_chart(charts, grid, &crosstab, label)
                                                  : crosstab_chart(charts, &crosstab, label);
        describe(chart, grid, metric);
        chart_label(chart, label);
        if (metric == &metric_speed)
            chart_footnote(chart,
                           grid_has(grid, FIGURE(kops_low)) ? drift_caveat : one_round_caveat);
        if (grid_is_class(grid))
            chart_warn_of_missing_means(chart, grid);
        else
            chart_warn_of_heaps(chart, grid, &crosstab.allocators);
    }
    crosstab_free(&crosstab);
    return any;
}
