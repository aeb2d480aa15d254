/* The malloc lab's performance index as stacked bars: the data for plots/lab-index.gp. */
#include <stdlib.h>

#include "output/charts/boxes.h"
#include "output/charts/footnotes.h"
#include "output/charts/kinds.h"
#include "output/palette.h"
#include "score/formula.h"

#define ROW 26.0

/* Scored: each workload that some allocator finished and that all could be asked to run. */
static size_t choose_workloads(const struct grid *grid, bool *scored)
{
    size_t count = 0;
    for (size_t w = 0; w < grid->workloads.count; w++)
        scored[w] = !grid->apart[w] && measured(grid_highest(grid, w, FIGURE(util))) &&
                    measured(grid_highest(grid, w, FIGURE(kops)));
    for (size_t a = 0; a < grid->allocators.count; a++) {
        if (grid_is_system(grid, a) || !grid->compared[a])
            continue;
        for (size_t w = 0; w < grid->workloads.count; w++) {
            const struct cell *cell = grid_cell(grid, a, w);
            scored[w] &= cell && cell->status != STATUS_UNSUPPORTED;
        }
    }
    for (size_t w = 0; w < grid->workloads.count; w++)
        count += scored[w];
    return count;
}

struct points {
    double util, speed;
    const char *absence; /* why there are none */
};

/* By the classic driver's defaults: a CSV file does not hold a course's own. */
static struct score classic_score(const struct score_sheet *sheet)
{
    struct course course = course_unknown();
    struct grading grading;
    struct error never;
    must(grading_of(&course, NAN, &grading, &never) ? &grading : NULL);
    return score_of(sheet, &grading);
}

static struct points points_of(const struct grid *grid, const bool *scored, size_t a)
{
    struct points points = {NAN, NAN, NULL};
    struct score_sheet sheet = {0};
    for (size_t w = 0; !points.absence && w < grid->workloads.count; w++) {
        const struct cell *cell = grid_cell(grid, a, w);
        if (!scored[w])
            continue;
        if (!cell || cell->status != STATUS_OK) {
            points.absence = absence_text(cell);
        } else if (!measured(cell->util) || !measured(cell->kops) || !(cell->ops > 0)) {
            points.absence = "not measured";
        } else {
            struct cell timed = *cell; /* a file need not have the `seconds` column */
            timed.seconds = cell->ops / cell->kops / 1000;
            score_sheet_add(&sheet, &timed, WEIGHT_BOTH);
        }
    }
    if (!points.absence) {
        struct score score = classic_score(&sheet);
        points = (struct points){score.util_points, score.speed_points, NULL};
    }
    score_sheet_free(&sheet);
    return points;
}

static void fill(struct charts *charts, struct chart *chart, const struct grid *grid,
                 const struct points *points, const double *totals)
{
    size_t *order = rank_by(totals, grid->allocators.count);
    struct strings shown = {0};
    chart_columns(chart, "allocator util_points speed_points colour absence");
    for (size_t i = 0; i < grid->allocators.count; i++) {
        size_t a = order[i];
        const char *name = grid->allocators.items[a];
        if (grid_is_system(grid, a))
            continue;
        strings_add(&shown, name);
        chart_put_text(chart, name);
        chart_put_row(
            chart, (double[]){points[a].util, points[a].speed, allocator_look(charts, name).colour},
            3);
        chart_put_text(chart, points[a].absence);
        chart_end_row(chart);
    }
    double left = 14 + chart_widest(&shown) + 12;
    chart_set_number(chart, "rows", (double)shown.count);
    chart_set_frame(chart, (struct margins){left, 130, CHART_HEAD + 24, 54},
                    fmax(500, CHART_WIDTH - left - 130), ROW * (double)shown.count);
    strings_free(&shown);
    free(order);
}

static struct chart *class_chart(struct charts *charts, const struct grid *grid,
                                 const struct points *points, const char *label)
{
    struct boxes boxes = {.name = "lab-index",
                          .axis_label = "points, out of 100",
                          .text = rounded_text,
                          .timed = true};
    static const char *const rows[] = {"utilisation", "speed", "index"};
    for (size_t row = 0; row < COUNT_OF(rows); row++) {
        double *values = boxes_add_row(&boxes, grid, rows[row]);
        for (size_t a = 0; a < grid->allocators.count; a++)
            values[a] =
                (double[]){points[a].util, points[a].speed, points[a].util + points[a].speed}[row];
    }
    boxes.ends_in_mean = true;
    return boxes_chart(charts, grid, &boxes, label);
}

bool add_index_chart(struct charts *charts, const struct grid *grid, const char *label)
{
    bool *scored = allocate(grid->workloads.count, sizeof *scored), any = false;
    size_t workloads = choose_workloads(grid, scored);
    struct points *points = allocate(grid->allocators.count, sizeof *points);
    double *totals = allocate(grid->allocators.count, sizeof *totals);
    for (size_t a = 0; workloads && a < grid->allocators.count; a++) {
        points[a] = points_of(grid, scored, a);
        totals[a] = points[a].util + points[a].speed;
        any |= measured(totals[a]);
    }
    if (any) {
        struct chart *chart = grid_is_class(grid) ? class_chart(charts, grid, points, label)
                                                  : charts_add(charts, "lab-index", label);
        chart_describe(chart, "index", "The malloc lab's performance index",
                       "The classic formula over the %zu workload%s here: 60 points for mean "
                       "utilisation, and 40 for total operations over total time, with full marks "
                       "at 600,000 a second. Each number is rounded on its own, as in the lab. An "
                       "allocator that failed a workload has no index.",
                       workloads, plural(workloads));
        chart_label(chart, label);
        chart_warn_if_rough(chart, grid);
        chart_footnote(chart, "With the classic weights, on these workloads. For a course's own "
                              "traces and weights, use heapmark score.");
        if (grid_is_class(grid))
            chart_warn_of_missing_means(chart, grid);
        else
            fill(charts, chart, grid, points, totals);
    }
    free(totals);
    free(points);
    free(scored);
    return any;
}
