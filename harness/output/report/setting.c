/* The tables that say what was measured, and on what. */
#include <stdlib.h>
#include <string.h>

#include "output/figures.h"
#include "output/report/tables.h"

enum {
    MOST_NAMED = 12
};

static void add_text(struct table *table, const char *text)
{
    table_add(table, PLAIN, "%s", text ? text : "-");
}

static void add_count(struct table *table, double count)
{
    table_add(table, PLAIN, "%s", count < 1e19 ? count_text((uint64_t)count).text : "-");
}

/* Every cell of one allocator has the same build and alignment, or it would have been renamed. */
struct table allocators_table(const struct grid *grid)
{
    struct table table = {.text_columns = 4};
    table_header(&table, "allocator|version|heap|build|alignment|static bytes");
    for (size_t a = 0; a < grid->allocators.count; a++) {
        struct cell known = cell_empty();
        for (size_t w = 0; w < grid->workloads.count; w++) {
            const struct cell *cell = grid_cell(grid, a, w);
            if (!cell)
                continue;
            if (cell->allocator_version)
                known.allocator_version = cell->allocator_version;
            known.heap = cell->heap ? cell->heap : known.heap;
            known.build = cell->build ? cell->build : known.build;
            known.alignment = fmax(known.alignment, cell->alignment);
            known.static_bytes = fmax(known.static_bytes, cell->static_bytes);
        }
        add_text(&table, grid->allocators.items[a]);
        add_text(&table, known.allocator_version);
        add_text(&table, known.heap);
        add_text(&table, known.build);
        add_count(&table, known.alignment);
        add_count(&table, known.static_bytes);
    }
    return table;
}

static bool compiled_alike(const struct cell *a, const struct cell *b)
{
    return text_equal(a->compiler, b->compiler) && text_equal(a->flags, b->flags) &&
           text_equal(a->commit, b->commit);
}

struct table compilers_table(const struct results *rows)
{
    struct table table = {.text_columns = 4};
    table_header(&table, "commit|compiler|flags|allocators");
    bool *listed = allocate(rows->count, sizeof *listed);
    for (size_t i = 0; i < rows->count; i++) {
        const struct cell *cell = &rows->cells[i];
        if (listed[i] || !(cell->compiler || cell->flags || cell->commit))
            continue;
        struct strings names = {0};
        for (size_t other = i; other < rows->count; other++) {
            if (compiled_alike(cell, &rows->cells[other])) {
                listed[other] = true;
                strings_enter(&names, rows->cells[other].allocator);
            }
        }
        char *list = name_list(&names, MOST_NAMED);
        add_text(&table, cell->commit);
        add_text(&table, cell->compiler);
        add_text(&table, cell->flags);
        add_text(&table, list);
        free(list);
        strings_free(&names);
    }
    free(listed);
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
        add_text(&table, known.trace_hash);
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
        add_text(table, texts[i]);
    const char *first = seen->first ? seen->first : "-", *last = seen->last ? seen->last : "-";
    int day = (int)strcspn(first, "T ");
    table_add(table, PLAIN, strncmp(first, last, (size_t)day) == 0 ? "%.*s" : "%.*s to %.*s", day,
              first, (int)strcspn(last, "T "), last);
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
