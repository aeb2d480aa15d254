/* The tables that say what was measured, and on what. */
#include <stdlib.h>
#include <string.h>

#include "present/figures.h"
#include "present/report/tables.h"

enum {
    MOST_VALUES = 3
};

/* Adds what the cells of one allocator say in a column: mostly one thing. */
static void add_texts(struct table *table, const struct grid *grid, size_t a, size_t member)
{
    struct strings values = {0};
    for (size_t w = 0; w < grid->workloads.count; w++) {
        const struct cell *cell = grid_cell(grid, a, w);
        const char *text = cell ? *(char *const *)((const char *)cell + member) : NULL;
        if (text)
            name_enter(&values, text);
    }
    char *list = name_list(&values, MOST_VALUES);
    table_add(table, PLAIN, "%s", values.count ? list : "-");
    free(list);
    strings_free(&values);
}

static void add_count(struct table *table, double count)
{
    table_add(table, PLAIN, "%s", count < 1e19 ? count_text((uint64_t)count).text : "-");
}

struct table allocators_table(const struct grid *grid)
{
    static const size_t texts[] = {FIGURE(heap), FIGURE(build), FIGURE(compiler), FIGURE(flags),
                                   FIGURE(commit)};
    struct table table = {.text_columns = 1 + COUNT_OF(texts)};
    table_header(&table, "allocator|heap|build|compiler|flags|commit|alignment|static bytes");
    for (size_t a = 0; a < grid->allocators.count; a++) {
        table_add(&table, PLAIN, "%s", grid->allocators.items[a]);
        for (size_t i = 0; i < COUNT_OF(texts); i++)
            add_texts(&table, grid, a, texts[i]);
        double alignment = NAN, static_bytes = NAN;
        for (size_t w = 0; w < grid->workloads.count; w++) {
            const struct cell *cell = grid_cell(grid, a, w);
            alignment = cell ? fmax(alignment, cell->alignment) : alignment;
            static_bytes = cell ? fmax(static_bytes, cell->static_bytes) : static_bytes;
        }
        add_count(&table, alignment);
        add_count(&table, static_bytes);
    }
    return table;
}

struct table workloads_table(const struct grid *grid)
{
    struct table table = {.text_columns = 2};
    table_header(&table, "workload|trace hash|operations|peak live blocks|peak payload, bytes");
    for (size_t w = 0; w < grid->workloads.count; w++) {
        struct cell known = cell_empty();
        for (size_t a = 0; a < grid->allocators.count; a++) {
            const struct cell *cell = grid_cell(grid, a, w);
            if (!cell)
                continue;
            known.trace_hash = cell->trace_hash ? cell->trace_hash : known.trace_hash;
            known.ops = fmax(known.ops, cell->ops);
            known.peak_blocks = fmax(known.peak_blocks, cell->peak_blocks);
            known.peak_payload = fmax(known.peak_payload, cell->peak_payload);
        }
        table_add(&table, PLAIN, "%s", grid->workloads.items[w]);
        table_add(&table, PLAIN, "%s", known.trace_hash ? known.trace_hash : "-");
        add_count(&table, known.ops);
        add_count(&table, known.peak_blocks);
        add_count(&table, known.peak_payload);
    }
    return table;
}

/* Borrows its strings. */
struct sighting {
    const char *machine, *cpu, *libc, *first, *last;
    double fewest, most; /* rounds */
};

struct sightings {
    struct sighting *items;
    size_t count;
};

static void sight(struct sightings *all, struct sighting new)
{
    if (!new.machine && !new.cpu && !new.libc && !new.first)
        return;
    for (struct sighting *old = all->items; old && old < all->items + all->count; old++) {
        if (!text_equal(old->machine, new.machine) || !text_equal(old->cpu, new.cpu) ||
            !text_equal(old->libc, new.libc))
            continue;
        if (new.first && (!old->first || strcmp(new.first, old->first) < 0))
            old->first = new.first;
        if (new.last && (!old->last || strcmp(new.last, old->last) > 0))
            old->last = new.last;
        old->fewest = fmin(old->fewest, new.fewest);
        old->most = fmax(old->most, new.most);
        return;
    }
    all->items = grow_by_one(all->items, all->count, sizeof *all->items);
    all->items[all->count++] = new;
}

static void add_sighting(struct table *table, const struct sighting *seen)
{
    const char *texts[] = {seen->machine, seen->cpu, seen->libc};
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        table_add(table, PLAIN, "%s", texts[i] ? texts[i] : "-");
    const char *first = seen->first ? seen->first : "-", *last = seen->last ? seen->last : "-";
    int day = (int)strcspn(first, "T");
    table_add(table, PLAIN, strncmp(first, last, (size_t)day) == 0 ? "%.*s" : "%.*s to %.*s", day,
              first, (int)strcspn(last, "T"), last);
    table_add(table, PLAIN,
              !measured(seen->most)        ? "-"
              : seen->fewest == seen->most ? "%.0f"
                                           : "%.0f to %.0f",
              seen->fewest, seen->most);
}

#define SIGHTING(cell)                                                                             \
    ((struct sighting){(cell)->machine, (cell)->cpu, (cell)->libc, (cell)->date, (cell)->date,     \
                       (cell)->rounds, (cell)->rounds})

struct table machines_table(const struct collection *collection)
{
    struct sightings all = {0};
    for (size_t i = 0; i < collection->rows.count; i++)
        sight(&all, SIGHTING(&collection->rows.cells[i]));
    for (size_t s = 0; s < collection->program_set_count; s++)
        for (size_t i = 0; i < collection->programs[s].results.count; i++)
            sight(&all, SIGHTING(&collection->programs[s].results.cells[i]));
    struct table table = {.text_columns = 4};
    table_header(&table, "machine|CPU|libc|date|timed rounds");
    for (size_t i = 0; i < all.count; i++)
        add_sighting(&table, &all.items[i]);
    free(all.items);
    return table;
}
