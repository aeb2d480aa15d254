#include "solution/traces.h"

#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "solution/course_files.h"
#include "solution/solution.h"

static const char classic_traces[] =
    "amptjp-bal.rep cccp-bal.rep cp-decl-bal.rep expr-bal.rep coalescing-bal.rep random-bal.rep "
    "random2-bal.rep binary-bal.rep binary2-bal.rep realloc-bal.rep realloc2-bal.rep";

/* Adds the path with a slash at its end, as the lab prints it. */
static void add_folder(struct strings *folders, const char *base, const char *path)
{
    while (text_starts_with(path, "./") && !text_equal(base, "."))
        path += 2;
    bool stands_alone = *path == '/' || text_equal(base, ".");
    char *joined = text_format("%s%s%s", stands_alone ? "" : base, stands_alone ? "" : "/", path);
    strings_add_format(folders, "%s%s", joined, text_ends_with(joined, "/") ? "" : "/");
    free(joined);
}

/* TRACEDIR is often a path on the course's own server. */
static void add_likely_folders(const struct solution *solution, struct strings *folders)
{
    const struct course *course = &solution->course;
    const struct strings *bases = &solution->course_folders;
    for (size_t i = 0; i < bases->count; i++) {
        if (course->trace_folder && *course->trace_folder)
            add_folder(folders, bases->items[i], course->trace_folder);
        add_folder(folders, bases->items[i], "./traces");
        add_folder(folders, bases->items[i], "./tracefiles");
        add_folder(folders, bases->items[i], "./");
    }
    for (size_t i = 0; i < bases->count; i++) {
        add_folder(folders, bases->items[i], "../traces");
        add_folder(folders, bases->items[i], "../tracefiles");
        add_folder(folders, bases->items[i], "../");
    }
}

static void split_by_presence(const char *folder, const struct strings *names,
                              struct strings *present, struct strings *absent)
{
    for (size_t i = 0; i < names->count; i++) {
        char *path = text_format("%s%s", folder, names->items[i]);
        strings_add(is_file(path) ? present : absent, names->items[i]);
        free(path);
    }
}

static size_t count_present(const char *folder, const struct strings *names)
{
    struct strings present = {0}, absent = {0};
    split_by_presence(folder, names, &present, &absent);
    size_t count = present.count;
    strings_free(&present);
    strings_free(&absent);
    return count;
}

static char *take_listed(const char *folder, const struct strings *names,
                         struct workloads *workloads)
{
    struct strings present = {0}, absent = {0};
    split_by_presence(folder, names, &present, &absent);
    workloads->items = allocate(present.count, sizeof *workloads->items);
    for (; workloads->count < present.count; workloads->count++) {
        const char *name = present.items[workloads->count];
        int stem = (int)(strlen(name) - (text_ends_with(name, ".rep") ? strlen(".rep") : 0));
        workloads->items[workloads->count] = (struct workload){
            .name = text_format("%.*s", stem, name), .path = text_format("%s%s", folder, name)};
    }
    char *missing = strings_join(&absent, ", ");
    char *origin = absent.count == 0
                       ? text_format("Using default tracefiles in %s", folder)
                       : text_format("Using default tracefiles in %s\nOnly %zu of the course's %zu "
                                     "are there, so its figures will differ. Missing: %s",
                                     folder, present.count, names->count, missing);
    free(missing);
    strings_free(&present);
    strings_free(&absent);
    return origin;
}

static bool holds_traces(const char *folder)
{
    struct strings names = {0};
    struct error ignored;
    bool holds = false;
    list_folder(folder, &names, &ignored);
    for (size_t i = 0; i < names.count; i++)
        holds |= text_ends_with(names.items[i], ".rep");
    strings_free(&names);
    return holds;
}

/* MIT's course lists no traces, and theirs have no extension. Its driver reads the whole folder. */
static bool list_bare_traces(const char *folder, struct strings *traces)
{
    struct strings names = {0};
    struct error ignored;
    list_folder(folder, &names, &ignored);
    for (size_t i = 0; i < names.count; i++)
        if (text_starts_with(names.items[i], "trace_") && !strchr(names.items[i], '.'))
            strings_add(traces, names.items[i]);
    strings_free(&names);
    return traces->count > 0;
}

/* With no list, only a folder that is the course's own is taken whole. */
static char *folder_with_traces(const struct solution *solution)
{
    struct strings folders = {0};
    const char *named = solution->course.trace_folder;
    for (size_t i = 0; i < solution->course_folders.count; i++)
        add_folder(&folders, solution->course_folders.items[i],
                   named && *named ? named : "./traces");
    char *found = NULL;
    for (size_t i = 0; !found && i < folders.count; i++)
        if (holds_traces(folders.items[i]))
            found = text_copy(folders.items[i]);
    strings_free(&folders);
    return found;
}

bool source_default_workloads(const struct allocator *allocator, const char *folder,
                              struct workloads *workloads, struct trace_origin *origin,
                              struct error *error)
{
    *workloads = (struct workloads){0};
    *origin = (struct trace_origin){TRACES_OF_COURSE, NULL};
    if (folder && !is_folder(folder))
        return fail(error, "%s: there is no such folder of traces", folder);
    const struct solution *solution = allocator->solution;
    struct strings folders = {0}, names = {0};
    if (folder)
        add_folder(&folders, ".", folder);
    else if (solution)
        add_likely_folders(solution, &folders);
    bool listed = solution && solution->course.traces.count > 0;
    if (listed)
        strings_add_all(&names, &solution->course.traces);
    else if (folders.count == 0 || holds_traces(folders.items[0]) ||
             !list_bare_traces(folders.items[0], &names))
        words_split(&names, classic_traces);

    /* The classic list is only a guess, which must be wholly right to count. */
    const char *best = NULL;
    for (size_t i = 0, most = listed ? 0 : names.count - 1; i < folders.count; i++) {
        size_t count = count_present(folders.items[i], &names);
        if (count > most) {
            most = count;
            best = folders.items[i];
        }
    }
    bool ok = true;
    char *whole = folder                ? text_copy(folders.items[0])
                  : solution && !listed ? folder_with_traces(solution)
                                        : NULL;
    if (best) {
        origin->text = take_listed(best, &names, workloads);
    } else if (whole) {
        *origin =
            (struct trace_origin){TRACES_OF_FOLDER, text_format("Using every trace in %s", whole)};
        ok = workloads_named(whole, workloads, error);
    } else {
        origin->source = TRACES_OF_SUITE;
        origin->text = text_copy("No course traces were found (-t names their folder): using "
                                 "heapmark's lab suite, so the course's figures will differ");
        ok = workloads_named("lab", workloads, error);
    }
    free(whole);
    strings_free(&folders);
    strings_free(&names);
    return ok;
}

char *course_trace_paths(const struct allocators *allocators, struct strings *paths)
{
    size_t first = 0;
    while (first < allocators->count &&
           (!allocators->items[first].solution || allocators->items[first].status != STATUS_OK))
        first++;
    if (first == allocators->count)
        return NULL;
    struct workloads workloads;
    struct trace_origin origin;
    struct error ignored;
    bool found =
        source_default_workloads(&allocators->items[first], NULL, &workloads, &origin, &ignored) &&
        origin.source != TRACES_OF_SUITE;
    for (size_t i = 0; found && i < workloads.count; i++)
        strings_enter(paths, workloads.items[i].path);
    workloads_free(&workloads);
    if (found)
        return origin.text;
    free(origin.text);
    return NULL;
}
