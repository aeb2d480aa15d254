#include "compare/measure_sides.h"

#include <stdlib.h>

#include "compare/conditions.h"
#include "compare/time_sides.h"
#include "measure/instructions.h"
#include "measure/matrix.h"
#include "results/grid.h"

enum {
    MORE_WEIGHINGS = 4
};

/* Where an allocator that is being measured stands in the comparison. */
struct place {
    size_t match, side;
};

struct run {
    const struct measuring *measuring;
    struct allocators allocators; /* shallow copies */
    struct place *places;         /* one for each allocator */
    size_t workloads, finished;
    bool failed; /* while timing or confirming, for this reason: */
    struct error error;
};

const struct cell *stored_cell(const struct measuring *measuring, size_t match, size_t side,
                               const char *workload)
{
    const char *name = measuring->matches->items[match].names[side];
    return name ? results_find(&measuring->sides[side].results, name, workload) : NULL;
}

static void list_allocators(struct run *run)
{
    const struct measuring *measuring = run->measuring;
    size_t most = SIDES * measuring->matches->count;
    run->allocators.items = allocate(most, sizeof *run->allocators.items);
    run->places = allocate(most, sizeof *run->places);
    for (size_t i = 0; i < most; i++) {
        struct place place = {i / SIDES, i % SIDES};
        const struct side *side = &measuring->sides[place.side];
        const char *name = measuring->matches->items[place.match].names[place.side];
        if (name && !side->stored) {
            run->places[run->allocators.count] = place;
            run->allocators.items[run->allocators.count++] =
                side->allocators.items[strings_place(&side->names, name)];
        }
    }
}

static bool worth_measuring(const struct measuring *measuring, enum gate gate, struct place place,
                            const struct cell *cell)
{
    const struct rules *rules = &measuring->comparison->rules;
    if (rules->skipped[gate] || cell->status != STATUS_OK ||
        !measuring->matches->items[place.match].names[!place.side])
        return false;
    if (!measuring->sides[!place.side].stored)
        return true;
    const struct cell *stored = stored_cell(measuring, place.match, !place.side, cell->workload);
    if (!stored || !measured(gate == GATE_WORK     ? stored->instructions
                             : gate == GATE_MEMORY ? stored->peak_rss
                                                   : stored->kops))
        return false;
    char *difference =
        condition_difference(conditions_for(gate, stored, cell) & ~rules->ignored, stored, cell);
    bool alike = !difference;
    free(difference);
    return alike;
}

static bool weigh_and_count(struct trial *trial, void *context, struct error *error)
{
    struct run *run = context;
    struct place place = run->places[trial->allocator - run->allocators.items];
    if (cell_is_system(&trial->cell) &&
        worth_measuring(run->measuring, GATE_MEMORY, place, &trial->cell) &&
        !trial_resident(trial, &(struct resident_options){0}, error))
        return false;
    if (!worth_measuring(run->measuring, GATE_WORK, place, &trial->cell))
        return true;
    const char *obstacle = instructions_unavailable();
    if (obstacle && !trial->cell.detail)
        trial->cell.detail = text_copy(obstacle);
    return trial_instructions(trial, error);
}

/* One match on one workload. */
struct pair {
    struct trial trials[SIDES]; /* copies; with no allocator on a side that is stored or absent */
    const struct cell *cells[SIDES];
    struct time_runs runs;
};

static enum change memory_change(const struct pair *pair, const struct rules *rules)
{
    struct finding finding =
        pass_gate(GATE_MEMORY, pair->cells[OLD], pair->cells[NEW], NULL, rules);
    free(finding.why);
    return finding.change;
}

/* A change in resident memory must show in every one of several runs. So each side keeps the
 * reading that speaks least for it. */
static bool confirm_memory(struct pair *pair, const struct rules *rules, struct error *error)
{
    enum change first = memory_change(pair, rules);
    if (first != CHANGE_WORSE && first != CHANGE_BETTER)
        return true;
    for (size_t i = 0; i < (size_t)SIDES * MORE_WEIGHINGS && memory_change(pair, rules) == first;
         i++) {
        struct trial *trial = &pair->trials[i % SIDES];
        if (!trial->allocator)
            continue;
        double before = trial->cell.peak_rss;
        if (!trial_resident(trial, &(struct resident_options){0}, error))
            return false;
        bool seems_larger = (i % SIDES == NEW) == (first == CHANGE_WORSE);
        if (trial->cell.status == STATUS_OK)
            trial->cell.peak_rss = (seems_larger ? fmin : fmax)(before, trial->cell.peak_rss);
    }
    return true;
}

static bool time_once(struct pair *pair, const struct timing *timing, struct error *error)
{
    struct trial *old = &pair->trials[OLD], *new = &pair->trials[NEW];
    if (old->allocator && new->allocator)
        return time_both(old, new, timing, &pair->runs, error);
    if (!time_like_stored(old->allocator ? old : new, pair->cells[old->allocator ? NEW : OLD],
                          error))
        return false;
    pair->runs.runs[pair->runs.count++] = stored_ratio(pair->cells[OLD], pair->cells[NEW]);
    return true;
}

static bool time_pair(const struct run *run, size_t match, struct pair *pair, struct error *error)
{
    const struct measuring *measuring = run->measuring;
    for (size_t side = 0; side < SIDES; side++)
        if (!pair->cells[side] ||
            (pair->trials[side].allocator &&
             !worth_measuring(measuring, GATE_TIME, (struct place){match, side},
                              pair->cells[side])))
            return true;
    char *doing =
        text_format("timing %s on %s", pair->cells[NEW]->allocator, pair->cells[NEW]->workload);
    measuring->options->progress((double)run->finished / (double)run->workloads, doing);
    free(doing);
    double percent = measuring->comparison->rules.percent[GATE_TIME];
    struct timing timing = timing_for_comparison(measuring->options->rounds, percent);
    return time_once(pair, &timing, error) &&
           (!time_wants_second_run(&pair->runs, percent) || time_once(pair, &timing, error));
}

static void note_making(struct comparison *comparison, const struct cell *old,
                        const struct cell *new)
{
    unsigned making = conditions_for(GATE_SPACE, old, new) & CONDITIONS_OF_MAKING;
    char *difference = old->status == STATUS_OK && new->status == STATUS_OK
                           ? condition_difference(making, old, new)
                           : NULL;
    if (difference) {
        char *note = text_format("The changes include the effect of %s.", difference);
        strings_enter(&comparison->notes, note);
        free(note);
    }
    free(difference);
}

static void compare_pair(struct run *run, size_t match, const struct trial *trials)
{
    const struct measuring *measuring = run->measuring;
    struct pair pair = {0};
    for (size_t side = 0; side < SIDES; side++)
        pair.cells[side] = stored_cell(measuring, match, side, trials[0].cell.workload);
    for (size_t i = 0; i < run->allocators.count; i++) {
        if (run->places[i].match != match)
            continue;
        struct trial *copy = &pair.trials[run->places[i].side];
        *copy = trials[i];
        copy->cell = cell_copy(&trials[i].cell);
        pair.cells[run->places[i].side] = &copy->cell;
    }
    run->failed = run->failed ||
                  !confirm_memory(&pair, &measuring->comparison->rules, &run->error) ||
                  !time_pair(run, match, &pair, &run->error);
    if (pair.cells[OLD] || pair.cells[NEW])
        comparison_add(measuring->comparison, pair.cells[OLD], pair.cells[NEW], &pair.runs);
    if (pair.trials[OLD].allocator && pair.trials[NEW].allocator)
        note_making(measuring->comparison, &pair.trials[OLD].cell, &pair.trials[NEW].cell);
    for (size_t side = 0; side < SIDES; side++)
        cell_free(&pair.trials[side].cell);
}

static void finish_workload(const struct trial *trials, size_t width, void *context)
{
    (void)width;
    struct run *run = context;
    for (size_t match = 0; match < run->measuring->matches->count; match++)
        compare_pair(run, match, trials);
    run->finished++;
}

bool measure_sides(const struct measuring *measuring, const struct workloads *workloads,
                   struct error *error)
{
    struct run run = {.measuring = measuring, .workloads = workloads->count};
    list_allocators(&run);
    struct plan plan = plan_check_only();
    plan.timeout = measuring->options->timeout;
    plan.serial = measuring->options->serial;
    /* The simulated heap has one thread, so whatever is set against it must have one too. */
    for (size_t i = 0; i < run.allocators.count; i++)
        plan.serial |= run.allocators.items[i].kind != ALLOCATOR_SYSTEM;
    plan.jobs = measuring->options->jobs;
    struct observer observer = {.context = &run,
                                .finished = finish_workload,
                                .untimed_pass = weigh_and_count,
                                .warnings = measuring->options->warnings,
                                .progress = measuring->options->progress};
    bool ok = run.allocators.count > 0
                  ? measure_matrix(&run.allocators, workloads, &plan, &observer, error)
                  : fail(error, "no chosen allocator is there to be measured");
    if (ok && run.failed)
        ok = fail(error, "%s", run.error.text);
    free(run.allocators.items);
    free(run.places);
    return ok;
}
