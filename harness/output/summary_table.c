#include "output/summary_table.h"

#include <stdlib.h>

#include "output/memory_table.h"
#include "output/result_tables.h"

enum {
    MOST_CELLS_LISTED = 12
};

struct terminal {
    FILE *out;
    size_t width;
    bool colour;
    struct strings said; /* a note stands once, below the first table that it is about */
};

static void print_table(struct terminal *terminal, const char *caption, struct table table)
{
    if (caption)
        print_wrapped(terminal->out, caption, terminal->width);
    table_print(terminal->out, &table, terminal->width, terminal->colour);
    size_t said = terminal->said.count;
    for (size_t i = 0; i < table.notes.count; i++)
        strings_enter(&terminal->said, table.notes.items[i]);
    if (said < terminal->said.count)
        fputc('\n', terminal->out);
    for (; said < terminal->said.count; said++)
        print_wrapped(terminal->out, terminal->said.items[said], terminal->width);
    table_free(&table);
}

static void print_figures(struct terminal *terminal, const struct grid *grid)
{
    static const struct metric *const metrics[] = {&metric_util, &metric_rss_util,
                                                   &metric_speed_ratio, &metric_speed};
    size_t allocators = grid->allocators.count, workloads = grid->workloads.count;
    if (allocators == 1 || workloads == 1 || allocators * workloads <= MOST_CELLS_LISTED) {
        print_table(terminal, NULL, cells_table(grid));
        fputs(workloads > 1 ? "\n" : "", terminal->out);
    } else {
        for (size_t m = 0; m < COUNT_OF(metrics); m++) {
            if (!grid_has(grid, metrics[m]->figure))
                continue;
            char *caption = metric_caption(grid, metrics[m]);
            print_table(terminal, caption, metric_table(grid, metrics[m]));
            fputc('\n', terminal->out);
            free(caption);
        }
    }
    if (workloads > 1)
        print_table(terminal, means_caption, means_table(grid));
}

static void print_memory(struct terminal *terminal, const struct grid *grid)
{
    struct table table = memory_table(grid);
    if (table.count == 0)
        return;
    fputc('\n', terminal->out);
    print_table(terminal, memory_caption, table);
}

/* Whole lines, not columns: a reason is a sentence, and may be searched for. */
static void print_failures(const struct terminal *terminal, const struct grid *grid)
{
    struct table table = failures_table(grid);
    if (table.count)
        fputs("\nFailed:\n", terminal->out);
    for (size_t row = 1; row < table_rows(&table); row++) {
        const struct table_entry *entries = table_at(&table, row, 0);
        fprintf(terminal->out, "  %s on %s: %s%s%s%s%s\n", entries[0].text, entries[1].text,
                terminal->colour ? "\033[31m" : "", entries[2].text,
                terminal->colour ? "\033[0m" : "", *entries[3].text ? ": " : "", entries[3].text);
    }
    table_free(&table);
}

void print_summary_table(FILE *out, const struct results *results, bool colour)
{
    if (results->count == 0)
        return;
    struct terminal terminal = {.out = out, .width = table_width_of(out), .colour = colour};
    struct grid grid = grid_of(results);
    print_figures(&terminal, &grid);
    print_memory(&terminal, &grid);
    print_failures(&terminal, &grid);
    strings_free(&terminal.said);
    grid_free(&grid);
}

void print_overview(FILE *out, const struct grid *grid, const struct strings *findings, bool colour)
{
    struct terminal terminal = {.out = out, .width = table_width_of(out), .colour = colour};
    if (grid->allocators.count) {
        print_table(&terminal, means_caption, means_table(grid));
        print_failures(&terminal, grid);
        fputc('\n', out);
    }
    for (size_t i = 0; i < findings->count; i++) {
        char *item = text_format("- %s", findings->items[i]);
        print_wrapped(out, item, terminal.width);
        free(item);
    }
    strings_free(&terminal.said);
}
