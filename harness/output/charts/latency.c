/* Latency percentiles: the data for plots/latency.gp. */
#include "results/latency.h"

#include <stdlib.h>

#include "output/charts/axis.h"
#include "output/charts/boxes.h"
#include "output/charts/footnotes.h"
#include "output/charts/kinds.h"
#include "output/palette.h"

#define ROW 28.0

static void put_rows(struct charts *charts, struct chart *chart, const struct grid *grid,
                     const struct latency *latencies, bool several)
{
    struct axis axis = AXIS_EMPTY(true);
    bool too_short = false;
    chart_columns(chart, "allocator p50 p99 p99.9 worst_p99.9 colour absence");
    for (size_t a = 0; a < grid->allocators.count; a++) {
        const struct latency *latency = &latencies[a];
        double values[] = {latency->p50, latency->p99, latency->p999,
                           several ? latency->worst_p999 : NAN};
        for (size_t i = 0; i < COUNT_OF(values); i++) {
            axis_include(&axis, values[i] < 1 ? 1 : values[i]);
            too_short |= values[i] < 1;
        }
        chart_put_text(chart, grid->allocators.items[a]);
        chart_put_row(chart, values, COUNT_OF(values));
        chart_put_number(chart, allocator_look(charts, grid->allocators.items[a]).colour);
        chart_put_text(chart, measured(latency->p50) ? NULL
                              : grid->compared[a]    ? "not measured"
                                                     : "did not finish every workload");
        chart_end_row(chart);
    }
    axis_round(&axis);
    chart_set_axis(chart, "x", &axis);
    if (too_short)
        chart_footnote(chart,
                       "A time under 1 ns is lost in the clock's own cost, and is drawn at 1.");
}

static struct chart *one_by_one(struct charts *charts, const struct grid *grid,
                                const struct latency *latencies, bool several, const char *label)
{
    struct chart *chart = charts_add(charts, "latency", label);
    put_rows(charts, chart, grid, latencies, several);
    chart_warn_of_failures(chart, grid, &grid->allocators);
    chart_warn_of_heaps(chart, grid, &grid->allocators);
    double left = 14 + chart_widest(&grid->allocators) + 12;
    chart_set_number(chart, "rows", (double)grid->allocators.count);
    chart_set_number(chart, "several", several);
    chart_set_frame(chart, (struct margins){left, 40, CHART_HEAD + 24, 54},
                    fmax(600, CHART_WIDTH - left - 40), ROW * (double)grid->allocators.count);
    return chart;
}

static struct chart *class_chart(struct charts *charts, const struct grid *grid,
                                 const struct latency *latencies, const char *label)
{
    static const char *const rows[] = {"50%", "99%", "99.9%"};
    struct boxes boxes = {.name = "latency",
                          .axis_label = "time of one operation (ns)",
                          .text = rounded_text,
                          .least = 1,
                          .logarithmic = true,
                          .lower_is_better = true,
                          .timed = true};
    for (size_t row = 0; row < COUNT_OF(rows); row++) {
        double *values = boxes_add_row(&boxes, grid, rows[row]);
        for (size_t a = 0; a < grid->allocators.count; a++)
            values[a] = (double[]){latencies[a].p50, latencies[a].p99, latencies[a].p999}[row];
    }
    struct chart *chart = boxes_chart(charts, grid, &boxes, label);
    chart_warn_of_failures(chart, grid, &grid->allocators);
    return chart;
}

bool add_latency_chart(struct charts *charts, const struct grid *grid, const char *label)
{
    size_t workloads;
    struct latency *latencies = latencies_of(grid, &workloads);
    if (workloads) {
        struct chart *chart = grid_is_class(grid)
                                  ? class_chart(charts, grid, latencies, label)
                                  : one_by_one(charts, grid, latencies, workloads > 1, label);
        chart_describe(chart, "latency", "Latency of single operations",
                       workloads > 1 ? "Percentiles of the time of one operation, less the clock's "
                                       "cost; further left is better. Each is the median over %zu "
                                       "workloads."
                                     : "Percentiles of the time of one operation, less the clock's "
                                       "cost, on %zu workload; further left is better.",
                       workloads);
        chart_label(chart, label);
    }
    free(latencies);
    return workloads > 0;
}
