#include "results/checkpoint.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/files.h"
#include "base/outfile.h"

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

static bool same_setting(const struct cell *a, const struct cell *b)
{
    return text_equal(a->allocator_hash, b->allocator_hash) &&
           text_equal(a->trace_hash, b->trace_hash) && text_equal(a->build, b->build) &&
           text_equal(a->compiler, b->compiler) && text_equal(a->flags, b->flags) &&
           text_equal(a->machine, b->machine) && text_equal(a->libc, b->libc) &&
           a->alignment == b->alignment && a->heap_limit == b->heap_limit;
}

static bool is_as_thorough(const struct cell *cell, const struct plan *plan)
{
    const struct timing *timing = &plan->timing;
    double rounds = measured(cell->rounds) ? cell->rounds : 0;
    return rounds >= rounds_for(timing, INFINITY) && (!plan->latency || measured(cell->p50_ns)) &&
           (!plan->resident || measured(cell->peak_rss)) &&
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

size_t checkpoint_add_others(const struct checkpoint *checkpoint, struct results *results)
{
    size_t before = results->count;
    for (size_t i = 0; i < checkpoint->earlier.count; i++) {
        const struct cell *cell = &checkpoint->earlier.cells[i];
        if (!results_find(results, cell->allocator, cell->workload))
            results_add(results, cell);
    }
    return results->count - before;
}

bool checkpoint_save(const struct checkpoint *checkpoint, const struct results *finished,
                     struct error *error)
{
    if (!checkpoint->path)
        return true;
    struct results all = {0};
    for (size_t i = 0; i < finished->count; i++)
        results_add(&all, &finished->cells[i]);
    checkpoint_add_others(checkpoint, &all);
    bool ok = results_write(&all, checkpoint->path, error);
    results_free(&all);
    return ok;
}

void checkpoint_close(struct checkpoint *checkpoint, bool complete)
{
    if (complete && checkpoint->path)
        unlink(checkpoint->path);
    free(checkpoint->path);
    results_free(&checkpoint->earlier);
    *checkpoint = (struct checkpoint){0};
}
