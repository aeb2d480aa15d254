#include "lookup/library.h"

#include <gnu/libc-version.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/files.h"
#include "base/object_file.h"
#include "base/places.h"
#include "lookup/builtin.h"
#include "lookup/peer_settings.h"
#include "measure/launch.h"
#include "measure/settings.h"
#include "measure/verdict.h"

#define PROOF_SECONDS 5

/* Inherited settings change a library's figures as flags change a build's. */
static void add_inherited_settings(struct allocator *allocator)
{
    struct strings inherited = {0}, parts = {0};
    settings_inherited(&allocator->settings, &inherited);
    if (allocator->flags)
        strings_add(&parts, allocator->flags);
    if (inherited.count)
        strings_take(&parts, settings_before(&inherited, ""));
    free(allocator->flags);
    allocator->flags = strings_join(&parts, " ");
    strings_free(&parts);
    strings_free(&inherited);
}

/* The proof reads glibc's own counts, which its settings would change. */
static void leave_out_malloc_settings(const struct strings *named, struct strings *setenv)
{
    for (char **entry = environ; *entry; entry++)
        if (setting_is_for_malloc(*entry))
            strings_add_format(setenv, "%.*s", (int)strcspn(*entry, "="), *entry);
    for (size_t i = 0; i < named->count; i++)
        if (!setting_is_for_malloc(named->items[i]))
            strings_add(setenv, named->items[i]);
}

/* A library that took over and then crashed or hung is left to fail in its own cells. */
static bool never_took_over(const struct outcome *outcome)
{
    return outcome->ending == ENDING_FAULT ||
           (outcome->ending == ENDING_EXIT && outcome->job.stage == STAGE_STARTING);
}

/* A worker's run with nothing to replay. */
struct empty_run {
    struct outcome outcome;
    char *detail;   /* why it failed, or NULL; the caller frees it */
    char said[512]; /* the first line of its output */
};

static bool run_empty(const struct allocator *allocator, const struct strings *setenv,
                      struct empty_run *run, struct error *error)
{
    *run = (struct empty_run){0};
    int said = memfd_create("loader", MFD_CLOEXEC);
    if (said < 0)
        return fail_errno(error, "cannot make shared memory");
    struct trace nothing = {.fd = said};
    struct worker_task task = task_for(allocator, &nothing, "prove");
    task.setenv = setenv;
    task.output_fd = said;
    task_set_timeout(&task, PROOF_SECONDS);
    bool ok = worker_run(&task, &run->outcome, error);
    if (ok)
        judge(&task, &run->outcome, &run->detail);
    if (pread(said, run->said, sizeof run->said - 1, 0) > 0)
        run->said[strcspn(run->said, "\n")] = '\0';
    close(said);
    return ok;
}

/* What the loader said is the best account of a failure. */
static bool prove(const struct allocator *allocator, struct error *error)
{
    struct allocator plain = *allocator;
    plain.settings = (struct strings){0};
    struct strings setenv = {0};
    leave_out_malloc_settings(&allocator->settings, &setenv);
    struct empty_run run;
    bool ok = run_empty(&plain, &setenv, &run, error);
    if (ok && never_took_over(&run.outcome))
        ok = fail(error, "%s: %s%s%s", allocator->path ? allocator->path : allocator->name,
                  run.detail, *run.said ? "\n  " : "", run.said);
    free(run.detail);
    strings_free(&setenv);
    return ok;
}

/* Sets *why if the library objects to its settings as it starts, as jemalloc and mimalloc do. */
static bool hear_objection(const struct allocator *allocator, char **why, struct error *error)
{
    struct strings setenv = {0};
    strings_add(&setenv, "MIMALLOC_SHOW_ERRORS=1");
    struct empty_run run;
    bool ok = run_empty(allocator, &setenv, &run, error);
    if (ok && strcasestr(run.said, "invalid"))
        *why = text_format("rejects a setting: %s", run.said);
    free(run.detail);
    strings_free(&setenv);
    return ok;
}

bool library_check_settings(struct allocator *allocator, const struct peer *peer,
                            struct strings *notes, struct error *error)
{
    struct strings inherited = {0};
    settings_inherited(&allocator->settings, &inherited);
    bool named = allocator->settings.count > 0, any = named || inherited.count > 0;
    char *why = NULL;
    for (size_t i = 0; peer && !why && i < allocator->settings.count; i++)
        why = peer_objection(peer, allocator->settings.items[i]);
    bool ok = why || !any || !allocator->path || hear_objection(allocator, &why, error);
    if (why) {
        why[strlen(why) - text_ends_with(why, ".")] = '\0';
        const char *who = settings_split(allocator->name, NULL);
        strings_add_format(notes, "%s %s", who, why);
        if (named) {
            allocator->status = STATUS_UNSUPPORTED;
            allocator->detail = text_format("%s %s.", who, why);
        }
    }
    free(why);
    strings_free(&inherited);
    return ok;
}

bool library_prepare(struct allocator *allocator, const char *path, struct error *error)
{
    allocator->kind = ALLOCATOR_SYSTEM;
    allocator->worker = place_lib("workers/system");
    if (allocator->alignment == 0)
        allocator->alignment = 16;
    describe_own_build(allocator);
    add_inherited_settings(allocator);
    if (!path) {
        allocator->build = text_format("glibc %s", gnu_get_libc_version());
    } else if (!(allocator->path = realpath(path, NULL))) {
        return fail_errno(error, "%s", path);
    } else {
        allocator->build = text_copy(path_base(allocator->path));
        if (!(allocator->hash = file_hash(allocator->path, error)))
            return false;
    }
    return prove(allocator, error);
}
