#include "output/result_tables.h"

#include <stdlib.h>

enum {
    MOST_SIDE_BY_SIDE = 12
};

/* The best of a heap are marked, unless they are all that it has. */
static enum emphasis space_mark(const struct grid *grid, size_t figure, const double *values,
                                size_t a)
{
    double *rivals = rivals_values(grid, heap_of(grid, a), values);
    double highest = NAN, lowest = NAN;
    for (size_t other = 0; other < grid->allocators.count; other++) {
        highest = fmax(highest, rivals[other]);
        lowest = fmin(lowest, rivals[other]);
    }
    bool best = measured(rivals[a]) && !clearly_tighter(figure, highest, rivals[a]) &&
                clearly_tighter(figure, highest, lowest);
    free(rivals);
    return best ? BEST : PLAIN;
}

static enum emphasis speed_mark(const struct standings *standings, size_t a)
{
    const struct speed_ranking *ranking = standings_ranking(standings, a);
    return ranking_leads(ranking, a) && ranking_tells_apart(ranking) ? BEST : PLAIN;
}

/* One metric's figures for every allocator, on a workload or as means. */
struct line {
    const struct grid *grid;
    const struct metric *metric;
    const double *of, *low, *high;
    const struct standings *standings; /* NULL or empty, but for metric_speed_ratio */
};

static void add_figure(struct table *table, const struct line *line, size_t a)
{
    const struct metric *metric = line->metric;
    if (line->standings && line->standings->to_base)
        table_add(table, speed_mark(line->standings, a), "%s",
                  speed_ratio_text(line->standings->to_base[a]).text);
    else if (metric == &metric_speed)
        table_add(table, PLAIN, "%s", speed_text(line->of[a], line->low[a], line->high[a]).text);
    else
        table_add(table, space_mark(line->grid, metric->figure, line->of, a), "%s",
                  metric->text(line->of[a]).text);
}

static double *figures_on(const struct grid *grid, size_t w, size_t figure)
{
    double *values = allocate(grid->allocators.count, sizeof *values);
    for (size_t a = 0; a < grid->allocators.count; a++)
        values[a] = grid_figure(grid, a, w, figure);
    return values;
}

static void add_workload(struct table *table, const struct grid *grid, const struct metric *metric,
                         size_t w, size_t base)
{
    double *of = figures_on(grid, w, metric->figure), *low = figures_on(grid, w, FIGURE(kops_low)),
           *high = figures_on(grid, w, FIGURE(kops_high));
    struct standings standings =
        metric == &metric_speed_ratio ? standings_on(grid, w, base) : (struct standings){0};
    table_add(table, PLAIN, "%s", grid->workloads.items[w]);
    for (size_t a = 0; a < grid->allocators.count; a++) {
        const struct cell *cell = grid_cell(grid, a, w);
        if (!metric_shows_allocator(metric, grid, a))
            continue;
        if (measured(of[a]))
            add_figure(table, &(struct line){grid, metric, of, low, high, &standings}, a);
        else
            table_add(table, cell && cell->status != STATUS_OK ? FAILED : PLAIN, "%s",
                      absence_text(cell));
    }
    standings_free(&standings);
    free(of);
    free(low);
    free(high);
}

static void add_means(struct table *table, const struct grid *grid, const struct metric *metric,
                      const struct means *means, size_t base)
{
    struct standings standings =
        metric == &metric_speed_ratio ? standings_of(grid, means, base) : (struct standings){0};
    struct line line = {grid, metric, means->of, means->low, means->high, &standings};
    for (size_t a = 0; a < grid->allocators.count; a++)
        if (metric_shows_allocator(metric, grid, a))
            add_figure(table, &line, a);
    standings_free(&standings);
}

struct table metric_table(const struct grid *grid, const struct metric *metric)
{
    size_t count = 0, workloads = 0, base = grid_base(grid);
    for (size_t a = 0; a < grid->allocators.count; a++)
        count += metric_shows_allocator(metric, grid, a);
    bool bounded = metric->bound_name && grid_has(grid, metric->bound);
    bool turned = count > MOST_SIDE_BY_SIDE && count > grid->workloads.count;
    struct means means = means_of(grid, metric->figure);

    struct table table = {.text_columns = 1, .summary_rows = turned ? bounded : 1};
    table_add(&table, PLAIN, turned ? "allocator" : "workload");
    for (size_t a = 0; a < grid->allocators.count; a++)
        if (metric_shows_allocator(metric, grid, a))
            table_add(&table, PLAIN, "%s", grid->allocators.items[a]);
    if (bounded)
        table_add(&table, PLAIN, "(%s)", metric->bound_name);
    table_end_header(&table);
    for (size_t w = 0; w < grid->workloads.count; w++) {
        if (!metric_shows_workload(metric, grid, w))
            continue;
        workloads++;
        add_workload(&table, grid, metric, w, base);
        if (bounded)
            table_add(&table, PLAIN, "%s", metric->text(grid_highest(grid, w, metric->bound)).text);
    }
    table_add(&table, PLAIN, means.count == workloads ? "mean" : "mean of %zu", means.count);
    add_means(&table, grid, metric, &means, base);
    if (bounded)
        table_add(&table, PLAIN, "%s", metric->text(means.bound).text);
    if (turned)
        table_transpose(&table);
    add_bound_note(grid, metric, &table.notes);
    add_metric_caveats(grid, metric, &table.notes);
    means_free(&means);
    return table;
}

char *metric_caption(const struct grid *grid, const struct metric *metric)
{
    bool intervals = metric->figure == FIGURE(kops) && grid_has(grid, FIGURE(kops_low));
    return text_format("%s%s%s", metric->title,
                       metric == &metric_speed_ratio ? grid->allocators.items[grid_base(grid)] : "",
                       intervals ? ", ± the longer side of a 95% interval" : "");
}

/* A ratio needs two. */
static bool has_ratios(const struct grid *grid)
{
    return grid->allocators.count > 1 && grid_has(grid, FIGURE(kops));
}

static void add_ratio_titles(struct table *table, const struct grid *grid, size_t base)
{
    table_add(table, PLAIN, "rank");
    table_add(table, PLAIN, "speed/%s", grid->allocators.items[base]);
}

static void add_ratio(struct table *table, const struct standings *standings, size_t a)
{
    table_add(table, PLAIN, "%s", rank_text(standings_ranking(standings, a), a).text);
    table_add(table, speed_mark(standings, a), "%s", speed_ratio_text(standings->to_base[a]).text);
}

/* `standings` is NULL if the table has no ratios. */
static void add_cell_row(struct table *table, const struct grid *grid,
                         const struct standings *standings, size_t a, size_t w)
{
    const struct cell *cell = grid_cell(grid, a, w);
    table_add(table, PLAIN, "%s", cell->allocator);
    table_add(table, PLAIN, "%s", cell->workload);
    table_add(table, cell->status == STATUS_OK ? PLAIN : FAILED, "%s", status_name(cell->status));
    table_add(table, PLAIN, "%s", percent_text(grid_figure(grid, a, w, FIGURE(util))).text);
    table_add(table, PLAIN, "%s", percent_text(grid_figure(grid, a, w, FIGURE(ceiling))).text);
    table_add(table, PLAIN, "%s", percent_text(grid_figure(grid, a, w, FIGURE(rss_util))).text);
    if (standings)
        add_ratio(table, standings, a);
    table_add(
        table, PLAIN, "%s",
        speed_text(grid_figure(grid, a, w, FIGURE(kops)), cell->kops_low, cell->kops_high).text);
    table_add(table, PLAIN, "%s", mops_text(grid_figure(grid, a, w, FIGURE(floor_kops))).text);
}

struct table cells_table(const struct grid *grid)
{
    static const char *const titles[] = {"allocator", "workload", "status",
                                         "util",      "ceiling",  "rss_util"};
    size_t workloads = grid->workloads.count, base = grid_base(grid);
    bool ratios = has_ratios(grid);
    struct table table = {.text_columns = 3};
    for (size_t i = 0; i < COUNT_OF(titles); i++)
        table_add(&table, PLAIN, "%s", titles[i]);
    if (ratios)
        add_ratio_titles(&table, grid, base);
    table_header(&table, "Mops/s|floor");
    struct standings *on = allocate(workloads, sizeof *on);
    for (size_t w = 0; ratios && w < workloads; w++)
        on[w] = standings_on(grid, w, base);
    for (size_t a = 0; a < grid->allocators.count; a++)
        for (size_t w = 0; w < workloads; w++)
            if (grid_cell(grid, a, w))
                add_cell_row(&table, grid, ratios ? &on[w] : NULL, a, w);
    for (size_t w = 0; w < workloads; w++)
        standings_free(&on[w]);
    free(on);
    add_bound_note(grid, &metric_util, &table.notes);
    add_bound_note(grid, &metric_speed, &table.notes);
    add_caveats(grid, &table.notes);
    return table;
}

const char means_caption[] = "Means over the workloads";

static void add_finished(struct table *table, const struct grid *grid, size_t a)
{
    size_t finished = 0, run = 0;
    for (size_t w = 0; w < grid->workloads.count; w++) {
        const struct cell *cell = grid_cell(grid, a, w);
        run += cell != NULL;
        finished += cell && cell->status == STATUS_OK;
    }
    table_add(table, finished < run ? FAILED : PLAIN, "%zu of %zu", finished, run);
}

static bool all_finished(const struct grid *grid)
{
    for (size_t i = 0; i < grid->allocators.count * grid->workloads.count; i++)
        if (grid->cells[i] ? grid->cells[i]->status != STATUS_OK
                           : !grid->apart[i % grid->workloads.count])
            return false;
    return true;
}

struct table means_table(const struct grid *grid)
{
    static const struct metric *const metrics[] = {&metric_speed, &metric_util, &metric_rss_util};
    static const char *const names[] = {"Mops/s", "util", "rss_util"};
    struct means means[COUNT_OF(metrics)];
    for (size_t m = 0; m < COUNT_OF(metrics); m++)
        means[m] = means_of(grid, metrics[m]->figure);
    struct standings standings = standings_of(grid, &means[0], grid_base(grid));
    bool mixed = grid_mixes_heaps(grid), ratios = has_ratios(grid) && means[0].count > 0;
    bool gaps = !all_finished(grid);

    struct table table = {.text_columns = mixed ? 2 : 1};
    table_add(&table, PLAIN, "allocator");
    if (mixed)
        table_add(&table, PLAIN, "heap");
    if (ratios)
        add_ratio_titles(&table, grid, standings.base);
    for (size_t m = 0; m < COUNT_OF(metrics); m++)
        if (means[m].count)
            table_add(&table, PLAIN, "%s", names[m]);
    table_header(&table, gaps ? "finished" : "");
    size_t *order = standings_order(&standings);
    for (size_t i = 0; i < grid->allocators.count; i++) {
        size_t a = order[i];
        table_add(&table, PLAIN, "%s", grid->allocators.items[a]);
        if (mixed)
            table_add(&table, PLAIN, grid_is_system(grid, a) ? "system" : "simulated");
        if (ratios)
            add_ratio(&table, &standings, a);
        for (size_t m = 0; m < COUNT_OF(metrics); m++) {
            struct line line = {grid, metrics[m], means[m].of, means[m].low, means[m].high, NULL};
            if (means[m].count)
                add_figure(&table, &line, a);
        }
        if (gaps)
            add_finished(&table, grid, a);
    }
    add_caveats(grid, &table.notes);
    grid_explain_means(grid, &table.notes);
    free(order);
    standings_free(&standings);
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
