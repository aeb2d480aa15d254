#include "programs/program_matrix.h"

#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "base/files.h"
#include "base/process.h"
#include "base/random.h"
#include "measure/machine.h"
#include "measure/resident.h"
#include "measure/settings.h"
#include "programs/malloc_profile.h"
#include "programs/program_run.h"

#define MIB (1024.0 * 1024)
/* Huge pages are worth a warning if they add this share of the memory, and this much. */
#define HUGE_PAGES_RATIO 1.25
#define HUGE_PAGES_BYTES (8 * MIB)

enum {
    GLIBC = 0, /* its index */
    FEW_MALLOC_CALLS = 1000,
    MAX_RUNS_IN_ROUND = 25
};

struct program_plan program_plan_full(void)
{
    return (struct program_plan){.rounds = 10,
                                 .round_seconds = 0.02,
                                 .precision = 0.05,
                                 .time_limit = 10,
                                 .timeout = NAN,
                                 .patience = 20,
                                 .least_timeout = 3};
}

struct program_plan program_plan_quick(void)
{
    struct program_plan plan = program_plan_full();
    plan.rounds = 1;
    plan.precision = 0;
    return plan;
}

bool program_plan_can_run(const struct program_plan *plan, struct error *error)
{
    return plan->rounds == 0 || has_program("hyperfine") ||
           fail(error, "the package hyperfine is not installed; --untimed does without it");
}

struct matrix {
    struct workspace workspace;
    const struct preloads *preloads;
    const struct program_plan *plan;
    struct program_cell *cells; /* one for each preload */
    struct program_run reference;
    double *first_seconds; /* for each preload, what its check took */
    struct rounds *rounds; /* for each preload, of seconds */
    size_t steps_done;
};

static void begin_step(struct matrix *matrix, const char *verb, size_t index)
{
    const struct program_plan *plan = matrix->plan;
    const struct program_cell *cell = &matrix->cells[index];
    double steps = (double)matrix->preloads->count * (plan->rounds + 1);
    char *doing = text_format("%s %s on %s", verb, cell->program, cell->allocator);
    plan->progress(fmin(1, (double)matrix->steps_done++ / steps), doing, plan->context);
    free(doing);
}

static void describe(struct program_cell *cell, const struct program *program,
                     const struct preload *preload)
{
    struct cell here = cell_empty();
    describe_machine(&here);
    cell->program = text_copy(program->name);
    cell->command = text_copy(program->shown);
    cell->allocator = text_copy(preload->allocator->name);
    cell->allocator_hash = text_copy_if_any(preload->hash);
    cell->allocator_version = text_copy_if_any(preload->allocator->version);
    cell->commit = text_copy_if_any(preload->allocator->commit);
    cell->compiler = text_copy_if_any(preload->allocator->compiler);
    cell->flags = text_copy_if_any(preload->flags);
    cell->status = preload->status;
    cell->detail = text_copy_if_any(preload->detail);
    cell->date = text_copy_if_any(here.date);
    cell->cpu = text_copy_if_any(here.cpu);
    cell->machine = text_copy_if_any(here.machine);
    cell->libc = text_copy_if_any(here.libc);
    cell_free(&here);
}

/* Frees `sentences`. */
static void remark(struct program_cell *cell, char *sentences)
{
    char *earlier = cell->detail;
    cell->detail = text_format("%s%s%s", earlier ? earlier : "", earlier ? " " : "", sentences);
    free(earlier);
    free(sentences);
}

/* A cell that failed keeps no figure. */
static void spoil(struct program_cell *cell, enum status status, const char *detail)
{
    cell->status = status;
    free(cell->detail);
    cell->detail = text_copy(detail);
    cell->peak_rss = cell->rss_ratio = NAN;
    free(cell->rss_over_time);
    cell->rss_over_time = NULL;
}

static bool glibc_is_sound(const struct matrix *matrix, struct error *error)
{
    const struct program_cell *cell = &matrix->cells[GLIBC];
    if (cell->status == STATUS_OK)
        return true;
    return fail(error, "%s%s", cell->status == STATUS_UNSUPPORTED ? "" : "it fails on glibc. ",
                cell->detail);
}

/* ---- Checking ---- */

static struct check check_of(const struct matrix *matrix, size_t index)
{
    return (struct check){.preload = &matrix->preloads->items[index],
                          .timeout = matrix->cells[index].timeout,
                          .huge_pages = matrix->plan->huge_pages};
}

static bool check_once(struct matrix *matrix, size_t index, struct program_run *run,
                       struct error *error)
{
    struct program_cell *cell = &matrix->cells[index];
    struct check check = check_of(matrix, index);
    if (!workspace_check(&matrix->workspace, &check, run, error))
        return false;
    const struct run_log *log = &run->log;
    if (run->status != STATUS_OK)
        spoil(cell, run->status, run->detail);
    else if (*log->escape)
        remark(cell, text_format("Part of it ran on another malloc: %s.", log->escape));
    if (*log->notes)
        remark(cell, text_copy(log->notes));
    if (run->status != STATUS_OK)
        return true;
    /* Timed runs have no proof.so to put this right. */
    if (*log->override && !matrix->workspace.override)
        matrix->workspace.override = text_copy(log->override);
    matrix->first_seconds[index] = run->seconds;
    cell->peak_rss = log->peak_rss;
    cell->rss_ratio = log->peak_rss / matrix->cells[GLIBC].peak_rss;
    cell->rss_over_time = text_copy_if_any(log->rss_over_time);
    cell->huge_pages = huge_pages_text(check.huge_pages);
    char *libraries = workspace_preload(&matrix->workspace, check.preload->plain);
    cell->ld_preload = settings_to_paste(&check.preload->allocator->settings, libraries);
    free(libraries);
    return !*log->escape || matrix->plan->allow_partial ||
           fail(error, "%s; --allow-partial measures it all the same", log->escape);
}

/* Before an allocator is blamed for an output, glibc must give the same one twice. */
static bool blame_for_output(struct matrix *matrix, size_t index, struct error *error)
{
    struct program_run again;
    struct check check = check_of(matrix, GLIBC);
    if (!workspace_check(&matrix->workspace, &check, &again, error))
        return false;
    if (again.status != STATUS_OK || again.output_hash != matrix->reference.output_hash)
        return fail(error, "its output varies from run to run on glibc, so it cannot be compared");
    spoil(&matrix->cells[index], STATUS_INVALID, "Its output is not what it is on glibc.");
    return true;
}

static bool check_all(struct matrix *matrix, struct error *error)
{
    const struct program_plan *plan = matrix->plan;
    begin_step(matrix, "checking", GLIBC);
    matrix->cells[GLIBC].timeout = plan->timeout;
    if (!profile_malloc(&matrix->workspace, &matrix->preloads->items[GLIBC], plan->timeout,
                        &matrix->cells[GLIBC], error) ||
        !check_once(matrix, GLIBC, &matrix->reference, error) || !glibc_is_sound(matrix, error))
        return false;
    double fair = fmax(plan->least_timeout, plan->patience * fmax(matrix->reference.seconds,
                                                                  matrix->reference.start_seconds));

    for (size_t i = GLIBC + 1; i < matrix->preloads->count; i++) {
        struct program_run run;
        begin_step(matrix, "checking", i);
        if (matrix->cells[i].status != STATUS_OK)
            continue;
        matrix->cells[i].timeout = measured(plan->timeout) ? plan->timeout : ceil(fair * 10) / 10;
        if (!check_once(matrix, i, &run, error))
            return false;
        if (run.status == STATUS_OK && run.output_hash != matrix->reference.output_hash &&
            !blame_for_output(matrix, i, error))
            return false;
    }
    return true;
}

/* What a user should know about their own command, which may take one more run on each. */
static bool add_warnings(struct matrix *matrix, struct error *error)
{
    struct program_cell *glibc = &matrix->cells[GLIBC];
    if (glibc->malloc_calls < FEW_MALLOC_CALLS)
        remark(glibc, text_format("It made only %.0f calls to malloc, so these figures say little "
                                  "about an allocator.",
                                  glibc->malloc_calls));
    char *mode = huge_pages_text(true);
    bool could_differ = !matrix->plan->huge_pages && !text_equal(mode, "never");
    free(mode);
    for (size_t i = 0; could_differ && i < matrix->preloads->count; i++) {
        struct program_cell *cell = &matrix->cells[i];
        struct check check = check_of(matrix, i);
        struct program_run run;
        check.huge_pages = true;
        if (cell->status != STATUS_OK)
            continue;
        if (!workspace_check(&matrix->workspace, &check, &run, error))
            return false;
        double peak = run.log.peak_rss;
        if (run.status == STATUS_OK &&
            peak > fmax(cell->peak_rss * HUGE_PAGES_RATIO, cell->peak_rss + HUGE_PAGES_BYTES))
            remark(cell, text_format("With huge pages as this machine has them, its peak is %.1f "
                                     "MiB, not %.1f: see --huge-pages.",
                                     peak / MIB, cell->peak_rss / MIB));
    }
    return true;
}

/* ---- Timing ---- */

static bool time_once(struct matrix *matrix, size_t index, struct error *error)
{
    struct program_cell *cell = &matrix->cells[index];
    begin_step(matrix, "timing", index);
    if (cell->status != STATUS_OK) {
        rounds_add(&matrix->rounds[index], NAN);
        return true;
    }
    double fit = matrix->plan->round_seconds / matrix->first_seconds[index];
    unsigned runs = (unsigned)fmax(1, fmin(MAX_RUNS_IN_ROUND, fit));
    struct program_run run;
    if (!workspace_time(&matrix->workspace, &matrix->preloads->items[index], runs, cell->timeout,
                        &run, error))
        return false;
    if (run.status != STATUS_OK)
        spoil(cell, run.status, run.detail);
    rounds_add(&matrix->rounds[index], run.seconds);
    return glibc_is_sound(matrix, error);
}

static double widest_margin(const struct matrix *matrix)
{
    size_t count = matrix->preloads->count;
    double widest = 0, *seconds = allocate(count, sizeof *seconds);
    rounds_levels(matrix->rounds, count, seconds);
    for (size_t i = GLIBC + 1; i < count; i++) {
        struct estimate ratio = paired_estimate(seconds[i] / seconds[GLIBC], &matrix->rounds[i],
                                                &matrix->rounds[GLIBC]);
        if (matrix->cells[i].status == STATUS_OK)
            widest = fmax(widest, estimate_margin(ratio));
    }
    free(seconds);
    return widest;
}

static bool time_all(struct matrix *matrix, struct error *error)
{
    const struct program_plan *plan = matrix->plan;
    size_t count = matrix->preloads->count, *order = allocate(count, sizeof *order);
    struct random random = {clock_ns()};
    double began = clock_seconds();
    bool ok = true;
    struct precision_plan until = {.rounds = plan->rounds};
    for (unsigned done = 1; ok && done <= until.rounds; done++) {
        random_order(&random, order, count);
        for (size_t i = 0; ok && i < count; i++)
            ok = time_once(matrix, order[i], error);
        if (done < plan->rounds)
            continue;
        if (plan->precision == 0 || clock_seconds() - began >= plan->time_limit)
            break;
        if (ok && done == until.rounds)
            precision_wants_more(&until, widest_margin(matrix), plan->precision);
    }
    free(order);
    return ok;
}

/* A definition may make its command as it prepares, so this looks in the workspace's folder. */
static bool can_enter(const struct workspace *workspace, struct error *error)
{
    const char *name = workspace->program->command.argv.items[0];
    bool relative = workspace->folder && *name != '/' && strchr(name, '/');
    char *path = relative ? text_format("%s/%s", workspace->folder, name) : text_copy(name);
    bool ok = preload_can_enter(path, error);
    free(path);
    return ok;
}

bool measure_program(const struct program *program, const struct preloads *preloads,
                     const struct program_plan *plan, struct program_results *results,
                     struct error *error)
{
    size_t first = results->count;
    for (size_t i = 0; i < preloads->count; i++)
        describe(program_results_add(results), program, &preloads->items[i]);
    struct matrix matrix = {
        .preloads = preloads,
        .plan = plan,
        .cells = results->cells + first,
        .first_seconds = allocate(preloads->count, sizeof *matrix.first_seconds),
        .rounds = allocate(preloads->count, sizeof *matrix.rounds),
    };
    bool ok = workspace_open(&matrix.workspace, program, plan->stop, error) &&
              can_enter(&matrix.workspace, error) && check_all(&matrix, error) &&
              (program->path || add_warnings(&matrix, error)) && time_all(&matrix, error);
    if (ok && plan->rounds > 0)
        program_cells_set_times(matrix.cells, matrix.rounds, preloads->count);
    for (size_t i = 0; i < preloads->count; i++)
        rounds_free(&matrix.rounds[i]);
    workspace_close(&matrix.workspace);
    free(matrix.first_seconds);
    free(matrix.rounds);
    if (!ok)
        program_results_truncate(results, first);
    return ok;
}
