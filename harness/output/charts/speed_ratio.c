/* Mean speed over the base's, with its interval: the data for plots/speed-ratio.gp. */
#include <stdlib.h>

#include "output/charts/axis.h"
#include "output/charts/boxes.h"
#include "output/charts/footnotes.h"
#include "output/charts/kinds.h"
#include "output/palette.h"

#define ROW 18.0

struct rows {
    struct strings names;
    struct axis axis;
    double count; /* with the headings */
};

static void put_row(struct chart *chart, struct rows *rows, const char *name, struct estimate ratio,
                    struct look look, const char *rank)
{
    char *text = measured(ratio.low) ? text_format("%s (%s)", ratio_text(ratio.value).text,
                                                   interval_text(ratio).text)
                                     : text_copy(ratio_text(ratio.value).text);
    chart_put_text(chart, name);
    chart_put_row(
        chart,
        (double[]){rows->count++, ratio.value, ratio.low, ratio.high, look.colour, look.mark}, 6);
    chart_put_text(chart, measured(ratio.value) ? text : NULL);
    chart_put_text(chart, rank);
    chart_end_row(chart);
    axis_include(&rows->axis, ratio.value);
    axis_include(&rows->axis, fmax(ratio.low, ratio.value / 3));
    axis_include(&rows->axis, ratio.high < 3 * ratio.value ? ratio.high : NAN);
    free(text);
}

static struct rows put_rows(struct charts *charts, struct chart *chart,
                            const struct standings *standings)
{
    static const char *const headings[] = {"System libraries", "Simulated heap"};
    const struct grid *grid = standings->grid;
    struct rows rows = {.axis = AXIS_EMPTY(true)};
    size_t *order = standings_order(standings);
    enum heap heap = HEAP_COUNT;
    chart_columns(chart, "allocator row ratio low high colour mark text rank");
    for (size_t i = 0; i < grid->allocators.count; i++) {
        size_t a = order[i];
        const char *name = grid->allocators.items[a];
        if (!measured(standings->to_base[a].value))
            continue;
        if (heap != heap_of(grid, a) && grid_mixes_heaps(grid)) {
            heap = heap_of(grid, a);
            put_row(chart, &rows, headings[heap], (struct estimate){NAN, NAN, NAN},
                    (struct look){0}, NULL);
        }
        put_row(chart, &rows, name, standings->to_base[a], allocator_look(charts, name),
                rank_text(standings_ranking(standings, a), a).text);
        strings_add(&rows.names, name);
    }
    free(order);
    return rows;
}

static struct chart *one_by_one(struct charts *charts, const struct standings *standings,
                                const char *label)
{
    struct chart *chart = charts_add(charts, "speed-ratio", label);
    struct rows rows = put_rows(charts, chart, standings);
    axis_round(&rows.axis);
    chart_set_axis(chart, "x", &rows.axis);
    chart_set_number(chart, "rows", rows.count);
    chart_warn_of_failures(chart, standings->grid, &rows.names);
    chart_warn_of_heaps(chart, standings->grid, &rows.names);
    double left = fmax(150, 38 + chart_widest(&rows.names)), right = 250;
    chart_set_frame(chart, (struct margins){left, right, CHART_HEAD, 30},
                    fmax(400, CHART_WIDTH - left - right), ROW * rows.count);
    strings_free(&rows.names);
    return chart;
}

static struct chart *class_chart(struct charts *charts, const struct standings *standings,
                                 const char *label)
{
    const struct grid *grid = standings->grid;
    struct boxes boxes = {.name = "speed-ratio",
                          .axis_label = "ratio",
                          .text = ratio_text,
                          .logarithmic = true,
                          .timed = true};
    double *values = boxes_add_row(&boxes, grid, "mean");
    for (size_t a = 0; a < grid->allocators.count; a++)
        values[a] = standings->to_base[a].value;
    struct chart *chart = boxes_chart(charts, grid, &boxes, label);
    chart_warn_of_failures(chart, grid, &grid->allocators);
    return chart;
}

bool add_speed_ratio_chart(struct charts *charts, const struct grid *grid, const char *label)
{
    struct means speeds = means_of(grid, FIGURE(kops));
    struct standings standings = standings_of(grid, &speeds, grid_base(grid));
    size_t timed = 0;
    for (size_t a = 0; a < grid->allocators.count; a++)
        timed += measured(standings.to_base[a].value);
    if (timed > 1) {
        bool boxes = grid_is_class(grid);
        struct chart *chart = (boxes ? class_chart : one_by_one)(charts, &standings, label);
        char *title = text_format("Speed over that of %s", grid->allocators.items[standings.base]);
        chart_describe(chart, "speed-ratio", title,
                       "Geometric means over %zu workload%s; further right is faster.%s",
                       speeds.count, plural(speeds.count),
                       boxes ? " Each dot is an allocator."
                       : grid_has(grid, FIGURE(kops_low))
                           ? " Whiskers are 95% intervals. Allocators that cannot be told apart "
                             "share a rank, marked =."
                           : "");
        chart_label(chart, label);
        chart_warn_if_rough(chart, grid);
        free(title);
    }
    standings_free(&standings);
    means_free(&speeds);
    return timed > 1;
}
