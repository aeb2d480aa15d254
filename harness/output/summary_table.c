#include "output/summary_table.h"

#include <stdlib.h>
#include <string.h>

#include "base/utf8.h"
#include "output/result_tables.h"

enum {
    MOST_CELLS_LISTED = 12,
    PROSE_WIDTH = 100
};

struct terminal {
    FILE *out;
    size_t width;
    bool colour;
};

static void print_table(const struct terminal *terminal, struct table table)
{
    table_print(terminal->out, &table, terminal->width, terminal->colour);
    fputc('\n', terminal->out);
    table_free(&table);
}

static void print_wrapped(const struct terminal *terminal, const char *sentence)
{
    size_t width = terminal->width < PROSE_WIDTH ? terminal->width : PROSE_WIDTH, used = 0;
    char *text = utf8_printable(sentence), *rest = text;
    for (const char *word; (word = strsep(&rest, " "));) {
        size_t length = utf8_columns(word);
        const char *gap = used == 0 ? "" : used + 1 + length > width ? "\n  " : " ";
        used = (*gap == '\n' ? 2 : used + strlen(gap)) + length;
        fprintf(terminal->out, "%s%s", gap, word);
    }
    fputc('\n', terminal->out);
    free(text);
}

static void print_figures(const struct terminal *terminal, const struct grid *grid)
{
    static const struct metric *const metrics[] = {&metric_util, &metric_rss_util, &metric_speed};
    size_t allocators = grid->allocators.count, workloads = grid->workloads.count;
    if (allocators == 1 || workloads == 1 || allocators * workloads <= MOST_CELLS_LISTED) {
        print_table(terminal, cells_table(grid));
    } else {
        for (size_t m = 0; m < COUNT_OF(metrics); m++) {
            if (!grid_has(grid, metrics[m]->figure))
                continue;
            char *caption = metric_caption(grid, metrics[m]);
            fprintf(terminal->out, "%s\n", caption);
            free(caption);
            print_table(terminal, metric_table(grid, metrics[m]));
        }
    }
    if (workloads > 1)
        print_table(terminal, means_table(grid, true));
}

static void print_notes(const struct terminal *terminal, const struct grid *grid)
{
    struct strings notes = {0};
    if (grid_has(grid, FIGURE(ceiling)))
        strings_add(&notes, "Ceiling: the most that the alignment lets any allocator reach.");
    if (grid_has(grid, FIGURE(floor_kops)))
        strings_add(&notes, "Floor: the same loop over an allocator that does nothing.");
    if (grid_has(grid, FIGURE(kops)) && !grid_has(grid, FIGURE(kops_low)))
        strings_add(&notes, one_round_caveat);
    add_caveats(grid, &notes);
    if (grid->workloads.count > 1)
        grid_explain_means(grid, &notes);
    for (size_t i = 0; i < notes.count; i++)
        print_wrapped(terminal, notes.items[i]);
    strings_free(&notes);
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
    struct terminal terminal = {out, table_width_of(out), colour};
    struct grid grid = grid_of(results);
    print_figures(&terminal, &grid);
    print_notes(&terminal, &grid);
    print_failures(&terminal, &grid);
    grid_free(&grid);
}
