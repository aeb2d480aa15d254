#include "output/report/tables.h"

#include <stdlib.h>

#include "output/program_table.h"
#include "output/report/threads.h"
#include "output/result_tables.h"
#include "results/latency.h"

const char *const report_table_kinds[] = {"means",    "worst",        "failures",  "util",
                                          "rss-util", "speed-ratio",  "speed",     "latency",
                                          "programs", "allocators",   "compilers", "workloads",
                                          "machines", "shared-lines", NULL};

/* Takes the table, and drops it if it has only a header. */
static void add(struct report_tables *tables, const char *kind, const char *label,
                const char *caption, struct table table)
{
    if (table_rows(&table) < 2) {
        table_free(&table);
        return;
    }
    size_t number = 1;
    for (size_t i = 0; i < tables->count; i++)
        number += text_equal(tables->items[i].kind, kind);
    tables->items = grow_by_one(tables->items, tables->count, sizeof *tables->items);
    tables->items[tables->count++] = (struct report_table){
        kind, text_format(number > 1 ? "%s-%zu" : "%s", kind, number),
        label ? text_format("%s (%s).", caption, label) : text_format("%s.", caption), table};
}

/* "binary (55.0%)": the workload on which a figure is lowest. */
static void add_lowest(struct table *table, const struct grid *grid, size_t a, size_t figure)
{
    double lowest = INFINITY;
    const char *where = NULL;
    for (size_t w = 0; w < grid->workloads.count; w++) {
        double value = grid_figure(grid, a, w, figure);
        where = value < lowest ? grid->workloads.items[w] : where;
        lowest = fmin(lowest, value);
    }
    if (!where)
        table_add(table, PLAIN, "-");
    else if (figure == FIGURE(kops))
        table_add(table, PLAIN, "%s (%s Mops/s)", where, mops_text(lowest).text);
    else
        table_add(table, PLAIN, "%s (%s)", where, percent_text(lowest).text);
}

/* The furthest that an allocator is surely behind a rival on its own heap. */
struct lag {
    bool ranked; /* against some rival */
    const char *workload, *rival;
    struct estimate ratio;
};

static void widen_lag(struct lag *lag, const struct standings *standings, size_t a, size_t w)
{
    const struct speed_ranking *ranking = standings_ranking(standings, a);
    const struct grid *grid = standings->grid;
    lag->ranked |= ranking->rank[a] && ranking->count > 1;
    for (size_t i = 0; i < ranking->count; i++) {
        size_t rival = ranking->order[i];
        if (!ranking_is_faster(ranking, rival, a))
            continue;
        struct estimate ratio = ranking_ratio(ranking, rival, a);
        if (ratio.value > lag->ratio.value)
            *lag =
                (struct lag){true, grid->workloads.items[w], grid->allocators.items[rival], ratio};
        return;
    }
}

static struct lag *lags_of(const struct grid *grid)
{
    struct lag *lags = allocate(grid->allocators.count, sizeof *lags);
    size_t base = grid_base(grid);
    for (size_t w = 0; w < grid->workloads.count; w++) {
        struct standings standings = standings_on(grid, w, base);
        for (size_t a = 0; a < grid->allocators.count; a++)
            widen_lag(&lags[a], &standings, a, w);
        standings_free(&standings);
    }
    return lags;
}

static void add_lag(struct table *table, const struct lag *lag)
{
    if (lag->rival)
        table_add(table, PLAIN, "%s (%s times as long as %s)", lag->workload,
                  speed_ratio_text(lag->ratio).text, lag->rival);
    else
        table_add(table, PLAIN, lag->ranked ? "never surely behind" : "-");
}

static struct table worst_table(const struct grid *grid)
{
    static const struct {
        const char *name;
        size_t figure;
    } columns[] = {{"lowest util", FIGURE(util)},
                   {"lowest rss_util", FIGURE(rss_util)},
                   {"lowest speed", FIGURE(kops)}};
    bool ranked = grid->allocators.count > 1 && grid_has(grid, FIGURE(kops_low));
    struct lag *lags = ranked ? lags_of(grid) : NULL;
    struct table table = {0};
    table_add(&table, PLAIN, "allocator");
    for (size_t c = 0; c < COUNT_OF(columns); c++)
        if (grid_has(grid, columns[c].figure))
            table_add(&table, PLAIN, "%s", columns[c].name);
    table_header(&table, ranked ? "furthest behind a rival on its heap" : "");
    table.text_columns = table.columns;
    for (size_t a = 0; table.columns > 1 && a < grid->allocators.count; a++) {
        table_add(&table, PLAIN, "%s", grid->allocators.items[a]);
        for (size_t c = 0; c < COUNT_OF(columns); c++)
            if (grid_has(grid, columns[c].figure))
                add_lowest(&table, grid, a, columns[c].figure);
        if (lags)
            add_lag(&table, &lags[a]);
    }
    if (grid_has(grid, FIGURE(kops)))
        strings_add(&table.notes,
                    grid_has(grid, FIGURE(kops_low)) ? drift_caveat : one_round_caveat);
    free(lags);
    return table;
}

static struct table latency_table(const struct grid *grid)
{
    size_t workloads;
    struct latency *latencies = latencies_of(grid, &workloads);
    struct table table = {.text_columns = 1};
    table_header(&table, "allocator|50%|99%|99.9%|99.9%, worst workload");
    for (size_t a = 0; workloads && a < grid->allocators.count; a++) {
        const struct latency *latency = &latencies[a];
        double values[] = {latency->p50, latency->p99, latency->p999, latency->worst_p999};
        table_add(&table, PLAIN, "%s", grid->allocators.items[a]);
        for (size_t i = 0; i < COUNT_OF(values); i++)
            table_add(&table, PLAIN, "%s", rounded_text(values[i]).text);
    }
    if (grid_mixes_heaps(grid))
        strings_add(&table.notes, mixed_heaps_caveat);
    free(latencies);
    return table;
}

static void add_metric(struct report_tables *tables, const struct grid *grid,
                       const struct metric *metric, const char *label)
{
    if (!grid_has(grid, metric->figure))
        return;
    char *caption = metric_caption(grid, metric);
    add(tables, metric->name, label, caption, metric_table(grid, metric));
    free(caption);
}

static void add_summaries(struct report_tables *tables, const struct grid *grid, const char *label)
{
    add(tables, "means", label,
        "Means, arithmetic for utilisation and geometric for speed; the best of each heap are in "
        "bold",
        means_table(grid));
    if (grid->workloads.count > 1)
        add(tables, "worst", label, "Each allocator's worst workload, of those that it finished",
            worst_table(grid));
}

struct report_tables report_tables_of(const struct collection *collection)
{
    struct report_tables tables = {0};
    const struct grid *grid = &collection->grid;
    add_summaries(&tables, grid, collection->machine_count > 1 ? "space, from all machines" : NULL);
    add(&tables, "failures", NULL, "Runs that did not finish", failures_table(grid));
    add_metric(&tables, grid, &metric_util, NULL);
    add_metric(&tables, grid, &metric_rss_util, NULL);
    for (size_t m = 0; m < collection->machine_count; m++) {
        const struct machine_cells *machine = &collection->machines[m];
        if (machine->label)
            add_summaries(&tables, &machine->grid, machine->label);
        if (machine->grid.allocators.count > 1)
            add_metric(&tables, &machine->grid, &metric_speed_ratio, machine->label);
        add_metric(&tables, &machine->grid, &metric_speed, machine->label);
        add(&tables, "latency", machine->label,
            "Percentiles of the time of one operation, in nanoseconds: medians over the workloads",
            latency_table(&machine->grid));
    }
    add(&tables, "shared-lines", NULL,
        "The most cache lines that held live blocks of several threads at once",
        shared_lines_table(grid));
    for (size_t s = 0; s < collection->program_set_count; s++)
        add(&tables, "programs", collection->programs[s].label,
            "Real programs' wall time and peak resident memory",
            program_cells_table(&collection->programs[s].results));
    add(&tables, "allocators", NULL, "The allocators", allocators_table(grid));
    add(&tables, "compilers", NULL,
        "How they were compiled; for a system allocator, this is only the loop that calls it",
        compilers_table(&collection->rows));
    add(&tables, "workloads", NULL, "The workloads", workloads_table(grid));
    add(&tables, "machines", NULL, "Where and when they were measured", machines_table(collection));
    return tables;
}

void report_tables_free(struct report_tables *tables)
{
    for (size_t i = 0; i < tables->count; i++) {
        free(tables->items[i].name);
        free(tables->items[i].caption);
        table_free(&tables->items[i].table);
    }
    free(tables->items);
    *tables = (struct report_tables){0};
}
