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
#include "measure/launch.h"
#include "measure/verdict.h"

#define PROOF_SECONDS 5

/* Settings in the environment change a library's figures as flags change a build's. */
static void add_tuning(struct allocator *allocator)
{
    static const char *const prefixes[] = {"GLIBC_TUNABLES=", "MALLOC_", "MIMALLOC_", "TCMALLOC_"};
    struct strings parts = {0};
    if (allocator->flags)
        strings_add(&parts, allocator->flags);
    for (size_t i = 0; i < COUNT_OF(prefixes); i++)
        for (char **entry = environ; *entry; entry++)
            if (text_starts_with(*entry, prefixes[i]))
                strings_add(&parts, *entry);
    free(allocator->flags);
    allocator->flags = strings_join(&parts, " ");
    strings_free(&parts);
}

/* The proof reads glibc's own counts, which its settings would change. */
static void unset_glibc_tuning(struct strings *setenv)
{
    strings_add(setenv, "GLIBC_TUNABLES");
    for (char **entry = environ; *entry; entry++)
        if (text_starts_with(*entry, "MALLOC_"))
            strings_add_format(setenv, "%.*s", (int)strcspn(*entry, "="), *entry);
}

/* A library that took over and then crashed or hung is left to fail in its own cells. */
static bool never_took_over(const struct outcome *outcome)
{
    return outcome->ending == ENDING_FAULT ||
           (outcome->ending == ENDING_EXIT && outcome->job.stage == STAGE_STARTING);
}

/* Runs a worker with nothing to replay. What the loader said is the best account of a failure. */
static bool prove(const struct allocator *allocator, struct error *error)
{
    int said = memfd_create("loader", MFD_CLOEXEC);
    if (said < 0)
        return fail_errno(error, "cannot make shared memory");
    struct trace nothing = {.fd = said};
    struct worker_task task = task_for(allocator, &nothing, "prove");
    struct strings setenv = {0};
    unset_glibc_tuning(&setenv);
    task.setenv = &setenv;
    task.output_fd = said;
    task_set_timeout(&task, PROOF_SECONDS);
    struct outcome outcome;
    bool ok = worker_run(&task, &outcome, error);
    if (ok && never_took_over(&outcome)) {
        char words[512] = {0}, *detail = NULL;
        if (pread(said, words, sizeof words - 1, 0) < 0)
            words[0] = '\0';
        words[strcspn(words, "\n")] = '\0';
        judge(&task, &outcome, &detail);
        ok = fail(error, "%s: %s%s%s", allocator->path ? allocator->path : allocator->name, detail,
                  *words ? "\n  " : "", words);
        free(detail);
    }
    strings_free(&setenv);
    close(said);
    return ok;
}

bool library_prepare(struct allocator *allocator, const char *path, struct error *error)
{
    allocator->kind = ALLOCATOR_SYSTEM;
    allocator->worker = place_lib("workers/system");
    if (allocator->alignment == 0)
        allocator->alignment = 16;
    describe_own_build(allocator);
    add_tuning(allocator);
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
