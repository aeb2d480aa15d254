#include "output/heap/charts.h"

#include <stdlib.h>
#include <string.h>

#include "details/file.h"
#include "details/folder.h"
#include "output/heap/views.h"
#include "results/distribution.h"

enum {
    PICKED_WORKLOADS = 4,     /* each has four or five charts, and a report must stay quick */
    PICTURED_AT_EACH_END = 2, /* of a class */
    MOST_NAMED = 6
};

/* The lab's two classic causes of waste, and the workload with rounds. */
static const char *const classics[] = {"binary", "realloc", "strings"};

struct gallery {
    struct charts *charts;
    const struct grid *grid;
    struct details_folder *details_folders;
    size_t details_folder_count;
};

static char *find_details(const struct gallery *gallery, const struct cell *cell)
{
    char *path = NULL;
    for (int renamed = 0; cell && cell->status == STATUS_OK && renamed <= 1; renamed++)
        for (size_t i = 0; !path && i < gallery->details_folder_count; i++)
            path = details_folder_find(&gallery->details_folders[i], cell, renamed);
    return path;
}

static bool has_details(const struct gallery *gallery, size_t allocator, size_t workload)
{
    char *path = find_details(gallery, grid_cell(gallery->grid, allocator, workload));
    bool found = path != NULL;
    free(path);
    return found;
}

static bool add_view(const struct gallery *gallery, struct views *views, const char *name,
                     const struct cell *cell, struct error *error)
{
    if (!cell)
        return true;
    views->items = grow_by_one(views->items, views->count, sizeof *views->items);
    struct view *view = &views->items[views->count++];
    *view = (struct view){name, cell, NULL};
    char *path = find_details(gallery, cell);
    bool ok = !path || (view->details = details_read(path, cell, error)) != NULL;
    free(path);
    return ok;
}

static void views_free(struct views *views)
{
    for (size_t i = 0; i < views->count; i++)
        details_free(views->items[i].details);
    free(views->items);
}

static bool draw_workload(const struct gallery *gallery, size_t workload, bool with_breakdown,
                          struct error *error)
{
    const struct grid *grid = gallery->grid;
    struct views views = {.subject = grid->workloads.items[workload]};
    bool ok = true;
    size_t first = gallery->charts->count;
    struct distribution spread = distribution_on(grid, workload, FIGURE(util));
    for (size_t i = 0; ok && i < grid->allocators.count; i++)
        if (!grid_is_class(grid) || distribution_ends_hold(&spread, PICTURED_AT_EACH_END, i))
            ok = add_view(gallery, &views, grid->allocators.items[i], grid_cell(grid, i, workload),
                          error);
    if (ok) {
        add_heap_map(gallery->charts, &views);
        if (with_breakdown)
            add_breakdown(gallery->charts, &views);
        add_timeline(gallery->charts, &views);
        add_phases(gallery->charts, &views);
        for (size_t i = first; grid_is_class(grid) && i < gallery->charts->count; i++)
            strings_add_format(
                &gallery->charts->items[i]->footnotes,
                "The %d best and the %d worst of %zu, by utilisation on this workload.",
                PICTURED_AT_EACH_END, PICTURED_AT_EACH_END, spread.count);
        add_profile(gallery->charts, &views);
    }
    distribution_free(&spread);
    views_free(&views);
    return ok;
}

static bool draw_allocator(const struct gallery *gallery, size_t allocator, struct error *error)
{
    const struct grid *grid = gallery->grid;
    struct views views = {.subject = grid->allocators.items[allocator]};
    bool ok = true;
    for (size_t i = 0; ok && i < grid->workloads.count; i++)
        ok = add_view(gallery, &views, grid->workloads.items[i], grid_cell(grid, allocator, i),
                      error);
    if (ok)
        add_breakdown(gallery->charts, &views);
    views_free(&views);
    return ok;
}

/* The place of the only allocator on a simulated heap, or the number of allocators. */
static size_t lone_allocator(const struct grid *grid)
{
    size_t lone = 0, count = 0;
    for (size_t i = 0; i < grid->allocators.count; i++)
        if (!grid_is_system(grid, i)) {
            lone = i;
            count++;
        }
    return count == 1 ? lone : grid->allocators.count;
}

/* `binary` and the lab's `binary-bal`, but not `binary2`. */
static bool is_of_family(const char *name, const char *family)
{
    return text_starts_with(name, family) && strchr("- ", name[strlen(family)]);
}

/* In bytes rather than as a share, a tiny workload would never be picked; as a share, always. */
static double interest(const struct grid *grid, size_t workload)
{
    double sum = 0, count = 0;
    for (size_t i = 0; i < grid->allocators.count; i++) {
        double util = grid_figure(grid, i, workload, FIGURE(util));
        if (measured(util)) {
            sum += (1 - util) * log2(2 + grid_figure(grid, i, workload, FIGURE(peak_payload)));
            count++;
        }
    }
    return sum > 0 ? sum / count : 0;
}

static void pick_workloads(const struct grid *grid, const bool *available, bool *picked)
{
    size_t count = 0, total = grid->workloads.count;
    size_t most = grid_is_class(grid) ? 1 : PICKED_WORKLOADS; /* a class's tables fill the page */
    for (size_t family = 0; family < COUNT_OF(classics) && count < most; family++)
        for (size_t i = 0; i < total; i++)
            if (available[i] && is_of_family(grid->workloads.items[i], classics[family])) {
                picked[i] = true;
                count++;
                break;
            }
    for (; count < most; count++) {
        size_t best = total;
        for (size_t i = 0; i < total; i++)
            if (available[i] && !picked[i] &&
                (best == total || interest(grid, i) > interest(grid, best)))
                best = i;
        if (best < total)
            picked[best] = true;
    }
}

static bool mark_wanted(const struct grid *grid, const struct strings *wanted, bool *picked,
                        struct error *error)
{
    for (size_t i = 0; i < wanted->count; i++) {
        size_t place = strings_place(&grid->workloads, wanted->items[i]);
        if (place < grid->workloads.count) {
            picked[place] = true;
        } else if (text_equal(wanted->items[i], "all")) {
            memset(picked, true, grid->workloads.count);
        } else {
            char *list = name_list(&grid->workloads, 40);
            error_set(error, "the results have no workload named '%s'; they have %s",
                      wanted->items[i], list);
            free(list);
            return false;
        }
    }
    return true;
}

/* Sets available[workload] where some row has details, and notes the rows that have none. */
static bool survey(const struct gallery *gallery, bool *available)
{
    const struct grid *grid = gallery->grid;
    struct strings lacking = {0};
    bool any = false;
    for (size_t w = 0; w < grid->workloads.count; w++)
        for (size_t a = 0; a < grid->allocators.count; a++) {
            const struct cell *cell = grid_cell(grid, a, w);
            if (has_details(gallery, a, w))
                any = available[w] = true;
            else if (cell && cell->status == STATUS_OK)
                strings_add_format(&lacking, "%s on %s", grid->allocators.items[a],
                                   grid->workloads.items[w]);
        }
    bool stale = false;
    for (size_t i = 0; i < gallery->details_folder_count; i++)
        stale |= gallery->details_folders[i].files.count > 0;
    char *list = name_list(&lacking, MOST_NAMED);
    if (any && lacking.count > 0)
        strings_add_format(&gallery->charts->notes,
                           "Pictures of the heap leave out %s: no details were kept for those "
                           "rows. heapmark run --details keeps them.",
                           list);
    else if (lacking.count > 0)
        strings_add_format(
            &gallery->charts->notes,
            "Heap maps, timelines, breakdowns and workload profiles are left out: %s",
            stale ? "the .details folder is from another run than these results. "
                    "Run again with heapmark run --details."
                  : "they need the .details folder that heapmark run --details "
                    "writes beside the results.");
    free(list);
    strings_free(&lacking);
    return any;
}

static void note_choice(const struct gallery *gallery, const bool *available, const bool *picked)
{
    const struct strings *names = &gallery->grid->workloads;
    struct strings shown = {0};
    bool more = false;
    for (size_t i = 0; i < names->count; i++) {
        if (picked[i])
            strings_add(&shown, names->items[i]);
        more |= available[i] && !picked[i];
    }
    char *list = name_list(&shown, MOST_NAMED);
    if (more)
        strings_add_format(&gallery->charts->notes,
                           "The heap is pictured for %s. --details-for W pictures another "
                           "workload, and --details-for all every one.",
                           list);
    free(list);
    strings_free(&shown);
}

static bool draw_all(const struct gallery *gallery, const struct strings *wanted,
                     struct error *error)
{
    const struct grid *grid = gallery->grid;
    size_t total = grid->workloads.count, lone = lone_allocator(grid);
    bool *available = allocate(2 * total + 1, sizeof *available), *picked = available + total;
    bool ok = mark_wanted(grid, wanted, picked, error);
    if (ok && survey(gallery, available)) {
        if (wanted->count == 0) {
            pick_workloads(grid, available, picked);
            note_choice(gallery, available, picked);
        }
        /* With one allocator, a bar for each workload says more than a chart for each. */
        bool alone = lone < grid->allocators.count;
        ok = !alone || draw_allocator(gallery, lone, error);
        for (size_t i = 0; ok && i < total; i++)
            ok = !picked[i] || draw_workload(gallery, i, !alone, error);
    }
    free(available);
    return ok;
}

bool heap_charts_add(struct charts *charts, const struct grid *grid,
                     const struct strings *csv_paths, const struct strings *wanted,
                     struct error *error)
{
    struct gallery gallery = {charts, grid,
                              allocate(csv_paths->count + 1, sizeof(struct details_folder)),
                              csv_paths->count};
    bool ok = true;
    for (size_t i = 0; ok && i < csv_paths->count; i++)
        ok = details_folder_open(&gallery.details_folders[i], csv_paths->items[i], error);
    ok = ok && draw_all(&gallery, wanted, error);
    for (size_t i = 0; i < csv_paths->count; i++)
        details_folder_close(&gallery.details_folders[i]);
    free(gallery.details_folders);
    return ok;
}
