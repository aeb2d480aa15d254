#include "measure/library.h"

#include <gnu/libc-version.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/files.h"
#include "base/places.h"
#include "measure/builtin.h"
#include "measure/launch.h"
#include "measure/object_file.h"
#include "measure/verdict.h"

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

/* Runs a worker with nothing to replay. What the loader said is the best account of a failure. */
static bool prove(const struct allocator *allocator, struct error *error)
{
    int said = memfd_create("loader", MFD_CLOEXEC);
    if (said < 0)
        return fail_errno(error, "cannot make shared memory");
    struct trace nothing = {.fd = said};
    struct order order = order_for(allocator, &nothing, "prove");
    order.output_fd = said;
    struct outcome outcome;
    bool ok = worker_run(&order, &outcome, error);
    if (ok && outcome.ending != ENDING_FINISHED) {
        char words[512] = {0}, *detail = NULL;
        if (pread(said, words, sizeof words - 1, 0) < 0)
            words[0] = '\0';
        words[strcspn(words, "\n")] = '\0';
        judge(&order, &outcome, &detail);
        ok = fail(error, "%s: %s%s%s", allocator->path ? allocator->path : allocator->name, detail,
                  *words ? "\n  " : "", words);
        free(detail);
    }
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
