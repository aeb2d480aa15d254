/* Cost against live blocks: the data for plots/scaling.gp.
 *
 * A line may join only workloads that differ in size alone. Those are known by their names, which
 * are alike but for a last number that is about their count of live blocks: live-1k, live-10k. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "output/charts/axis.h"
#include "output/charts/footnotes.h"
#include "output/charts/kinds.h"
#include "output/palette.h"

enum {
    MOST_LINES = 24
};

#define LEAST_BLOCKS 10.0

/* The name less its number, which the caller frees; or NULL if the number is not its size. */
static char *family_of(const struct grid *grid, size_t w)
{
    const char *name = grid->workloads.items[w];
    size_t end = strlen(name);
    int last = end ? tolower((unsigned char)name[end - 1]) : 0;
    double unit = last == 'k' ? 1e3 : last == 'm' ? 1e6 : 1, number = 0;
    for (end -= unit > 1; end > 0 && isdigit((unsigned char)name[end - 1]); end--) {
        number += unit * (name[end - 1] - '0');
        unit *= 10;
    }
    double blocks = grid_highest(grid, w, FIGURE(peak_blocks));
    if (number >= LEAST_BLOCKS && blocks >= number / 2 && blocks <= number * 2)
        return must(strndup(name, end));
    return NULL;
}

struct series {
    const struct grid *grid;
    size_t *workloads, count; /* from fewest blocks to most */
    bool instructions;        /* are the cost, and not time */
};

struct cost {
    double value, low, high;
};

static struct cost cost_of(const struct series *series, size_t a, size_t w)
{
    const struct grid *grid = series->grid;
    if (series->instructions)
        return (struct cost){grid_figure(grid, a, w, FIGURE(instructions)) /
                                 grid_figure(grid, a, w, FIGURE(ops)),
                             NAN, NAN};
    return (struct cost){1e6 / grid_figure(grid, a, w, FIGURE(kops)),
                         1e6 / grid_figure(grid, a, w, FIGURE(kops_high)),
                         1e6 / grid_figure(grid, a, w, FIGURE(kops_low))};
}

static bool has_line(const struct series *series, size_t a)
{
    for (size_t i = 0; i < series->count; i++)
        if (cost_of(series, a, series->workloads[i]).value > 0)
            return true;
    return false;
}

static void put_line(struct chart *chart, const struct series *series, size_t a, struct axis *x,
                     struct axis *y)
{
    const struct grid *grid = series->grid;
    chart_columns(chart, "allocator workload blocks cost low high floor");
    for (size_t i = 0; i < series->count; i++) {
        size_t w = series->workloads[i];
        struct cost cost = cost_of(series, a, w);
        double blocks = grid_highest(grid, w, FIGURE(peak_blocks));
        double floor_ns =
            series->instructions ? NAN : 1e6 / grid_highest(grid, w, FIGURE(floor_kops));
        chart_put_text(chart, grid->allocators.items[a]);
        chart_put_text(chart, grid->workloads.items[w]);
        chart_put_row(chart, (double[]){blocks, cost.value, cost.low, cost.high, floor_ns}, 5);
        chart_end_row(chart);
        axis_include(x, blocks);
        axis_include_interval(y, cost.value, cost.low, cost.high);
        axis_include(y, floor_ns);
    }
    chart_end_block(chart);
}

static void note_failures(struct chart *chart, const struct series *series)
{
    struct strings failures = {0};
    for (size_t a = 0; a < series->grid->allocators.count; a++) {
        for (size_t i = 0; i < series->count; i++) {
            const struct cell *cell = grid_cell(series->grid, a, series->workloads[i]);
            if (cell && cell->status != STATUS_OK)
                strings_add_format(&failures, "%s on %s (%s)", cell->allocator, cell->workload,
                                   status_name(cell->status));
        }
    }
    char *list = name_list(&failures, 12);
    if (failures.count)
        strings_add_format(&chart->footnotes, "No point for %s.", list);
    free(list);
    strings_free(&failures);
}

static void fill(struct charts *charts, struct chart *chart, const struct series *series,
                 const struct strings *shown)
{
    struct axis x = AXIS_EMPTY(true), y = AXIS_EMPTY(true);
    for (size_t i = 0; i < shown->count; i++)
        put_line(chart, series, strings_place(&series->grid->allocators, shown->items[i]), &x, &y);
    axis_round(&x);
    axis_round(&y);
    chart_set_axis(chart, "x", &x);
    chart_set_axis(chart, "y", &y);
    chart_set_allocators(charts, chart, shown);
    chart_set_text(chart, "y_label",
                   series->instructions ? "instructions per operation" : "time per operation (ns)");
    chart_set_number(chart, "has_floor",
                     !series->instructions && grid_has(series->grid, FIGURE(floor_kops)));
    bool keyed = shown->count <= MOST_LINES;
    double right = keyed ? fmax(chart_widest(shown), 40) + 84 : 40;
    chart_set_number(chart, "keyed", keyed);
    chart_set_frame(chart, (struct margins){104, right, CHART_HEAD + 6, 54},
                    fmax(500, CHART_WIDTH - 104 - right),
                    fmax(400, keyed ? 20.0 * (double)(shown->count + 1) : 0));
    if (!keyed)
        strings_add_format(&chart->footnotes,
                           "There are too many lines to name; %s.dat names them.", chart->name);
    note_failures(chart, series);
    if (series->instructions)
        return;
    chart_warn_if_rough(chart, series->grid);
    chart_warn_of_heaps(chart, series->grid, shown);
}

static bool add_chart(struct charts *charts, const struct series *series, const char *label)
{
    const struct grid *grid = series->grid;
    struct strings shown = {0};
    for (size_t a = 0; a < grid->allocators.count; a++)
        if (has_line(series, a))
            strings_add(&shown, grid->allocators.items[a]);
    bool any = shown.count > 0;
    if (any) {
        struct chart *chart = charts_add_as(
            charts, "scaling", series->instructions ? "scaling-instructions" : "scaling", label);
        chart_describe(chart, "scaling",
                       series->instructions ? "Instructions against live blocks"
                                            : "Time against live blocks",
                       "The mean cost of an operation, from %s to %s, on log axes; lower is "
                       "better. A level line is a constant cost, and a tenfold rise for ten times "
                       "the blocks is a search through them all.",
                       grid->workloads.items[series->workloads[0]],
                       grid->workloads.items[series->workloads[series->count - 1]]);
        chart_label(chart, label);
        fill(charts, chart, series, &shown);
    }
    strings_free(&shown);
    return any;
}

bool add_scaling_charts(struct charts *charts, const struct grid *grid, const char *label)
{
    size_t count = grid->workloads.count;
    struct strings families = {0};
    size_t *family = allocate(count, sizeof *family);
    double *fewness = allocate(count, sizeof *fewness);
    for (size_t w = 0; w < count; w++) {
        char *name = family_of(grid, w);
        family[w] = name ? strings_enter(&families, name) : count;
        fewness[w] = -grid_highest(grid, w, FIGURE(peak_blocks));
        free(name);
    }
    size_t *order = rank_by(fewness, count), *members = allocate(count, sizeof *members);
    bool any = false;
    for (size_t f = 0; f < families.count; f++) {
        struct series series = {.grid = grid, .workloads = members};
        for (size_t i = 0; i < count; i++)
            if (family[order[i]] == f)
                members[series.count++] = order[i];
        if (series.count < 2)
            continue;
        any |= add_chart(charts, &series, label);
        series.instructions = true;
        any |= add_chart(charts, &series, label);
    }
    free(members);
    free(order);
    free(fewness);
    free(family);
    strings_free(&families);
    return any;
}
