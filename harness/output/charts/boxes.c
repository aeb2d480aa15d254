/* The data for plots/boxes.gp. */
#include "output/charts/boxes.h"

#include <stdlib.h>

#include "output/charts/axis.h"

enum {
    MOST_ROWS_WITH_DOTS = 4
};

#define LEAST_PLOT_WIDTH 340.0
#define MOST_PLOT_HEIGHT 1250.0 /* unless the rows' text would overlap */
#define GAP 16.0

double *boxes_add_row(struct boxes *boxes, const struct grid *grid, const char *name)
{
    size_t count = grid->allocators.count, row = boxes->rows.count;
    strings_add(&boxes->rows, name);
    boxes->values = must(reallocarray(boxes->values, (row + 1) * count, sizeof *boxes->values));
    return &boxes->values[row * count];
}

struct drawing {
    struct chart *chart;
    const struct grid *grid;
    const struct boxes *boxes;
    struct axis axis;
    struct strings worst, best; /* by row */
    struct strings others;      /* the allocators on the other heap */
    size_t most;                /* allocators in a row */
    bool any_tie;
};

/* "61.5% ann/mm", and " +2" if two more have the same figure. */
static char *end_text(struct drawing *drawing, const struct distribution *spread,
                      const double *values, double end)
{
    size_t first = 0, alike = 0;
    for (size_t i = spread->count; i-- > 0;) {
        if (values[spread->order[i]] == end) {
            first = spread->order[i];
            alike++;
        }
    }
    drawing->any_tie |= alike > 1;
    if (alike == 0)
        return text_copy("-");
    return text_format(alike > 1 ? "%s  %s +%zu" : "%s  %s", drawing->boxes->text(end).text,
                       drawing->grid->allocators.items[first], alike - 1);
}

static double drawn(const struct drawing *drawing, double value)
{
    return value < drawing->boxes->least ? drawing->boxes->least : value;
}

static void put_box(struct drawing *drawing, size_t row)
{
    const struct boxes *boxes = drawing->boxes;
    const double *values = &boxes->values[row * drawing->grid->allocators.count];
    struct distribution spread = distribution_of(drawing->grid, values);
    double five[] = {spread.lowest, spread.lower_quartile, spread.median, spread.upper_quartile,
                     spread.highest};
    chart_put_text(drawing->chart, boxes->rows.items[row]);
    for (size_t i = 0; i < COUNT_OF(five); i++) {
        chart_put_number(drawing->chart, drawn(drawing, five[i]));
        axis_include(&drawing->axis, drawn(drawing, five[i]));
    }
    strings_take(boxes->lower_is_better ? &drawing->best : &drawing->worst,
                 end_text(drawing, &spread, values, spread.lowest));
    strings_take(boxes->lower_is_better ? &drawing->worst : &drawing->best,
                 end_text(drawing, &spread, values, spread.highest));
    chart_put_text(drawing->chart, boxes->text(spread.median).text);
    chart_put_text(drawing->chart, drawing->worst.items[row]);
    chart_put_text(drawing->chart, drawing->best.items[row]);
    chart_put_number(drawing->chart, (double)spread.count);
    chart_end_row(drawing->chart);
    drawing->most = spread.count > drawing->most ? spread.count : drawing->most;
    distribution_free(&spread);
}

/* Returns whether there are any. */
static bool put_points(struct drawing *drawing)
{
    const struct grid *grid = drawing->grid;
    enum heap heap = class_heap(grid);
    size_t count = grid->allocators.count;
    bool any = false;
    for (size_t i = 0; i < drawing->boxes->rows.count * count; i++) {
        size_t a = i % count, row = i / count;
        double value = drawn(drawing, drawing->boxes->values[i]);
        bool other = heap_of(grid, a) != heap;
        if (!grid->compared[a] || !measured(value))
            continue;
        if (other)
            strings_enter(&drawing->others, grid->allocators.items[a]);
        axis_include(&drawing->axis, value);
        chart_put_text(drawing->chart, grid->allocators.items[a]);
        chart_put_row(drawing->chart, (double[]){(double)row, value, other}, 3);
        chart_end_row(drawing->chart);
        any = true;
    }
    return any;
}

static void lay_out(struct drawing *drawing)
{
    struct chart *chart = drawing->chart;
    const struct boxes *boxes = drawing->boxes;
    double rows = (double)boxes->rows.count, highest = drawing->axis.high;
    bool dots = boxes->rows.count <= MOST_ROWS_WITH_DOTS;
    axis_round(&drawing->axis);
    if (!boxes->logarithmic && highest <= 100) /* percentages and points */
        drawing->axis.high = fmin(drawing->axis.high, 101);
    chart_set_axis(chart, "x", &drawing->axis);
    chart_set_number(chart, "logarithmic", boxes->logarithmic);
    chart_set_text(chart, "axis_label", boxes->axis_label);
    chart_set_number(chart, "rows", rows);
    chart_set_number(chart, "dots", dots);
    chart_set_number(chart, "ends_in_mean", boxes->ends_in_mean);
    double worst = fmax(50, 0.88 * chart_widest(&drawing->worst)) + GAP;
    double best = fmax(50, 0.88 * chart_widest(&drawing->best)) + GAP;
    double left = 14 + chart_widest(&boxes->rows) + 12, right = 64 + GAP + worst + best;
    chart_set_number(chart, "worst_from_right", worst + best);
    chart_set_number(chart, "best_from_right", best);
    chart_set_frame(chart, (struct margins){left, right, CHART_HEAD + 20, 54},
                    fmax(LEAST_PLOT_WIDTH, CHART_WIDTH - left - right),
                    rows * (dots ? 70 : fmax(14, fmin(24, MOST_PLOT_HEIGHT / rows))));
}

static void add_footnotes(const struct drawing *drawing)
{
    struct chart *chart = drawing->chart;
    strings_add_format(&chart->footnotes,
                       "A box holds the middle half of %zu allocator%s, with a line at the median. "
                       "Whiskers reach the worst and the best.%s%s",
                       drawing->most, plural(drawing->most),
                       drawing->any_tie ? " +N after a name means that N more have the same figure."
                                        : "",
                       drawing->boxes->timed ? " Noise may decide who is at either end." : "");
    chart_footnote_names(chart,
                         "Diamonds are on another kind of heap, so not like for like, and are not "
                         "in the boxes",
                         &drawing->others);
}

struct chart *boxes_chart(struct charts *charts, const struct grid *grid, struct boxes *boxes,
                          const char *subject)
{
    struct chart *chart = charts_add_as(charts, "boxes", boxes->name, subject);
    struct drawing drawing = {
        .chart = chart, .grid = grid, .boxes = boxes, .axis = AXIS_EMPTY(boxes->logarithmic)};
    chart_columns(chart, "name lowest lower_quartile median upper_quartile highest median_text "
                         "worst best allocators");
    for (size_t row = 0; row < boxes->rows.count; row++)
        put_box(&drawing, row);
    chart_end_block(chart);
    chart_columns(chart, "allocator row value on_other_heap");
    chart_set_number(chart, "has_points", put_points(&drawing));
    lay_out(&drawing);
    add_footnotes(&drawing);
    strings_free(&drawing.worst);
    strings_free(&drawing.best);
    strings_free(&drawing.others);
    strings_free(&boxes->rows);
    free(boxes->values);
    boxes->values = NULL;
    return chart;
}
