#include "output/memory_table.h"

#include <stdlib.h>

#include "output/figures.h"

enum {
    LEAST_AT_STAKE = 16 << 20,
    MOST_WORKLOADS = 3
};

const char memory_caption[] = "Resident memory at the peak and after the last operation";

/* NULL unless it has a system allocator's figures. */
static const struct cell *ending_cell(const struct grid *grid, size_t allocator, size_t workload)
{
    const struct cell *cell = grid_cell(grid, allocator, workload);
    return cell && cell->status == STATUS_OK && cell_is_system(cell) && measured(cell->end_rss) &&
                   !grid_is_set_aside(grid, allocator, workload)
               ? cell
               : NULL;
}

double memory_at_stake(const struct grid *grid, size_t workload)
{
    double most = NAN;
    for (size_t a = 0; a < grid->allocators.count; a++) {
        const struct cell *cell = ending_cell(grid, a, workload);
        if (cell)
            most = fmax(most, fmax(cell->end_rss, cell->peak_payload) - cell->end_payload);
    }
    return most >= LEAST_AT_STAKE ? most : NAN;
}

static bool had_huge_pages(const struct cell *cell)
{
    return cell->huge_pages && !text_equal(cell->huge_pages, "off");
}

static void add_size(struct table *table, double bytes, double lazy_free)
{
    if (!(bytes >= 0 && bytes < 0x1p64))
        table_add(table, PLAIN, "-");
    else if (lazy_free > 0 && lazy_free <= bytes)
        table_add(table, PLAIN, "%s (%s lazy)", size_text((uint64_t)bytes).text,
                  size_text((uint64_t)lazy_free).text);
    else
        table_add(table, PLAIN, "%s", size_text((uint64_t)bytes).text);
}

static void add_notes(struct strings *notes, const struct cell *cell)
{
    if (cell->end_lazy_free > 0 || cell->idle_lazy_free > 0)
        strings_enter(notes, "Lazy pages (MADV_FREE) are part of the figure before them. The "
                             "kernel takes them back if it runs short.");
    if (cell->trim_hash)
        strings_enter(notes, "The trace's calls of malloc_trim are made when memory is measured, "
                             "but not when speed is.");
    if (had_huge_pages(cell)) {
        char *note = text_format(
            "Memory was measured with huge pages as the machine has them (%s).", cell->huge_pages);
        strings_enter(notes, note);
        free(note);
    }
}

static void add_row(struct table *table, const struct cell *cell, bool idle)
{
    if (table->count == 0)
        table_header(table, idle ? "workload|allocator|peak|live at end|at end|after idling|for"
                                 : "workload|allocator|peak|live at end|at end");
    table_add(table, PLAIN, "%s", cell->workload);
    table_add(table, PLAIN, "%s", cell->allocator);
    add_size(table, cell->peak_rss, 0);
    add_size(table, cell->end_payload, 0);
    add_size(table, cell->end_rss, cell->end_lazy_free);
    if (idle) {
        add_size(table, cell->idle_rss, cell->idle_lazy_free);
        if (measured(cell->idle_seconds))
            table_add(table, PLAIN, "%g s", cell->idle_seconds);
        else
            table_add(table, PLAIN, "-");
    }
    add_notes(&table->notes, cell);
}

struct table memory_table(const struct grid *grid)
{
    struct table table = {.text_columns = 2};
    size_t count = grid->workloads.count;
    double *stakes = allocate(count, sizeof *stakes);
    for (size_t w = 0; w < count; w++)
        stakes[w] = memory_at_stake(grid, w);
    size_t *order = rank_by(stakes, count);
    bool idle = grid_has(grid, FIGURE(idle_rss));
    for (size_t place = 0; place < count; place++) {
        size_t w = order[place];
        bool chosen = place < MOST_WORKLOADS && measured(stakes[w]);
        for (size_t a = 0; a < grid->allocators.count; a++) {
            const struct cell *cell = ending_cell(grid, a, w);
            if (cell && (chosen || measured(cell->idle_rss) || had_huge_pages(cell)))
                add_row(&table, cell, idle);
        }
    }
    if (table.count && !idle)
        strings_add(&table.notes, "Some allocators give memory back only after a while: "
                                  "--idle SECONDS waits, and reads it again.");
    free(order);
    free(stakes);
    return table;
}
