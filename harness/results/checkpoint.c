#include "results/checkpoint.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/files.h"
#include "base/outfile.h"

/* A stopped run loses this much finished work at most, or 20 times what a save takes. */
#define LEAST_UNSAVED_SECONDS 0.5
#define WORK_FOR_EACH_SAVE 20

bool checkpoint_open(struct checkpoint *checkpoint, const char *output, bool resume,
                     struct error *error)
{
    *checkpoint = (struct checkpoint){0};
    if (!output || outfile_is_stream(output))
        return !resume || fail(error, "--resume needs -o FILE, the file of the run to go on with");
    checkpoint->path = text_format("%s.partial", output);
    const char *source = is_file(checkpoint->path) ? checkpoint->path : output;
    return !resume || !is_file(source) || results_read(&checkpoint->earlier, source, error);
}

bool checkpoint_suits(const struct checkpoint *checkpoint, const struct plan *plan,
                      struct error *error)
{
    char *now = huge_pages_text(plan->memory.huge_pages);
    bool ok = true;
    for (size_t i = 0; ok && plan->resident && i < checkpoint->earlier.count; i++) {
        const char *then = cell_huge_pages(&checkpoint->earlier.cells[i]);
        ok = !then || text_equal(then, now) ||
             fail(error,
                  "cannot resume: the earlier run measured memory with huge pages '%s', and this "
                  "one would with '%s'. Give --huge-pages as it did, or write to another file",
                  then, now);
    }
    free(now);
    return ok;
}

static bool same_setting(const struct cell *a, const struct cell *b)
{
    return text_equal(a->allocator_hash, b->allocator_hash) &&
           text_equal(a->trace_hash, b->trace_hash) && text_equal(a->build, b->build) &&
           text_equal(a->compiler, b->compiler) && text_equal(a->flags, b->flags) &&
           text_equal(a->machine, b->machine) && text_equal(a->libc, b->libc) &&
           text_equal(a->trim_hash, b->trim_hash) && cell_same_threads(a, b) &&
           (!cell_is_threaded(a) || a->cores == b->cores) && a->alignment == b->alignment &&
           a->heap_limit == b->heap_limit;
}

static bool is_as_thorough(const struct cell *cell, const struct plan *plan)
{
    struct timing least = timing_for_cells(plan->timing, SIZE_MAX);
    double idle = plan->memory.idle_seconds;
    double rounds = measured(cell->rounds) ? cell->rounds : 0;
    return rounds >= rounds_for(&least, INFINITY) && (!plan->latency || measured(cell->p50_ns)) &&
           (!plan->resident || measured(cell->peak_rss)) &&
           (idle == 0 || !cell_is_system(cell) || fabs(cell->idle_seconds / idle - 1) < 1e-6) &&
           (!plan->instructions || measured(cell->instructions));
}

/* Another --timeout, or a machine with more memory free, may give another result. */
static bool may_be_circumstance(const struct cell *cell)
{
    return cell->status == STATUS_TIMEOUT || cell->status == STATUS_OUT_OF_MEMORY ||
           (cell->detail && strstr(cell->detail, "the worker was killed"));
}

const struct cell *checkpoint_recall(const struct checkpoint *checkpoint, const struct cell *fresh,
                                     const struct plan *plan)
{
    const struct cell *cell = results_find(&checkpoint->earlier, fresh->allocator, fresh->workload);
    if (!cell || !same_setting(cell, fresh))
        return NULL;
    if (cell->status == STATUS_OK)
        return is_as_thorough(cell, plan) ? cell : NULL;
    return may_be_circumstance(cell) ? NULL : cell;
}

static void add_missing(struct results *results, const struct results *more)
{
    for (size_t i = 0; i < more->count; i++)
        if (!results_find(results, more->cells[i].allocator, more->cells[i].workload))
            results_add(results, &more->cells[i]);
}

/* A ratio to a base whose code has changed since would be read as one to the new code. */
static void drop_stale_ratio(struct cell *cell, const struct results *earlier,
                             const struct results *now)
{
    const struct cell *old_base = results_find(earlier, cell->ratio_base, cell->workload);
    const struct cell *new_base = results_find(now, cell->ratio_base, cell->workload);
    if (old_base && new_base && !same_setting(old_base, new_base))
        cell_forget_ratio(cell);
}

static void add_earlier(struct results *results, const struct results *earlier)
{
    size_t before = results->count;
    add_missing(results, earlier);
    for (size_t i = before; i < results->count; i++)
        drop_stale_ratio(&results->cells[i], earlier, results);
}

size_t checkpoint_add_others(const struct checkpoint *checkpoint, struct results *results)
{
    size_t before = results->count;
    add_earlier(results, &checkpoint->earlier);
    return results->count - before;
}

bool checkpoint_settle(struct checkpoint *checkpoint, const struct trial *trial)
{
    if (!checkpoint->path)
        return false;
    results_add(&checkpoint->settled, &trial->cell);
    checkpoint->unsaved_seconds += trial->spent;
    return checkpoint->unsaved_seconds >=
           fmax(LEAST_UNSAVED_SECONDS, WORK_FOR_EACH_SAVE * checkpoint->save_seconds);
}

/* Forgets the settled cells whose workloads have been finished since. */
static void drop_finished(struct results *settled, const struct results *finished)
{
    struct results rest = {0};
    for (size_t i = 0; i < settled->count; i++)
        if (!results_find(finished, settled->cells[i].allocator, settled->cells[i].workload))
            results_add(&rest, &settled->cells[i]);
    results_free(settled);
    *settled = rest;
}

bool checkpoint_save(struct checkpoint *checkpoint, const struct results *finished,
                     struct error *error)
{
    if (!checkpoint->path)
        return true;
    double began = clock_seconds();
    drop_finished(&checkpoint->settled, finished);
    struct results all = {0};
    for (size_t i = 0; i < finished->count; i++)
        results_add(&all, &finished->cells[i]);
    add_missing(&all, &checkpoint->settled);
    add_earlier(&all, &checkpoint->earlier);
    bool ok = results_write(&all, checkpoint->path, error);
    results_free(&all);
    checkpoint->unsaved_seconds = 0;
    checkpoint->save_seconds = clock_seconds() - began;
    return ok;
}

void checkpoint_close(struct checkpoint *checkpoint, bool complete)
{
    if (complete && checkpoint->path)
        unlink(checkpoint->path);
    free(checkpoint->path);
    results_free(&checkpoint->earlier);
    results_free(&checkpoint->settled);
    *checkpoint = (struct checkpoint){0};
}
