/* From names to workloads' files: built-ins, suites and folders. */
#include "trace/workload.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/infile.h"
#include "trace/catalogue.h"

enum {
    MAX_SUITE_DEPTH = 8
};

/* What has been found so far: three lists of one length. */
struct found {
    struct strings paths;
    struct strings labels;     /* a built-in's name, or else the path */
    struct strings identities; /* the path with links followed */
};

/* The name that a shipped file goes by, whatever route led to it; else its path. */
static char *label_of(const char *path, const char *identity)
{
    const char *base = path_base(path);
    char *name = must(strndup(base, strcspn(base, "."))), *shipped = catalogue_path(name);
    char *real = shipped ? realpath(shipped, NULL) : NULL;
    bool is_shipped = real && text_equal(real, identity);
    free(real);
    free(shipped);
    if (is_shipped)
        return name;
    free(name);
    return text_copy(path);
}

static void add_file(struct found *found, const char *path)
{
    char *real = realpath(path, NULL);
    const char *identity = real ? real : path;
    if (!strings_contain(&found->identities, identity)) {
        char *label = label_of(path, identity);
        strings_add(&found->identities, identity);
        strings_add(&found->paths, path);
        strings_add(&found->labels, label);
        free(label);
    }
    free(real);
}

static bool has_workload_extension(const char *name)
{
    static const char *const extensions[] = {".rep", ".REP", ".rep.zst", ".rep.gz", ".spec"};
    for (size_t i = 0; i < COUNT_OF(extensions); i++)
        if (text_ends_with(name, extensions[i]))
            return true;
    return false;
}

static bool add_folder(struct found *found, const char *folder, struct error *error)
{
    struct strings names = {0};
    bool listed = list_folder(folder, &names, error), any = false;
    for (size_t i = 0; i < names.count; i++) {
        char *path =
            text_format("%s%s%s", folder, text_ends_with(folder, "/") ? "" : "/", names.items[i]);
        if (has_workload_extension(path) && !is_folder(path)) {
            add_file(found, path);
            any = true;
        }
        free(path);
    }
    strings_free(&names);
    return listed && (any || fail(error, "%s holds no .rep, .rep.zst or .spec file", folder));
}

static bool add_entry(struct found *found, const char *entry, const char *folder, int depth,
                      struct error *error);

// NOLINTNEXTLINE(misc-no-recursion): suites name suites, to MAX_SUITE_DEPTH
static bool add_suite(struct found *found, const char *path, int depth, struct error *error)
{
    if (depth == MAX_SUITE_DEPTH)
        return fail(error, "suites name each other in a circle");
    struct infile *in = infile_open(path, error);
    char *folder = path_folder(path), *line;
    size_t length, entries = 0;
    bool ok = in != NULL;
    while (ok && (ok = infile_line(in, &line, &length, error)) && line) {
        line = text_trim(line);
        if (*line == '\0' || *line == '#')
            continue;
        entries++;
        ok = add_entry(found, line, folder, depth + 1, error) ||
             fail_within(error, "%s:%" PRIu64 ": ", path, infile_line_number(in));
    }
    free(folder);
    infile_close(in);
    return ok && (entries || fail(error, "%s:1: the suite names no workload", path));
}

/* A path counts from `folder`, if that is not NULL. */
// NOLINTNEXTLINE(misc-no-recursion)
static bool add_entry(struct found *found, const char *entry, const char *folder, int depth,
                      struct error *error)
{
    char *path = catalogue_path(entry);
    if (!path)
        path = folder && *entry != '/' ? text_format("%s/%s", folder, entry) : text_copy(entry);
    bool ok = true;
    if (is_folder(path))
        ok = add_folder(found, path, error);
    else if (!is_file(path) && !text_equal(path, "-"))
        ok = fail(error, "%s: no such workload, suite, file or folder (see heapmark list)", entry);
    else if (text_ends_with(path, ".suite"))
        ok = add_suite(found, path, depth, error);
    else
        add_file(found, path);
    free(path);
    return ok;
}

bool workloads_resolve(const struct strings *arguments, struct workloads *workloads,
                       struct error *error)
{
    struct found found = {0};
    struct strings names = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < arguments->count; i++)
        ok = add_entry(&found, arguments->items[i], NULL, 0, error);
    if (ok)
        names_for_paths(&found.labels, &names);
    size_t count = ok ? found.paths.count : 0;
    *workloads = (struct workloads){count ? allocate(count, sizeof(struct workload)) : NULL, 0};
    for (; workloads->count < count; workloads->count++)
        workloads->items[workloads->count] =
            (struct workload){.name = text_copy(names.items[workloads->count]),
                              .path = text_copy(found.paths.items[workloads->count])};
    strings_free(&names);
    strings_free(&found.paths);
    strings_free(&found.labels);
    strings_free(&found.identities);
    return ok;
}

bool workloads_named(const char *argument, struct workloads *workloads, struct error *error)
{
    struct strings arguments = {0};
    strings_add(&arguments, argument);
    bool ok = workloads_resolve(&arguments, workloads, error);
    strings_free(&arguments);
    return ok;
}

bool workloads_resolve_one(const char *argument, struct workloads *workloads, struct error *error)
{
    bool ok = workloads_named(argument, workloads, error);
    if (!ok || workloads->count == 1)
        return ok;
    error_set(error, "%s is %zu workloads; name one, such as %s", argument, workloads->count,
              workloads->count ? workloads->items[0].name : "binary");
    workloads_free(workloads);
    return false;
}

void workloads_free(struct workloads *workloads)
{
    for (size_t i = 0; i < workloads->count; i++) {
        free(workloads->items[i].name);
        free(workloads->items[i].path);
    }
    free(workloads->items);
    *workloads = (struct workloads){0};
}
