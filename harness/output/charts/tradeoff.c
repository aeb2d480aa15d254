/* Space against speed: the data for plots/tradeoff.gp. */
#include "results/tradeoff.h"

#include <stdlib.h>

#include "output/charts/axis.h"
#include "output/charts/footnotes.h"
#include "output/charts/kinds.h"
#include "output/charts/labels.h"
#include "output/palette.h"
#include "results/distribution.h"

enum {
    MOST_LABELS = 30
};

#define PLOT_WIDTH 800.0
#define PLOT_HEIGHT 440.0
#define CROWD_LOOK ((struct look){.colour = 0xaaaaaa, .mark = 7}) /* grey dots */

struct plot {
    const struct grid *grid;
    struct tradeoff tradeoff;
    struct axis x, y; /* over the base's speed, and percent */
};

static void choose_axes(struct plot *plot)
{
    plot->x = AXIS_EMPTY(true);
    plot->y = AXIS_EMPTY(false);
    for (size_t i = 0; i < plot->tradeoff.count; i++) {
        const struct tradeoff_point *point = &plot->tradeoff.points[i];
        axis_include(&plot->x, point->speed);
        axis_include(&plot->x, fmax(point->low, point->speed / 3));
        axis_include(&plot->x, point->high < 3 * point->speed ? point->high : NAN);
        axis_include(&plot->y, 100 * point->space);
    }
    axis_include(&plot->x, plot->tradeoff.floor);
    axis_include(&plot->y, 100 * plot->tradeoff.ceiling);
    double highest = plot->y.high;
    axis_round(&plot->x);
    axis_round(&plot->y);
    if (highest <= 100)
        plot->y.high = fmin(plot->y.high, 100 + (100 - plot->y.low) / 30);
}

static double x_pixel(const struct plot *plot, double speed)
{
    return PLOT_WIDTH * fmax(0, fmin(1, axis_share(&plot->x, speed)));
}

/* Keeps the labels off the ceiling, the floor and the front's staircase. */
static void place_among_lines(const struct plot *plot, struct label *labels)
{
    const struct tradeoff *tradeoff = &plot->tradeoff;
    struct spot(*lines)[2] = allocate(2 * tradeoff->count + 2, sizeof *lines);
    double ceiling = PLOT_HEIGHT * axis_share(&plot->y, 100 * tradeoff->ceiling);
    double floor_x = PLOT_WIDTH * axis_share(&plot->x, tradeoff->floor);
    lines[0][0] = (struct spot){0, ceiling};
    lines[0][1] = (struct spot){PLOT_WIDTH, ceiling};
    lines[1][0] = (struct spot){floor_x, 0};
    lines[1][1] = (struct spot){floor_x, PLOT_HEIGHT};
    size_t count = 2;
    for (size_t i = 0; i < tradeoff->count && tradeoff->points[i].on_front; i++) {
        bool last = i + 1 == tradeoff->count || !tradeoff->points[i + 1].on_front;
        struct spot corner = labels[i].point;
        lines[count][0] = corner;
        lines[count++][1] = (struct spot){i ? labels[i - 1].point.x : 0, corner.y};
        lines[count][0] = corner;
        lines[count++][1] = (struct spot){corner.x, last ? 0 : labels[i + 1].point.y};
    }
    place_labels(labels, tradeoff->count, &(struct canvas){PLOT_WIDTH, PLOT_HEIGHT, lines, count});
    free(lines);
}

/* A crowd has labels only on its front, its slowest and its most wasteful. */
static bool is_named(const struct tradeoff *tradeoff, const struct tradeoff_point *point)
{
    bool slowest = true, loosest = true;
    for (size_t i = 0; i < tradeoff->count; i++) {
        const struct tradeoff_point *other = &tradeoff->points[i];
        slowest &= other < point ? other->speed > point->speed : other->speed >= point->speed;
        loosest &= other < point ? other->space > point->space : other->space >= point->space;
    }
    return tradeoff->count <= MOST_LABELS || point->on_front || slowest || loosest;
}

static struct label *labels_for(const struct plot *plot)
{
    const struct tradeoff *tradeoff = &plot->tradeoff;
    struct label *labels = allocate(tradeoff->count, sizeof *labels);
    for (size_t i = 0; i < tradeoff->count; i++) {
        const struct tradeoff_point *point = &tradeoff->points[i];
        double x = x_pixel(plot, point->speed);
        labels[i].point = (struct spot){x, PLOT_HEIGHT * axis_share(&plot->y, 100 * point->space)};
        if (measured(point->low) && measured(point->high)) {
            labels[i].reach_left = x - x_pixel(plot, point->low);
            labels[i].reach_right = x_pixel(plot, point->high) - x;
        }
        if (is_named(tradeoff, point))
            labels[i].width = (point->on_front ? CHART_BOLD : 1) *
                              chart_text_width(plot->grid->allocators.items[point->allocator]);
    }
    place_among_lines(plot, labels);
    return labels;
}

static void put_spot(struct chart *chart, const struct plot *plot, struct spot spot, bool placed)
{
    chart_put_number(chart, placed ? axis_value(&plot->x, spot.x / PLOT_WIDTH) : NAN);
    chart_put_number(chart, placed ? axis_value(&plot->y, spot.y / PLOT_HEIGHT) : NAN);
}

static void put_points(struct charts *charts, struct chart *chart, const struct plot *plot)
{
    struct label *labels = labels_for(plot);
    struct strings shown = {0};
    size_t unnamed = 0;
    chart_columns(chart, "allocator speed low high space on_front colour mark "
                         "label_x label_y tether_x tether_y");
    for (size_t i = 0; i < plot->tradeoff.count; i++) {
        const struct tradeoff_point *point = &plot->tradeoff.points[i];
        const char *name = plot->grid->allocators.items[point->allocator];
        struct look look = grid_is_class(plot->grid) && !is_named(&plot->tradeoff, point)
                               ? CROWD_LOOK
                               : allocator_look(charts, name);
        strings_add(&shown, name);
        chart_put_text(chart, name);
        chart_put_row(chart,
                      (double[]){point->speed, point->low, point->high, 100 * point->space,
                                 point->on_front, look.colour, look.mark},
                      7);
        put_spot(chart, plot, labels[i].centre, labels[i].placed);
        put_spot(chart, plot, labels[i].tether, labels[i].placed);
        chart_end_row(chart);
        unnamed += !labels[i].placed;
    }
    if (unnamed)
        strings_add_format(&chart->footnotes,
                           "For want of room, %zu of the %zu points have no label; %s.dat names "
                           "them all.",
                           unnamed, shown.count, chart->name);
    chart_warn_of_failures(chart, plot->grid, &shown);
    strings_enter(&shown, plot->grid->allocators.items[plot->tradeoff.base]);
    chart_warn_of_heaps(chart, plot->grid, &shown);
    strings_free(&shown);
    free(labels);
}

/* Whether a faster point of the front is as high. Too close to call, both may be on it. */
static bool is_overshadowed(const struct tradeoff *tradeoff, size_t i)
{
    for (size_t k = i + 1; k < tradeoff->count && tradeoff->points[k].on_front; k++)
        if (tradeoff->points[k].space >= tradeoff->points[i].space)
            return true;
    return false;
}

/* The edge of what the front beats: a staircase from the left side down to the bottom. */
static void put_front(struct chart *chart, const struct plot *plot)
{
    double speed = plot->x.low;
    chart_end_block(chart);
    chart_columns(chart, "speed space");
    for (size_t i = 0; i < plot->tradeoff.count && plot->tradeoff.points[i].on_front; i++) {
        const struct tradeoff_point *point = &plot->tradeoff.points[i];
        if (is_overshadowed(&plot->tradeoff, i))
            continue;
        chart_put_row(chart, (double[]){speed, 100 * point->space}, 2);
        chart_end_row(chart);
        speed = point->speed;
        chart_put_row(chart, (double[]){speed, 100 * point->space}, 2);
        chart_end_row(chart);
    }
    chart_put_row(chart, (double[]){speed, plot->y.low}, 2);
    chart_end_row(chart);
}

static const char *front_words(const struct tradeoff *tradeoff)
{
    if (tradeoff->rivals == 0)
        return "";
    return tradeoff->mixes_heaps
               ? " The Pareto front, named in bold, has the system libraries that no other surely "
                 "beats in both. Whiskers are 95% intervals."
               : " The Pareto front, named in bold, has those that no other surely beats in both. "
                 "Whiskers are 95% intervals.";
}

bool add_tradeoff_chart(struct charts *charts, const struct grid *grid, const struct metric *space,
                        const char *label)
{
    struct plot plot = {.grid = grid, .tradeoff = tradeoff_of(grid, space->figure)};
    bool any = plot.tradeoff.count > 0, resident = space == &metric_rss_util;
    if (any) {
        struct chart *chart =
            charts_add_as(charts, "tradeoff", resident ? "tradeoff-rss" : "tradeoff", label);
        chart_describe(chart, "tradeoff",
                       resident ? "Resident utilisation against speed"
                                : "Utilisation against speed",
                       "Means over %zu workload%s%s; up and to the right is better.%s",
                       plot.tradeoff.workloads, plural(plot.tradeoff.workloads),
                       resident                 ? " with 1 MiB of payload or more"
                       : grid_mixes_heaps(grid) ? ", for the allocators on the simulated heap"
                                                : "",
                       front_words(&plot.tradeoff));
        chart_label(chart, label);
        chart_warn_if_rough(chart, grid);
        choose_axes(&plot);
        put_points(charts, chart, &plot);
        put_front(chart, &plot);
        chart_set_axis(chart, "x", &plot.x);
        chart_set_axis(chart, "y", &plot.y);
        chart_set_text(chart, "y_label",
                       resident ? "mean resident utilisation (%)" : "mean utilisation (%)");
        chart_set_text(chart, "base", grid->allocators.items[plot.tradeoff.base]);
        chart_set_number(chart, "has_front", plot.tradeoff.rivals > 0);
        chart_set_number(chart, "ceiling", 100 * plot.tradeoff.ceiling);
        chart_set_number(chart, "floor_speed", plot.tradeoff.floor);
        chart_set_frame(chart, (struct margins){72, 28, CHART_HEAD + 20, 54}, PLOT_WIDTH,
                        PLOT_HEIGHT);
    }
    tradeoff_free(&plot.tradeoff);
    return any;
}
