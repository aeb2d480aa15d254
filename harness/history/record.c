#include "history/record.h"

#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "compare/side.h"
#include "lookup/lookup.h"
#include "measure/instructions.h"

static void mark_dirty(struct commit *commit)
{
    char *marked = text_format("%s%s", commit->revision, DIRTY_SUFFIX);
    free(commit->revision);
    commit->revision = marked;
}

static bool commit_named_by(const struct cell *cell, struct commit *commit)
{
    if (!cell->commit)
        return false;
    bool dirty = text_ends_with(cell->commit, DIRTY_SUFFIX);
    char *name =
        must(strndup(cell->commit, strlen(cell->commit) - (dirty ? strlen(DIRTY_SUFFIX) : 0)));
    struct error ignored;
    bool found = git_commit(".", name, commit, &ignored);
    if (found && dirty)
        mark_dirty(commit);
    free(name);
    return found;
}

bool commit_of_run(const struct results *results, const char *revision, struct commit *commit,
                   struct error *error)
{
    const struct cell *cells = results->cells;
    if (results->count == 0)
        return fail(error, "the results have no rows");
    if (git_finds_no_repository(".")) {
        const char *name = revision ? revision : cells[0].commit;
        for (size_t i = 1; !revision && i < results->count; i++)
            name = text_equal(name, cells[i].commit) ? name : NULL;
        if (!name || !*name)
            return fail(error, "this folder is in no git repository, and the results name no one "
                               "commit: give one with --commit");
        *commit = (struct commit){.revision = text_copy(name), .depth = NAN};
        return true;
    }
    if (revision)
        return git_commit(".", revision, commit, error);
    for (size_t i = 0; i < results->count; i++)
        if ((i == 0 || !text_equal(cells[i].commit, cells[i - 1].commit)) &&
            commit_named_by(&cells[i], commit))
            return true;
    if (!git_commit(".", "HEAD", commit, error))
        return false;
    if (git_has_changes("."))
        mark_dirty(commit);
    return true;
}

struct filling {
    const struct fill *fill;
    struct tracked_file file;
    struct strings names; /* one: the allocator's */
    struct history before;
    struct results latest, previous; /* of this commit, and of the one measured before it */
    size_t reused;
};

static bool is_recorded(const struct filling *filling, const char *hash, const char *workload)
{
    const struct fill *fill = filling->fill;
    for (size_t i = filling->before.count; i-- > 0;) {
        const struct history_row *row = &filling->before.rows[i];
        const struct cell *cell = &row->cell;
        if (text_equal(row->commit.revision, hash) && text_equal(cell->workload, workload) &&
            text_equal(cell->allocator, filling->names.items[0]))
            return cell->status != STATUS_OK ||
                   ((!fill->instructions || measured(cell->instructions) || cell->detail) &&
                    (fill->plan.timing.rounds == 0 || measured(cell->kops)));
    }
    return false;
}

static bool is_done(const struct filling *filling, const char *hash)
{
    const struct workloads *workloads = filling->fill->workloads;
    bool done = !filling->fill->again;
    for (size_t i = 0; done && i < workloads->count; i++)
        done = is_recorded(filling, hash, workloads->items[i].name);
    return done;
}

/* The previous commit's cell, if its code was the same, as it is for most commits. */
static const struct cell *twin_of(const struct filling *filling, const struct cell *fresh)
{
    const struct cell *last = results_find(&filling->previous, fresh->allocator, fresh->workload);
    bool same = last && fresh->allocator_hash &&
                text_equal(last->allocator_hash, fresh->allocator_hash) &&
                text_equal(last->flags, fresh->flags) && last->alignment == fresh->alignment &&
                last->heap_limit == fresh->heap_limit;
    return same ? last : NULL;
}

/* A time is never carried over: each commit's has to be a run of its own. */
static const struct cell *recall(const struct trial *trial, void *context)
{
    struct filling *filling = context;
    const struct cell *twin = twin_of(filling, &trial->cell);
    filling->reused += twin != NULL;
    return filling->fill->plan.timing.rounds == 0 ? twin : NULL;
}

static bool count_instructions(struct trial *trial, void *context, struct error *error)
{
    const struct cell *twin = twin_of(context, &trial->cell);
    if (!twin || !measured(twin->instructions))
        return trial_instructions(trial, error);
    trial->cell.instructions = twin->instructions;
    return true;
}

static void keep(const struct trial *trials, size_t count, void *context)
{
    struct filling *filling = context;
    for (size_t i = 0; i < count; i++) {
        struct cell cell = trials[i].cell;
        cell.commit = trials[i].allocator->commit;
        results_add(&filling->latest, &cell);
    }
}

static bool measure_commit(struct filling *filling, const struct commit *commit,
                           struct error *error)
{
    const struct fill *fill = filling->fill;
    struct observer observer = {.context = filling,
                                .finished = keep,
                                .recall = recall,
                                .untimed_pass = fill->instructions ? count_instructions : NULL,
                                .progress = fill->progress};
    results_free(&filling->previous);
    filling->previous = filling->latest;
    filling->latest = (struct results){0};
    filling->reused = 0;
    struct side side;
    struct allocators glibc = {0};
    bool ok = side_open_revision(&side, &filling->file, commit->revision, fill->options, error) &&
              (fill->plan.timing.rounds == 0 || allocators_of_glibc(&glibc, error));
    /* Commits are timed minutes or months apart, so each is timed against what stays the same. */
    struct plan plan = fill->plan;
    plan.yardsticks.outside = glibc.items;
    ok = ok && measure_matrix(&side.allocators, fill->workloads, &plan, &observer, error) &&
         history_append(fill->history, commit, &filling->latest, error);
    allocators_free(&glibc);
    side_close(&side);
    return ok;
}

static const char *account_of(const struct filling *filling)
{
    struct tally tally = {0};
    for (size_t i = 0; i < filling->latest.count; i++)
        tally_add(&tally, filling->latest.cells[i].status);
    if (filling->reused == filling->latest.count)
        return "the same code as before";
    return tally_passes(&tally) ? "measured" : tally.any_ok ? "measured, with failures" : "fails";
}

static bool fill_commits(struct filling *filling, const struct strings *hashes, struct error *error)
{
    const struct fill *fill = filling->fill;
    bool ok = true, found = false;
    for (size_t i = 0; ok && i < hashes->count; i++) {
        const char *hash = hashes->items[i], *account = "does not have the file";
        struct commit commit;
        ok = git_commit(filling->file.top, hash, &commit, error);
        if (ok && git_has_file(&filling->file, hash)) {
            bool done = is_done(filling, hash);
            ok = done || measure_commit(filling, &commit, error);
            account = done ? "in the history already" : account_of(filling);
            found = true;
        }
        char *line = text_format("%zu/%zu %.7s: %s", i + 1, hashes->count, hash, account);
        if (ok)
            fill->tell(line);
        free(line);
        commit_free(&commit);
    }
    return ok && (found ||
                  fail(error, "no commit in %s has the file %s", fill->range, filling->file.path));
}

bool history_fill(const struct fill *fill, struct error *error)
{
    struct filling filling = {.fill = fill};
    struct strings hashes = {0}, paths = {0};
    strings_add_format(&paths, "./%s", path_base(fill->source));
    names_for_paths(&paths, &filling.names);
    bool ok = (!is_file(fill->history) || history_read(&filling.before, fill->history, error)) &&
              git_locate(fill->source, &filling.file, error) &&
              git_range(filling.file.top, fill->range, &hashes, error) &&
              fill_commits(&filling, &hashes, error);
    strings_free(&paths);
    strings_free(&hashes);
    strings_free(&filling.names);
    tracked_file_free(&filling.file);
    history_free(&filling.before);
    results_free(&filling.latest);
    results_free(&filling.previous);
    return ok;
}
