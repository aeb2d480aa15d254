#include "compare/measure_sides.h"

#include <stdlib.h>

#include "compare/conditions.h"
#include "compare/pairs.h"
#include "measure/instructions.h"
#include "measure/matrix.h"
#include "results/grid.h"

/* Where an allocator that is being measured stands in the comparison. */
struct seat {
    size_t match, side;
};

struct run {
    const struct measuring *measuring;
    struct allocators entrants; /* shallow copies */
    struct seat *seats;         /* one for each entrant */
    size_t workloads, finished;
    bool failed; /* while timing, for this reason: */
    struct error error;
};

const struct cell *stored_cell(const struct measuring *measuring, size_t match, size_t side,
                               const char *workload)
{
    const char *name = measuring->matches->items[match].names[side];
    return name ? results_find(&measuring->sides[side].results, name, workload) : NULL;
}

static void seat_entrants(struct run *run)
{
    const struct measuring *measuring = run->measuring;
    size_t most = SIDES * measuring->matches->count;
    run->entrants.items = allocate(most, sizeof *run->entrants.items);
    run->seats = allocate(most, sizeof *run->seats);
    for (size_t i = 0; i < most; i++) {
        struct seat seat = {i / SIDES, i % SIDES};
        const struct side *side = &measuring->sides[seat.side];
        const char *name = measuring->matches->items[seat.match].names[seat.side];
        if (name && !side->stored) {
            run->seats[run->entrants.count] = seat;
            run->entrants.items[run->entrants.count++] =
                side->allocators.items[strings_place(&side->names, name)];
        }
    }
}

static bool worth_measuring(const struct measuring *measuring, enum gate gate, struct seat seat,
                            const struct cell *cell)
{
    const struct rules *rules = &measuring->comparison->rules;
    if (rules->skipped[gate] || cell->status != STATUS_OK ||
        !measuring->matches->items[seat.match].names[!seat.side])
        return false;
    if (!measuring->sides[!seat.side].stored)
        return true;
    const struct cell *stored = stored_cell(measuring, seat.match, !seat.side, cell->workload);
    if (!stored || !measured(gate == GATE_WORK ? stored->instructions : stored->kops))
        return false;
    char *difference =
        condition_difference(conditions_for(gate, stored, cell) & ~rules->ignored, stored, cell);
    bool alike = !difference;
    free(difference);
    return alike;
}

static bool count(struct trial *trial, void *context, struct error *error)
{
    struct run *run = context;
    struct seat seat = run->seats[trial->allocator - run->entrants.items];
    if (!worth_measuring(run->measuring, GATE_WORK, seat, &trial->cell))
        return true;
    const char *obstacle = instructions_unavailable();
    if (obstacle && !trial->cell.detail)
        trial->cell.detail = text_copy(obstacle);
    return trial_instructions(trial, error);
}

/* One match on one workload. */
struct bout {
    struct trial trials[SIDES]; /* copies; with no allocator on a side that is stored or absent */
    const struct cell *cells[SIDES];
    struct time_runs runs;
};

static bool time_once(struct bout *bout, const struct pairing *pairing, struct error *error)
{
    struct trial *old = &bout->trials[OLD], *new = &bout->trials[NEW];
    if (old->allocator && new->allocator)
        return time_pairs(old, new, pairing, &bout->runs, error);
    if (!time_alone(old->allocator ? old : new, error))
        return false;
    bout->runs.runs[bout->runs.count++] = unpaired_ratio(bout->cells[OLD], bout->cells[NEW]);
    return true;
}

static bool time_bout(const struct run *run, size_t match, struct bout *bout, struct error *error)
{
    const struct measuring *measuring = run->measuring;
    for (size_t side = 0; side < SIDES; side++)
        if (!bout->cells[side] ||
            (bout->trials[side].allocator &&
             !worth_measuring(measuring, GATE_TIME, (struct seat){match, side}, bout->cells[side])))
            return true;
    char *doing =
        text_format("timing %s on %s", bout->cells[NEW]->allocator, bout->cells[NEW]->workload);
    measuring->options->progress((double)run->finished / (double)run->workloads, doing);
    free(doing);
    struct pairing pairing = {measuring->options->pairs,
                              measuring->comparison->rules.percent[GATE_TIME]};
    return time_once(bout, &pairing, error) &&
           (!time_wants_second_run(&bout->runs, pairing.percent) ||
            time_once(bout, &pairing, error));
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

static void play(struct run *run, size_t match, const struct trial *trials)
{
    const struct measuring *measuring = run->measuring;
    struct bout bout = {0};
    for (size_t side = 0; side < SIDES; side++)
        bout.cells[side] = stored_cell(measuring, match, side, trials[0].cell.workload);
    for (size_t i = 0; i < run->entrants.count; i++) {
        if (run->seats[i].match != match)
            continue;
        struct trial *copy = &bout.trials[run->seats[i].side];
        *copy = trials[i];
        copy->cell = cell_copy(&trials[i].cell);
        bout.cells[run->seats[i].side] = &copy->cell;
    }
    run->failed = run->failed || !time_bout(run, match, &bout, &run->error);
    if (bout.cells[OLD] || bout.cells[NEW])
        comparison_add(measuring->comparison, bout.cells[OLD], bout.cells[NEW], &bout.runs);
    if (bout.trials[OLD].allocator && bout.trials[NEW].allocator)
        note_making(measuring->comparison, &bout.trials[OLD].cell, &bout.trials[NEW].cell);
    for (size_t side = 0; side < SIDES; side++)
        cell_free(&bout.trials[side].cell);
}

static void finish_workload(const struct trial *trials, size_t width, void *context)
{
    (void)width;
    struct run *run = context;
    for (size_t match = 0; match < run->measuring->matches->count; match++)
        play(run, match, trials);
    run->finished++;
}

bool measure_sides(const struct measuring *measuring, const struct workloads *workloads,
                   struct error *error)
{
    struct run run = {.measuring = measuring, .workloads = workloads->count};
    seat_entrants(&run);
    struct plan plan = plan_check_only();
    plan.timeout = measuring->options->timeout;
    plan.jobs = measuring->options->jobs;
    struct observer observer = {.context = &run,
                                .finished = finish_workload,
                                .untimed_pass = count,
                                .warnings = measuring->options->warnings,
                                .progress = measuring->options->progress};
    bool ok = run.entrants.count > 0
                  ? measure_matrix(&run.entrants, workloads, &plan, &observer, error)
                  : fail(error, "no chosen allocator is there to be measured");
    if (ok && run.failed)
        ok = fail(error, "%s", run.error.text);
    free(run.entrants.items);
    free(run.seats);
    return ok;
}
