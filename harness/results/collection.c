#include "results/collection.h"

#include <stdlib.h>

#include "base/files.h"
#include "measure/settings.h"
#include "results/name_clashes.h"
#include "results/programs.h"

static const char *huge_pages_of(const struct program_cell *cell)
{
    return cell->huge_pages ? cell->huge_pages : "off";
}

static bool conflicts(const struct program_results *set, const struct program_cell *cell)
{
    for (size_t i = 0; i < set->count; i++) {
        const struct program_cell *other = &set->cells[i];
        bool program = text_equal(other->program, cell->program);
        bool allocator = text_equal(other->allocator, cell->allocator);
        if (!text_equal(other->machine, cell->machine) ||
            (!cell->machine && !text_equal(other->cpu, cell->cpu)) ||
            (measured(other->peak_rss) && measured(cell->peak_rss) &&
             !text_equal(huge_pages_of(other), huge_pages_of(cell))) ||
            (program && !text_equal(other->command, cell->command)) ||
            (allocator && (!text_equal(other->allocator_hash, cell->allocator_hash) ||
                           !same_inherited_settings(other->flags, cell->flags))))
            return true;
    }
    return false;
}

/* Moves the cell into the first set from `s` on that it fits, in place of an earlier one for its
 * pair. Returns that set's index. */
static size_t place_program(struct collection *collection, struct program_cell *cell,
                            const char *file, size_t s)
{
    while (s < collection->program_set_count && conflicts(&collection->programs[s].results, cell))
        s++;
    if (s == collection->program_set_count) {
        collection->programs = grow_by_one(collection->programs, s, sizeof *collection->programs);
        collection->programs[collection->program_set_count++].label =
            text_format("set %zu, from %s", s + 1, file);
    }
    struct program_results *set = &collection->programs[s].results;
    const struct program_cell *found = program_results_find(set, cell->allocator, cell->program);
    struct program_cell *place = found ? &set->cells[found - set->cells] : program_results_add(set);
    struct program_cell displaced = *place;
    *place = *cell;
    *cell = displaced;
    return s;
}

static bool read_programs(struct collection *collection, struct sheet *sheet, const char *file,
                          struct error *error)
{
    struct program_results read = {0};
    bool ok = program_results_from_sheet(&read, sheet, error);
    /* A row's ratios are to the glibc row before it, so it may join no earlier set than that. */
    for (size_t i = 0, first = 0; ok && i < read.count; i++) {
        if (text_equal(read.cells[i].allocator, "glibc"))
            first = place_program(collection, &read.cells[i], file, 0);
        else
            place_program(collection, &read.cells[i], file, first);
    }
    program_results_free(&read);
    return ok;
}

static bool read_one(struct collection *collection, const char *path, const char *file,
                     struct error *error)
{
    struct sheet *sheet = sheet_open(path, "allocator", error);
    if (!sheet)
        return false;
    bool ok;
    if (sheet_has(sheet, "program") && !sheet_has(sheet, "workload")) {
        ok = read_programs(collection, sheet, file, error);
    } else if (sheet_has(sheet, "valid") && !sheet_has(sheet, "workload")) {
        ok = fail(error,
                  "%s holds grades from heapmark score, with no figures by workload to chart. For "
                  "a class's report, use the file from: heapmark run -w TRACES -o results.csv "
                  "*/mm.c",
                  path);
    } else {
        ok = results_from_sheet(&collection->rows, sheet, error);
        strings_add(&collection->result_paths, path);
    }
    if (ok && sheet_rows(sheet) == 0)
        ok = fail(error, "%s: there is a header, but no rows below it", path);
    sheet_close(sheet);
    return ok;
}

static bool has_times(const struct cell *cell)
{
    return cell->status == STATUS_OK && (measured(cell->kops) || measured(cell->p50_ns));
}

struct overlaps {
    size_t repeated;
    struct strings at_odds; /* pairs whose rows differ in what should be exact */
};

static void note_overlap(struct overlaps *overlaps, const struct cell *a, const struct cell *b)
{
    overlaps->repeated += same_machine(a, b);
    if (a->status != b->status || fabs(a->peak_heap - b->peak_heap) > 0) {
        char *pair = text_format("%s on %s", a->allocator, a->workload);
        strings_enter(&overlaps->at_odds, pair);
        free(pair);
    }
}

/* A cell for each pair, from the rows of `machine`'s machine, or from all if it is NULL. */
static struct results merge(const struct results *rows, const struct cell *machine,
                            struct overlaps *overlaps)
{
    struct results merged = {0};
    struct strings allocators = {0}, workloads = {0};
    for (size_t i = 0; i < rows->count; i++) {
        strings_enter(&allocators, rows->cells[i].allocator);
        strings_enter(&workloads, rows->cells[i].workload);
    }
    size_t *places = allocate(allocators.count * workloads.count, sizeof *places); /* from 1 */
    for (size_t i = 0; i < rows->count; i++) {
        const struct cell *row = &rows->cells[i];
        if (machine && !same_machine(row, machine))
            continue;
        size_t *place = &places[strings_place(&allocators, row->allocator) * workloads.count +
                                strings_place(&workloads, row->workload)];
        if (!*place) {
            results_add(&merged, row);
            *place = merged.count;
            continue;
        }
        struct cell *earlier = &merged.cells[*place - 1];
        if (overlaps)
            note_overlap(overlaps, earlier, row);
        if (row->status != STATUS_OK || has_times(row) || !has_times(earlier)) {
            cell_free(earlier);
            *earlier = cell_copy(row);
        }
    }
    free(places);
    strings_free(&allocators);
    strings_free(&workloads);
    return merged;
}

static void add_machine(struct collection *collection, const struct cell *row)
{
    for (size_t m = 0; m < collection->machine_count; m++)
        if (same_machine(&collection->machines[m].results.cells[0], row))
            return;
    collection->machines =
        grow_by_one(collection->machines, collection->machine_count, sizeof *collection->machines);
    struct machine_cells *machine = &collection->machines[collection->machine_count++];
    machine->results = merge(&collection->rows, row, NULL);
    machine->grid = grid_of(&machine->results);
}

static void keep_times_apart(struct collection *collection)
{
    for (size_t m = 0; m < collection->machine_count; m++) {
        const struct cell *cell = &collection->machines[m].results.cells[0];
        collection->machines[m].label = text_format("machine %s", cell->machine ? cell->machine
                                                                  : cell->cpu   ? cell->cpu
                                                                                : "unknown");
    }
    for (size_t i = 0; i < collection->results.count; i++)
        cell_forget_times(&collection->results.cells[i]);
    strings_add_format(&collection->notes,
                       "The results come from %zu machines. Space figures are merged; speeds are "
                       "shown for each machine alone, and do not compare across them.",
                       collection->machine_count);
}

static void merge_rows(struct collection *collection)
{
    struct overlaps overlaps = {0};
    collection->results = merge(&collection->rows, NULL, &overlaps);
    for (size_t i = 0; i < collection->rows.count; i++)
        if (has_times(&collection->rows.cells[i]))
            add_machine(collection, &collection->rows.cells[i]);
    if (collection->machine_count > 1)
        keep_times_apart(collection);
    collection->grid = grid_of(&collection->results);

    if (overlaps.repeated)
        strings_add_format(&collection->notes,
                           "Rows that repeat a pair on one machine: %zu. The later row stands, "
                           "unless only the earlier was timed.",
                           overlaps.repeated);
    char *list = name_list(&overlaps.at_odds, 6);
    if (overlaps.at_odds.count)
        strings_add_format(&collection->notes,
                           "Rows disagree on the status or the peak heap of %s; only one is shown.",
                           list);
    free(list);
    strings_free(&overlaps.at_odds);
}

bool collection_read(struct collection *collection, const struct strings *paths,
                     struct error *error)
{
    *collection = (struct collection){0};
    struct strings files = {0}, file_of_row = {0};
    names_for_paths(paths, &files);
    bool ok = true;
    for (size_t i = 0; ok && i < paths->count; i++) {
        ok = read_one(collection, paths->items[i], files.items[i], error);
        while (file_of_row.count < collection->rows.count)
            strings_add(&file_of_row, files.items[i]);
    }
    if (ok) {
        name_apart(&collection->rows, &file_of_row, &collection->notes);
        merge_rows(collection);
    }
    if (collection->program_set_count == 1) {
        free(collection->programs[0].label);
        collection->programs[0].label = NULL;
    } else if (collection->program_set_count > 1) {
        strings_add(&collection->notes,
                    "Real programs are shown in several sets, which differ in "
                    "machine, in huge pages, in a command or in an allocator's code or settings.");
    }
    strings_free(&file_of_row);
    strings_free(&files);
    return ok;
}

void collection_free(struct collection *collection)
{
    for (size_t m = 0; m < collection->machine_count; m++) {
        free(collection->machines[m].label);
        grid_free(&collection->machines[m].grid);
        results_free(&collection->machines[m].results);
    }
    for (size_t s = 0; s < collection->program_set_count; s++) {
        free(collection->programs[s].label);
        program_results_free(&collection->programs[s].results);
    }
    free(collection->machines);
    free(collection->programs);
    grid_free(&collection->grid);
    results_free(&collection->results);
    results_free(&collection->rows);
    strings_free(&collection->result_paths);
    strings_free(&collection->notes);
    *collection = (struct collection){0};
}
