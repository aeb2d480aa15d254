#include "compare/compare.h"

#include <stdlib.h>

#include "compare/conditions.h"
#include "compare/measure_sides.h"

/* The workloads of the matched allocators in the sides that are stored. */
static void stored_workloads(const struct side sides[SIDES], const struct matches *matches,
                             struct strings *names)
{
    for (size_t side = 0; side < SIDES; side++) {
        for (size_t i = 0; i < sides[side].results.count; i++) {
            const struct cell *cell = &sides[side].results.cells[i];
            for (size_t m = 0; m < matches->count; m++)
                if (text_equal(cell->allocator, matches->items[m].names[side]))
                    strings_enter(names, cell->workload);
        }
    }
}

/* A -w is a name in the files, or else whatever `run` would take: a suite, a trace, a folder. */
static bool add_wanted(const char *argument, const struct strings *stored, struct strings *wanted,
                       struct error *error)
{
    struct workloads workloads = {0};
    bool found = strings_contain(stored, argument);
    if (found) {
        strings_add(wanted, argument);
    } else if (workloads_named(argument, &workloads, error)) {
        for (size_t i = 0; i < workloads.count; i++) {
            strings_add(wanted, workloads.items[i].name);
            found |= strings_contain(stored, workloads.items[i].name);
        }
    }
    workloads_free(&workloads);
    return found || fail(error, "neither file has a workload '%s'", argument);
}

static bool compare_stored(const struct measuring *measuring, const struct strings *stored,
                           struct error *error)
{
    const struct strings *arguments = &measuring->options->workloads;
    struct strings wanted = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < arguments->count; i++)
        ok = add_wanted(arguments->items[i], stored, &wanted, error);
    for (size_t w = 0; ok && w < stored->count; w++) {
        if (arguments->count && !strings_contain(&wanted, stored->items[w]))
            continue;
        for (size_t m = 0; m < measuring->matches->count; m++) {
            const struct cell *old = stored_cell(measuring, m, OLD, stored->items[w]);
            const struct cell *new = stored_cell(measuring, m, NEW, stored->items[w]);
            if (old || new)
                comparison_add(measuring->comparison, old, new, NULL);
        }
    }
    if (measuring->comparison->rules.slower_fails)
        strings_enter(&measuring->comparison->notes,
                      "Time cannot fail between two results files, which hold no second run.");
    strings_free(&wanted);
    return ok;
}

static void note_left_out(struct comparison *comparison, const struct strings *stored,
                          const struct workloads *workloads)
{
    size_t left = stored->count;
    for (size_t i = 0; i < workloads->count; i++)
        left -= strings_contain(stored, workloads->items[i].name);
    if (left)
        strings_add_format(&comparison->notes, "-w leaves out %zu of the %zu stored workloads.",
                           left, stored->count);
}

static bool compare_live(const struct measuring *measuring, const struct strings *stored,
                         struct error *error)
{
    const struct strings *named = &measuring->options->workloads;
    struct strings standard = {0};
    struct workloads workloads = {0};
    strings_add(&standard, "default");
    bool ok = workloads_resolve(named->count    ? named
                                : stored->count ? stored
                                                : &standard,
                                &workloads, error);
    if (!ok && !named->count && stored->count)
        error_prefix(error, "name the traces of the stored results with -w: ");
    if (ok)
        note_left_out(measuring->comparison, stored, &workloads);
    ok = ok && measure_sides(measuring, &workloads, error);
    workloads_free(&workloads);
    strings_free(&standard);
    return ok;
}

bool compare_sides(const struct side sides[SIDES], const struct compare_options *options,
                   struct comparison *comparison, struct error *error)
{
    comparison->old_label = text_copy(sides[OLD].label);
    comparison->new_label = text_copy(sides[NEW].label);
    if (sides[OLD].programs != sides[NEW].programs)
        return fail(error,
                    "%s holds real programs, so the other side must be a file from 'heapmark "
                    "programs -o' too",
                    sides[sides[OLD].programs ? OLD : NEW].label);
    /* Two allocators that are measured side by side are compared however each is made. */
    if (!sides[OLD].stored && !sides[NEW].stored)
        comparison->rules.ignored |= CONDITIONS_OF_MAKING;

    struct matches matches;
    struct strings stored = {0};
    struct measuring measuring = {sides, &matches, options, comparison};
    bool ok = match_allocators(sides, &options->allocators, &matches, error);
    stored_workloads(sides, &matches, &stored);
    if (ok)
        ok = sides[OLD].stored && sides[NEW].stored ? compare_stored(&measuring, &stored, error)
                                                    : compare_live(&measuring, &stored, error);
    comparison_finish(comparison);
    strings_free(&stored);
    free(matches.items);
    return ok;
}
