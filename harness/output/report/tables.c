#include "output/report/tables.h"

#include <stdlib.h>

#include "output/program_table.h"
#include "output/result_tables.h"
#include "results/latency.h"

const char *const report_table_kinds[] = {
    "means",    "worst",      "failures",  "util",      "rss-util", "speed", "latency",
    "programs", "allocators", "compilers", "workloads", "machines", NULL};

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

/* The highest figure on a workload among the other allocators; or NAN. */
static double best_rival(const struct grid *grid, size_t a, size_t w, size_t figure)
{
    double best = NAN;
    for (size_t other = 0; other < grid->allocators.count; other++)
        best = other == a ? best : fmax(best, grid_figure(grid, other, w, figure));
    return best;
}

/* "binary (55.0%)": the workload on which a figure, or its share of the best, is lowest. */
static void add_lowest(struct table *table, const struct grid *grid, size_t a, size_t figure,
                       bool as_share)
{
    double lowest = INFINITY;
    const char *where = NULL;
    for (size_t w = 0; w < grid->workloads.count; w++) {
        double value = grid_figure(grid, a, w, figure);
        value /= as_share ? best_rival(grid, a, w, figure) : 1;
        where = value < lowest ? grid->workloads.items[w] : where;
        lowest = fmin(lowest, value);
    }
    if (!where)
        table_add(table, PLAIN, "-");
    else if (as_share && lowest >= 1)
        table_add(table, PLAIN, "never behind");
    else if (as_share)
        table_add(table, PLAIN, "%s (%s times as long)", where, rounded_text(1 / lowest).text);
    else if (figure == FIGURE(kops))
        table_add(table, PLAIN, "%s (%s Mops/s)", where, mops_text(lowest).text);
    else
        table_add(table, PLAIN, "%s (%s)", where, percent_text(lowest).text);
}

static struct table worst_table(const struct grid *grid)
{
    static const struct {
        const char *name;
        size_t figure;
        bool as_share;
    } columns[] = {{"lowest util", FIGURE(util), false},
                   {"lowest rss_util", FIGURE(rss_util), false},
                   {"slowest", FIGURE(kops), false},
                   {"furthest behind the fastest", FIGURE(kops), true}};
    struct table table = {.text_columns = 1 + COUNT_OF(columns)};
    bool shown[COUNT_OF(columns)];
    table_add(&table, PLAIN, "allocator");
    for (size_t c = 0; c < COUNT_OF(columns); c++) {
        shown[c] = grid_has(grid, columns[c].figure) &&
                   (!columns[c].as_share || grid->allocators.count > 1);
        if (shown[c])
            table_add(&table, PLAIN, "%s", columns[c].name);
    }
    table_end_header(&table);
    table.text_columns = table.columns;
    for (size_t a = 0; table.columns > 1 && a < grid->allocators.count; a++) {
        table_add(&table, PLAIN, "%s", grid->allocators.items[a]);
        for (size_t c = 0; c < COUNT_OF(columns); c++)
            if (shown[c])
                add_lowest(&table, grid, a, columns[c].figure, columns[c].as_share);
    }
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
        "Means, arithmetic for utilisation and geometric for speed; the best are in bold",
        means_table(grid, true));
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
        add_metric(&tables, &machine->grid, &metric_speed, machine->label);
        add(&tables, "latency", machine->label,
            "Percentiles of the time of one operation, in nanoseconds: medians over the workloads",
            latency_table(&machine->grid));
    }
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
