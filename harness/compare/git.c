#include "compare/git.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/process.h"

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

/* Settings under which git would run the user's programs, or write beside our private index. */
static const char *const settings[] = {
    "core.hooksPath=/dev/null",  "core.fsmonitor=false",    "core.splitIndex=false",
    "core.sparseCheckout=false", "submodule.recurse=false", "log.showSignature=false",
};

/* Inside a hook, the first three point at the repository that is being committed to. */
static const char *const environment[] = {
    "GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_OPTIONAL_LOCKS=0", "GIT_LFS_SKIP_SMUDGE=1",
    "TZ=UTC0", "LC_ALL=C",
};

/* What git printed, less its last newline, which the caller frees; or NULL. With a `scratch`
 * folder, its index and work tree are there. */
static char *run_git(const char *folder, const char *scratch, const char *const *words,
                     struct error *error)
{
    struct strings argv = {0}, setenv = {0};
    strings_add(&argv, "git");
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        strings_add(&argv, "-c");
        strings_add(&argv, settings[i]);
    }
    if (scratch)
        strings_add_format(&argv, "--work-tree=%s/tree", scratch);
    for (; *words; words++)
        strings_add(&argv, *words);
    for (size_t i = 0; i < COUNT_OF(environment); i++)
        if (scratch && text_equal(environment[i], "GIT_INDEX_FILE"))
            strings_add_format(&setenv, "GIT_INDEX_FILE=%s/index", scratch);
        else
            strings_add(&setenv, environment[i]);

    struct launch launch = {.argv = argv.items, .setenv = &setenv, .folder = folder};
    struct captured captured;
    char *out = NULL;
    if (!process_capture(&launch, &captured, error)) {
        error_prefix(error, "revisions need the package git: ");
    } else {
        size_t length = captured.out_size - text_ends_with(captured.out, "\n");
        if (captured.code == 0)
            out = must(strndup(captured.out, length));
        else
            error_set(error, "git: %.*s", (int)strcspn(captured.err, "\n"), captured.err);
        if (!out && strstr(captured.err, "safe.directory"))
            error_prefix(error, "another user owns the repository; to trust it, add it to git's "
                                "setting safe.directory. ");
        captured_free(&captured);
    }
    strings_free(&argv);
    strings_free(&setenv);
    return out;
}

/* True if git succeeds and, unless `answer` is NULL, prints just that. */
static bool git_says(const char *folder, const char *const *words, const char *answer)
{
    struct error ignored;
    char *out = run_git(folder, NULL, words, &ignored);
    bool said = out && (!answer || text_equal(out, answer));
    free(out);
    return said;
}

struct commit commit_copy(const struct commit *commit)
{
    return (struct commit){text_copy_if_any(commit->revision), text_copy_if_any(commit->committed),
                           commit->depth, text_copy_if_any(commit->subject)};
}

void commit_free(struct commit *commit)
{
    free(commit->revision);
    free(commit->committed);
    free(commit->subject);
    *commit = (struct commit){.depth = NAN};
}

static bool git_is_repository(const char *folder)
{
    return git_says(folder, WORDS("rev-parse", "--git-dir"), NULL);
}

bool git_finds_no_repository(const char *folder)
{
    struct error error;
    char *out = run_git(folder, NULL, WORDS("rev-parse", "--git-dir"), &error);
    bool none = !out && (strstr(error.text, "not a git repository (or any") || !has_program("git"));
    free(out);
    return none;
}

bool git_has_changes(const char *folder)
{
    return !git_says(folder,
                     WORDS("status", "--porcelain", "--untracked-files=no", "--", ":/*.c", ":/*.h",
                           ":/*akefile"),
                     "");
}

static bool is_shallow(const char *folder)
{
    return git_says(folder, WORDS("rev-parse", "--is-shallow-repository"), "true");
}

static bool no_such(const char *folder, const char *kind, const char *name, struct error *error)
{
    return fail(error, "there is no %s '%s' in this repository%s", kind, name,
                is_shallow(folder) ? ", which is shallow: try 'git fetch --unshallow'" : "");
}

static char *hash_of(const char *folder, const char *revision, struct error *error)
{
    char *peeled = text_format("%s^{commit}", revision);
    char *hash =
        run_git(folder, NULL, WORDS("rev-parse", "--verify", "--end-of-options", peeled), error);
    if (!hash && git_is_repository(folder))
        no_such(folder, "commit", revision, error);
    free(peeled);
    return hash;
}

bool git_commit(const char *folder, const char *revision, struct commit *commit,
                struct error *error)
{
    *commit = (struct commit){.revision = hash_of(folder, revision, error), .depth = NAN};
    const char *hash = commit->revision;
    char *text = !hash ? NULL
                       : run_git(folder, NULL,
                                 WORDS("log", "-1", "--encoding=UTF-8", "--format=%cd%n%s",
                                       "--date=format-local:%Y-%m-%dT%H:%M:%SZ", hash, "--"),
                                 error);
    char *depth =
        text ? run_git(folder, NULL, WORDS("rev-list", "--count", hash, "--"), error) : NULL;
    bool ok = depth != NULL;
    if (ok) {
        char *subject = text;
        commit->committed = text_copy_if_any(strsep(&subject, "\n"));
        commit->subject = text_copy_if_any(subject);
        commit->depth = is_shallow(folder) ? NAN : strtod(depth, NULL);
    } else {
        commit_free(commit);
    }
    free(depth);
    free(text);
    return ok;
}

bool git_range(const char *folder, const char *range, struct strings *hashes, struct error *error)
{
    char *lines = run_git(
        folder, NULL,
        WORDS("rev-list", "--first-parent", "--reverse", "--end-of-options", range, "--"), error);
    if (!lines)
        return no_such(folder, "range of commits", range, error);
    bool ok = *lines || fail(error, "the range '%s' holds no commit; write it as OLD..NEW", range);
    struct error ignored;
    char *before = text_format("%.*s^", (int)strcspn(lines, "\n"), lines);
    char *parent = ok ? hash_of(folder, before, &ignored) : NULL;
    if (parent)
        strings_add(hashes, parent);
    for (char *rest = lines; ok && rest;)
        strings_add(hashes, strsep(&rest, "\n"));
    free(parent);
    free(before);
    free(lines);
    return ok;
}

bool git_locate(const char *path, struct tracked_file *file, struct error *error)
{
    /* The file's folders may be gone from the work tree: start from the nearest that is there. */
    char *folder = path_folder(path), *rest = text_copy(path_base(path));
    while (!is_folder(folder) && !text_equal(folder, ".")) {
        char *above = path_folder(folder), *longer = text_format("%s/%s", path_base(folder), rest);
        free(folder);
        free(rest);
        folder = above;
        rest = longer;
    }
    *file = (struct tracked_file){
        .top = run_git(folder, NULL, WORDS("rev-parse", "--show-toplevel"), error)};
    char *prefix =
        file->top ? run_git(folder, NULL, WORDS("rev-parse", "--show-prefix"), error) : NULL;
    if (prefix)
        file->path = text_format("%s%s", prefix, rest);
    else
        tracked_file_free(file);
    free(prefix);
    free(folder);
    free(rest);
    return file->path || fail_within(error, "%s: ", path);
}

void tracked_file_free(struct tracked_file *file)
{
    free(file->top);
    free(file->path);
    *file = (struct tracked_file){0};
}

bool git_has_file(const struct tracked_file *file, const char *revision)
{
    char *object = text_format("%s:%s", revision, file->path);
    bool found = git_says(file->top, WORDS("cat-file", "-t", object), "blob");
    free(object);
    return found;
}

char *git_export(const struct tracked_file *file, const char *revision, const char *scratch,
                 struct error *error)
{
    char *real = realpath(scratch, NULL); /* git runs in another folder */
    const char *base = real ? real : scratch;
    char *tree = text_format("%s/tree", base), *path = NULL;
    char *out = make_folders(tree, error)
                    ? run_git(file->top, base, WORDS("read-tree", "--reset", "-u", revision), error)
                    : NULL;
    if (out)
        path = text_format("%s/%s", tree, file->path);
    free(out);
    free(tree);
    free(real);
    return path;
}
