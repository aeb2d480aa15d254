#include "compare/side.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "base/files.h"
#include "base/places.h"
#include "compare/other_build.h"
#include "compare/program_rows.h"
#include "lookup/builtin.h"
#include "lookup/lookup.h"
#include "lookup/peers.h"
#include "measure/settings.h"
#include "solution/language.h"

enum {
    COMMIT_DIGITS = 12
};

static void take_names(struct side *side)
{
    for (size_t i = 0; i < side->allocators.count; i++)
        strings_add(&side->names, side->allocators.items[i].name);
    for (size_t i = 0; i < side->results.count; i++)
        strings_enter(&side->names, side->results.cells[i].allocator);
}

static bool open_allocator(struct side *side, const char *argument,
                           const struct allocator_options *options, struct error *error)
{
    struct strings arguments = {0};
    strings_add(&arguments, argument);
    bool ok = allocators_resolve(&arguments, options, &side->allocators, error);
    side->single = side->allocators.count == 1;
    strings_free(&arguments);
    return ok;
}

/* Messages name the revision in place of a temporary folder that will soon be gone. */
static char *relabelled(const char *text, const char *folder, const char *hash)
{
    char *label = text_format("%.7s:", hash), *replaced = text_replace(text, folder, label);
    free(label);
    return replaced;
}

static void relabel(char **text, const char *folder, const char *hash)
{
    char *before = *text;
    *text = before ? relabelled(before, folder, hash) : NULL;
    free(before);
}

/* Builds from the current folder's twin in the revision's tree, so that a relative path in --source
 * or -I does not reach into the work tree. */
static bool open_in_tree(struct side *side, const struct tracked_file *file, const char *tree,
                         const struct allocator_options *options, struct error *error)
{
    char *here = realpath(".", NULL), *top = text_format("%s/", file->top);
    char *inside = text_format("%s/", here ? here : ""),
         *path = text_format("%s%s", tree, file->path);
    int back = text_starts_with(inside, top) ? open(".", O_PATH | O_CLOEXEC) : -1;
    char *twin = text_format("%s%s", tree, back >= 0 ? inside + strlen(top) : "");
    bool ok = back < 0 ||
              (make_folders(twin, error) && (chdir(twin) == 0 || fail_errno(error, "%s", twin)));
    ok = ok && open_allocator(side, path, options, error);
    if (back >= 0) {
        ok = (fchdir(back) == 0 || fail_errno(error, "%s", inside)) && ok;
        close(back);
    }
    free(twin);
    free(path);
    free(inside);
    free(top);
    free(here);
    return ok;
}

static bool build_revision(struct side *side, const struct tracked_file *file, const char *hash,
                           const struct allocator_options *options, struct error *error)
{
    char *path = NULL;
    if (!(side->scratch = place_scratch(error)) ||
        !(path = git_export(file, hash, side->scratch, error)))
        return false;
    path[strlen(path) - strlen(file->path)] = '\0';
    bool ok = open_in_tree(side, file, path, options, error);
    for (size_t i = 0; i < side->allocators.notes.count; i++)
        relabel(&side->allocators.notes.items[i], path, hash);
    if (ok) {
        struct allocator *allocator = side->allocators.items;
        relabel(&allocator->detail, path, hash);
        free(allocator->commit);
        allocator->commit = must(strndup(hash, COMMIT_DIGITS));
    } else {
        char *message = relabelled(error->text, path, hash);
        error_set(error, "%s", message);
        free(message);
    }
    free(path);
    return ok;
}

bool side_open_revision(struct side *side, const struct tracked_file *file, const char *hash,
                        const struct allocator_options *options, struct error *error)
{
    *side = (struct side){.label = text_format("%.7s:%s", hash, file->path)};
    bool ok = build_revision(side, file, hash, options, error);
    take_names(side);
    return ok;
}

static bool read_results(struct side *side, const char *path, struct error *error)
{
    side->stored = true;
    struct sheet *sheet = sheet_open(path, "allocator", error);
    side->programs = sheet && sheet_has(sheet, "program") && !sheet_has(sheet, "workload");
    bool ok = sheet && (side->programs ? program_rows_read : results_from_sheet)(&side->results,
                                                                                 sheet, error);
    sheet_close(sheet);
    return ok && (side->results.count > 0 || fail(error, "%s: the file has no rows", side->label));
}

static bool names_code(const char *path)
{
    return names_source(path) || names_library(path);
}

static bool read_results_at(struct side *side, const struct tracked_file *file, const char *hash,
                            struct error *error)
{
    char *path = NULL;
    bool ok = (side->scratch = place_scratch(error)) &&
              (path = git_export(file, hash, side->scratch, error)) &&
              read_results(side, path, error);
    free(path);
    return ok;
}

/* The path counts from the current folder; failing that, from the repository's root, as in git. */
static bool open_at(struct side *side, const char *path, const char *revision,
                    const struct allocator_options *options, struct error *error)
{
    struct tracked_file file;
    struct commit commit = {0};
    bool ok = git_locate(path, &file, error) && git_commit(file.top, revision, &commit, error);
    if (ok && !git_has_file(&file, commit.revision)) {
        free(file.path);
        file.path = text_copy(path);
        ok = (*path != '.' && git_has_file(&file, commit.revision)) ||
             fail(error, "there is no file %s in the commit '%s'", path, revision);
    }
    if (ok)
        ok = names_code(path) ? build_revision(side, &file, commit.revision, options, error)
                              : read_results_at(side, &file, commit.revision, error);
    commit_free(&commit);
    tracked_file_free(&file);
    return ok;
}

/* A revision may hold an @ or a colon itself: HEAD@{1}:mm.c, mm.c@main@{12:00}. */
static bool open_revision(struct side *side, const char *argument,
                          const struct allocator_options *options, struct error *error)
{
    char *text = text_copy(argument);
    char *colon = strrchr(text, ':'), *at = strstr(text, ".c@");
    at = at ? at + 2 : colon ? NULL : strchr(text, '@');
    char *mark = at ? at : colon;
    bool ok = (mark && mark > text && mark[1]) ||
              fail(error, "%s: write a file at a revision as REV:FILE, like HEAD~1:mm.c", argument);
    if (ok) {
        *mark = '\0';
        ok = open_at(side, at ? text : mark + 1, at ? mark + 1 : text, options, error);
    }
    free(text);
    return ok;
}

bool side_open(struct side *side, const char *argument, const struct allocator_options *options,
               struct error *error)
{
    *side = (struct side){.label = text_copy(argument)};
    const char *extension = strrchr(path_base(argument), '.');
    bool ok, named = is_builtin(argument) || peer_named(argument), there = is_file(argument);
    bool bare = settings_split(argument, NULL) == argument; /* with settings, it is an allocator */
    if (bare && !named && is_build_folder(argument))
        ok = other_build_allocators(argument, options, &side->allocators, error);
    else if (bare && !there && !is_folder(argument) && strpbrk(argument, ":@"))
        ok = open_revision(side, argument, options, error);
    else if (bare && !named && !names_code(argument) &&
             (there || text_equal(argument, "-") || (extension && !strcasecmp(extension, ".csv"))))
        ok = read_results(side, argument, error);
    else
        ok = open_allocator(side, argument, options, error);
    take_names(side);
    return ok;
}

void side_close(struct side *side)
{
    if (side->scratch)
        remove_tree(side->scratch);
    free(side->scratch);
    free(side->label);
    strings_free(&side->names);
    results_free(&side->results);
    allocators_free(&side->allocators);
    *side = (struct side){0};
}
