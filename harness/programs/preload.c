#include "programs/preload.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/files.h"
#include "base/loadable_path.h"
#include "base/object_file.h"
#include "base/places.h"
#include "base/preload_target.h"
#include "base/process.h"
#include "lookup/lookup.h"
#include "programs/preload/protocol.h"
#include "programs/preload_source.h"

/* NULL for glibc. */
static char *library_of(const struct allocator *allocator)
{
    if (allocator->kind == ALLOCATOR_SYSTEM)
        return allocator->path ? text_copy(allocator->path) : NULL;
    const char *source = path_base(allocator->path);
    char *name = text_format("lib%.*s.so", (int)(strlen(source) - strlen(".c")), source);
    char *path = place_lib(name);
    free(name);
    return path;
}

static char *join_libraries(const char *first, const char *rest)
{
    rest = rest ? rest : "";
    return text_format("%s%s%s", first, *first && *rest ? ":" : "", rest);
}

static bool build_library(struct preload *preload, char **path, struct error *error)
{
    struct source_library library = {0};
    bool ok = source_library_build(preload->allocator, &library, error);
    *path = library.path;
    preload->flags = library.flags;
    preload->detail = library.note;
    preload->status = library.status;
    return ok;
}

static bool point_at(struct preload *preload, const char *path, const char *proof,
                     struct error *error)
{
    preload->library = path ? loadable_path(path, error) : text_copy("");
    if (!preload->library || (path && !(preload->hash = file_hash(path, error))))
        return false;
    preload->plain = join_libraries(preload->library, getenv("LD_PRELOAD"));
    preload->proving = join_libraries(proof, preload->plain);
    return true;
}

static bool prepare(struct preload *preload, const char *proof, struct error *error)
{
    const struct allocator *allocator = preload->allocator;
    char *path = NULL;
    bool ok = true;
    if (allocator->status != STATUS_OK) {
        preload->status = allocator->status;
        preload->detail = text_copy(allocator->detail);
    } else if (allocator->kind == ALLOCATOR_SOURCE) {
        ok = build_library(preload, &path, error);
    } else {
        path = library_of(allocator);
        preload->flags = text_copy(allocator->flags ? allocator->flags : "");
    }
    ok = ok && (preload->status != STATUS_OK || point_at(preload, path, proof, error));
    free(path);
    return ok;
}

bool preloads_resolve(const struct strings *arguments, struct allocator_options options,
                      struct preloads *preloads, struct error *error)
{
    *preloads = (struct preloads){0};
    options.describes_builds_itself = true;
    if (!allocators_resolve(arguments, &options, &preloads->allocators, error))
        return false;

    char *path = place_lib("programs/proof.so"), *proof = loadable_path(path, error);
    bool ok = proof != NULL;
    preloads->items = allocate(preloads->allocators.count, sizeof *preloads->items);
    while (ok && preloads->count < preloads->allocators.count) {
        struct preload *preload = &preloads->items[preloads->count];
        preload->allocator = &preloads->allocators.items[preloads->count++];
        ok = prepare(preload, proof, error);
    }
    free(proof);
    free(path);
    return ok;
}

void preloads_free(struct preloads *preloads)
{
    for (size_t i = 0; i < preloads->count; i++) {
        free(preloads->items[i].library);
        free(preloads->items[i].plain);
        free(preloads->items[i].proving);
        free(preloads->items[i].hash);
        free(preloads->items[i].flags);
        free(preloads->items[i].detail);
    }
    free(preloads->items);
    allocators_free(&preloads->allocators);
    *preloads = (struct preloads){0};
}

bool preload_can_enter(const char *program, struct error *error)
{
    char *path = find_program(program);
    if (!path)
        return fail(error,
                    is_file(program) && strchr(program, '/') ? "%s: not executable"
                                                             : "%s: no such program",
                    program);
    const char *obstacle = preload_obstacle(path);
    free(path);
    return !obstacle || fail(error, "%s %s, so its malloc cannot be replaced", program, obstacle);
}

bool preload_exec(const struct preload *preload, char *const *argv, struct error *error)
{
    if (preload->status != STATUS_OK)
        return fail(error, "%s: %s",
                    preload->allocator->kind == ALLOCATOR_SOURCE ? preload->allocator->path
                                                                 : preload->allocator->name,
                    preload->detail);
    if (!preload_can_enter(argv[0], error))
        return false;
    for (size_t i = 0; i < preload->allocator->settings.count; i++)
        putenv(text_copy(preload->allocator->settings.items[i]));
    char pid[32];
    snprintf(pid, sizeof pid, "%d", getpid());
    if (setenv(PROOF_PID, pid, 1) == 0 && setenv(PROOF_LIBRARY, preload->library, 1) == 0 &&
        unsetenv(PROOF_LOG) == 0 && setenv("LD_PRELOAD", preload->proving, 1) == 0)
        execvp(argv[0], argv);
    return fail_errno(error, "cannot start %s", argv[0]);
}
