#include "output/result_tables.h"

#include <stdlib.h>

enum {
    MOST_SIDE_BY_SIDE = 12
};

static enum emphasis best_if(const struct grid *grid, double value, double best)
{
    return grid->allocators.count > 1 && value == best ? BEST : PLAIN;
}

static double highest_mean(const struct grid *grid, const struct means *means)
{
    double highest = NAN;
    for (size_t a = 0; a < grid->allocators.count; a++)
        highest = fmax(highest, means->of[a]);
    return highest;
}

static void add_figure(struct table *table, const struct grid *grid, const struct metric *metric,
                       size_t a, size_t w, double best)
{
    const struct cell *cell = grid_cell(grid, a, w);
    double value = grid_figure(grid, a, w, metric->figure);
    if (!measured(value))
        table_add(table, cell && cell->status != STATUS_OK ? FAILED : PLAIN, "%s",
                  absence_text(cell));
    else if (metric == &metric_speed)
        table_add(table, best_if(grid, value, best), "%s",
                  speed_text(value, cell->kops_low, cell->kops_high).text);
    else
        table_add(table, best_if(grid, value, best), "%s", metric->text(value).text);
}

static void add_mean(struct table *table, const struct grid *grid, const struct metric *metric,
                     const struct means *means, size_t a)
{
    struct number_text text = metric == &metric_speed
                                  ? speed_text(means->of[a], means->low[a], means->high[a])
                                  : metric->text(means->of[a]);
    table_add(table, best_if(grid, means->of[a], highest_mean(grid, means)), "%s", text.text);
}

struct table metric_table(const struct grid *grid, const struct metric *metric)
{
    size_t *shown = allocate(grid->allocators.count, sizeof *shown), count = 0, workloads = 0;
    for (size_t a = 0; a < grid->allocators.count; a++)
        if (metric_shows_allocator(metric, grid, a))
            shown[count++] = a;
    bool bounded = metric->bound_name && grid_has(grid, metric->bound);
    bool turned = count > MOST_SIDE_BY_SIDE && count > grid->workloads.count;
    struct means means = means_of(grid, metric->figure);

    struct table table = {.text_columns = 1, .summary_rows = turned ? bounded : 1};
    table_add(&table, PLAIN, turned ? "allocator" : "workload");
    for (size_t i = 0; i < count; i++)
        table_add(&table, PLAIN, "%s", grid->allocators.items[shown[i]]);
    if (bounded)
        table_add(&table, PLAIN, "(%s)", metric->bound_name);
    table_end_header(&table);
    for (size_t w = 0; w < grid->workloads.count; w++) {
        if (!metric_shows_workload(metric, grid, w))
            continue;
        workloads++;
        double best = grid_highest(grid, w, metric->figure);
        table_add(&table, PLAIN, "%s", grid->workloads.items[w]);
        for (size_t i = 0; i < count; i++)
            add_figure(&table, grid, metric, shown[i], w, best);
        if (bounded)
            table_add(&table, PLAIN, "%s", metric->text(grid_highest(grid, w, metric->bound)).text);
    }
    table_add(&table, PLAIN, means.count == workloads ? "mean" : "mean of %zu", means.count);
    for (size_t i = 0; i < count; i++)
        add_mean(&table, grid, metric, &means, shown[i]);
    if (bounded)
        table_add(&table, PLAIN, "%s", metric->text(means.bound).text);
    if (turned)
        table_transpose(&table);
    means_free(&means);
    free(shown);
    return table;
}

char *metric_caption(const struct grid *grid, const struct metric *metric)
{
    bool intervals = metric == &metric_speed && grid_has(grid, FIGURE(kops_low));
    return text_format("%s%s", metric->title,
                       intervals ? ", ± the longer side of a 95% interval" : "");
}

static void add_cell_row(struct table *table, const struct grid *grid, size_t a, size_t w)
{
    const struct cell *cell = grid_cell(grid, a, w);
    double low = grid_figure(grid, a, w, FIGURE(kops_low));
    table_add(table, PLAIN, "%s", cell->allocator);
    table_add(table, PLAIN, "%s", cell->workload);
    table_add(table, cell->status == STATUS_OK ? PLAIN : FAILED, "%s", status_name(cell->status));
    table_add(table, PLAIN, "%s", percent_text(grid_figure(grid, a, w, FIGURE(util))).text);
    table_add(table, PLAIN, "%s", percent_text(grid_figure(grid, a, w, FIGURE(ceiling))).text);
    table_add(table, PLAIN, "%s", percent_text(grid_figure(grid, a, w, FIGURE(rss_util))).text);
    table_add(table, PLAIN, "%s", mops_text(grid_figure(grid, a, w, FIGURE(kops))).text);
    table_add(table, PLAIN, measured(low) ? "%s to %s" : "-", mops_text(low).text,
              mops_text(cell->kops_high).text);
    table_add(table, PLAIN, "%s", mops_text(grid_figure(grid, a, w, FIGURE(floor_kops))).text);
}

struct table cells_table(const struct grid *grid)
{
    struct table table = {.text_columns = 3};
    table_header(&table,
                 "allocator|workload|status|util|ceiling|rss_util|Mops/s|95% interval|floor");
    for (size_t a = 0; a < grid->allocators.count; a++)
        for (size_t w = 0; w < grid->workloads.count; w++)
            if (grid_cell(grid, a, w))
                add_cell_row(&table, grid, a, w);
    return table;
}

struct table means_table(const struct grid *grid, bool timed)
{
    static const struct metric *const metrics[] = {&metric_util, &metric_rss_util, &metric_speed};
    static const char *const names[] = {"mean util", "mean rss_util", "mean Mops/s"};
    struct means means[COUNT_OF(metrics)];
    bool shown[COUNT_OF(metrics)];
    struct table table = {.text_columns = 1};
    table_add(&table, PLAIN, "allocator");
    table_add(&table, PLAIN, "finished");
    for (size_t m = 0; m < COUNT_OF(metrics); m++) {
        means[m] = means_of(grid, metrics[m]->figure);
        shown[m] = means[m].count > 0 && (timed || metrics[m] != &metric_speed);
        if (shown[m])
            table_add(&table, PLAIN, "%s", names[m]);
    }
    table_end_header(&table);
    for (size_t a = 0; a < grid->allocators.count; a++) {
        size_t finished = 0, run = 0;
        for (size_t w = 0; w < grid->workloads.count; w++) {
            const struct cell *cell = grid_cell(grid, a, w);
            run += cell != NULL;
            finished += cell && cell->status == STATUS_OK;
        }
        table_add(&table, PLAIN, "%s", grid->allocators.items[a]);
        table_add(&table, finished < run ? FAILED : PLAIN, "%zu of %zu", finished, run);
        for (size_t m = 0; m < COUNT_OF(metrics); m++)
            if (shown[m])
                add_mean(&table, grid, metrics[m], &means[m], a);
    }
    for (size_t m = 0; m < COUNT_OF(metrics); m++)
        means_free(&means[m]);
    return table;
}

static bool fail_alike(const struct cell *cell, const struct cell *other)
{
    return other && cell->status == other->status && text_equal(cell->detail, other->detail);
}

/* Adds nothing if an earlier workload's row holds this cell. */
static void add_failure(struct table *table, const struct grid *grid, size_t a, size_t w)
{
    const struct cell *cell = grid_cell(grid, a, w);
    for (size_t other = 0; other < w; other++)
        if (fail_alike(cell, grid_cell(grid, a, other)))
            return;
    struct strings alike = {0};
    for (size_t other = w; other < grid->workloads.count; other++)
        if (fail_alike(cell, grid_cell(grid, a, other)))
            strings_add(&alike, grid->workloads.items[other]);
    bool all = alike.count > 2 && alike.count == grid->workloads.count;
    char *workloads = all ? text_copy("every workload") : name_list(&alike, alike.count);
    table_add(table, PLAIN, "%s", cell->allocator);
    table_add(table, PLAIN, "%s", workloads);
    table_add(table, FAILED, "%s", status_name(cell->status));
    table_add(table, PLAIN, "%s", cell->detail ? cell->detail : "");
    free(workloads);
    strings_free(&alike);
}

struct table failures_table(const struct grid *grid)
{
    struct table table = {.text_columns = 4};
    table_header(&table, "allocator|workload|status|reason");
    for (size_t a = 0; a < grid->allocators.count; a++)
        for (size_t w = 0; w < grid->workloads.count; w++)
            if (grid_cell(grid, a, w) && grid_cell(grid, a, w)->status != STATUS_OK)
                add_failure(&table, grid, a, w);
    if (table_rows(&table) == 1)
        table_free(&table);
    return table;
}
