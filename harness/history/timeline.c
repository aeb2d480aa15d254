#include "history/timeline.h"

#include <stdlib.h>
#include <string.h>

#include "base/utf8.h"
#include "history/record.h"
#include "measure/statistics.h"
#include "results/grid.h"

enum {
    SHORT_HASH = 7,
    SHORTEST_HASH_TO_CUT = 12
};

void history_allocators(const struct history *history, struct strings *names)
{
    for (size_t i = 0; i < history->count; i++)
        strings_enter(names, history->rows[i].cell.allocator);
}

bool history_has(const struct history *history, const struct strings *allocators,
                 const struct strings *workloads, struct error *error)
{
    for (size_t i = 0; i < allocators->count + workloads->count; i++) {
        bool allocator = i < allocators->count, found = false;
        const char *name =
            allocator ? allocators->items[i] : workloads->items[i - allocators->count];
        for (size_t row = 0; !found && row < history->count; row++) {
            const struct cell *cell = &history->rows[row].cell;
            found = text_equal(name, allocator ? cell->allocator : cell->workload);
        }
        if (!found)
            return fail(error, "the history has no %s '%s'", allocator ? "allocator" : "workload",
                        name);
    }
    return true;
}

static size_t commit_place(const struct timeline *timeline, const struct commit *commit)
{
    for (size_t i = timeline->count; i-- > 0;)
        if (text_equal(timeline->commits[i]->revision, commit->revision))
            return i;
    return timeline->count;
}

/* Which keys every commit has. */
struct keys {
    bool depth, date;
};

/* Depth follows ancestry whatever the clocks said, but a shallow clone cannot know it. */
static int oldest_first(const void *first, const void *second, void *context)
{
    const struct commit *a = *(const struct commit *const *)first;
    const struct commit *b = *(const struct commit *const *)second;
    const struct keys *keys = context;
    int order = keys->depth ? (a->depth > b->depth) - (a->depth < b->depth) : 0;
    if (!order && keys->date)
        order = strcmp(a->committed, b->committed);
    if (!order && keys->depth)
        order =
            text_ends_with(a->revision, DIRTY_SUFFIX) - text_ends_with(b->revision, DIRTY_SUFFIX);
    return order ? order : (a > b) - (a < b);
}

/* A spreadsheet may have rewritten the dates into a form that does not sort. */
static bool is_iso_date(const char *text)
{
    return text && strspn(text, "0123456789") == 4 && text[4] == '-';
}

static bool belongs(const struct history_row *row, const char *allocator,
                    const struct strings *workloads)
{
    return text_equal(row->cell.allocator, allocator) &&
           (workloads->count == 0 || strings_contain(workloads, row->cell.workload));
}

struct timeline timeline_of(const struct history *history, const char *allocator,
                            const struct strings *workloads)
{
    struct timeline timeline = {.allocator = allocator,
                                .commits = allocate(history->count, sizeof *timeline.commits)};
    struct keys keys = {true, true};
    for (size_t i = 0; i < history->count; i++) {
        const struct history_row *row = &history->rows[i];
        if (!belongs(row, allocator, workloads))
            continue;
        strings_enter(&timeline.workloads, row->cell.workload);
        if (commit_place(&timeline, &row->commit) == timeline.count) {
            timeline.commits[timeline.count++] = &row->commit;
            keys.depth &= measured(row->commit.depth);
            keys.date &= is_iso_date(row->commit.committed);
        }
    }
    qsort_r(timeline.commits, timeline.count, sizeof *timeline.commits, oldest_first, &keys);
    timeline.cells = allocate(timeline.count * timeline.workloads.count, sizeof *timeline.cells);
    for (size_t i = 0; i < history->count; i++) {
        const struct history_row *row = &history->rows[i];
        if (belongs(row, allocator, workloads))
            timeline.cells[commit_place(&timeline, &row->commit) * timeline.workloads.count +
                           strings_place(&timeline.workloads, row->cell.workload)] = &row->cell;
    }
    return timeline;
}

void timeline_free(struct timeline *timeline)
{
    free(timeline->commits);
    free(timeline->cells);
    strings_free(&timeline->workloads);
    *timeline = (struct timeline){0};
}

const struct cell *timeline_cell(const struct timeline *timeline, size_t commit, size_t workload)
{
    return timeline->cells[commit * timeline->workloads.count + workload];
}

double timeline_figure(const struct timeline *timeline, size_t commit, size_t workload,
                       size_t figure)
{
    const struct cell *cell = timeline_cell(timeline, commit, workload);
    return cell && cell->status == STATUS_OK ? *(const double *)((const char *)cell + figure) : NAN;
}

size_t timeline_failures(const struct timeline *timeline, size_t commit)
{
    size_t failures = 0;
    for (size_t workload = 0; workload < timeline->workloads.count; workload++) {
        const struct cell *cell = timeline_cell(timeline, commit, workload);
        failures += cell && cell->status != STATUS_OK && cell->status != STATUS_UNSUPPORTED;
    }
    return failures;
}

static bool commit_has(const struct timeline *timeline, size_t commit, size_t figure)
{
    for (size_t workload = 0; workload < timeline->workloads.count; workload++)
        if (measured(timeline_figure(timeline, commit, workload, figure)))
            return true;
    return false;
}

static bool means_cover(const struct timeline *timeline, size_t workload, size_t figure)
{
    const struct cell *first = NULL;
    for (size_t commit = 0; commit < timeline->count; commit++) {
        const struct cell *cell = timeline_cell(timeline, commit, workload);
        if ((cell && cell->status != STATUS_OK) || !commit_has(timeline, commit, figure))
            continue;
        if (!cell || !(timeline_figure(timeline, commit, workload, figure) > 0) ||
            (first && !text_equal(first->trace_hash, cell->trace_hash)) ||
            (first && figure != FIGURE(instructions) && !cell_same_threads(first, cell)))
            return false;
        first = cell;
    }
    return first != NULL;
}

struct strings timeline_left_out(const struct timeline *timeline, size_t figure)
{
    struct strings names = {0};
    for (size_t workload = 0; workload < timeline->workloads.count; workload++)
        if (!means_cover(timeline, workload, figure))
            strings_add(&names, timeline->workloads.items[workload]);
    if (names.count == timeline->workloads.count)
        strings_free(&names);
    return names;
}

double *timeline_means(const struct timeline *timeline, size_t figure)
{
    size_t *counted = allocate(timeline->workloads.count, sizeof *counted), count = 0;
    for (size_t workload = 0; workload < timeline->workloads.count; workload++)
        if (means_cover(timeline, workload, figure))
            counted[count++] = workload;
    double *means = allocate(timeline->count, sizeof *means);
    double *values = allocate(count, sizeof *values);
    for (size_t commit = 0; commit < timeline->count; commit++) {
        for (size_t i = 0; i < count; i++)
            values[i] = timeline_figure(timeline, commit, counted[i], figure);
        means[commit] =
            figure == FIGURE(util) ? arithmetic_mean(values, count) : geometric_mean(values, count);
    }
    free(values);
    free(counted);
    return means;
}

struct number_text short_revision(const struct commit *commit)
{
    struct number_text out;
    const char *name = commit->revision;
    size_t digits = strspn(name, "0123456789abcdef");
    if (digits >= SHORTEST_HASH_TO_CUT)
        snprintf(out.text, sizeof out.text, "%.*s%.*s", SHORT_HASH, name,
                 utf8_fit(name + digits, 20), name + digits);
    else
        snprintf(out.text, sizeof out.text, "%.*s", utf8_fit(name, sizeof out.text - 1), name);
    return out;
}
