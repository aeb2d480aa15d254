#include "diagnose/debugger.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <xxhash.h>

#include "base/loadable_path.h"
#include "base/outfile.h"
#include "base/places.h"

/* Without their hooks, calloc and memalign go through mm_malloc: so break on both. */
static void add_entries(struct strings *script, const struct diagnosis *diagnosis, uint64_t index)
{
    const char *prefix = diagnosis->task.allocator->kind == ALLOCATOR_SYSTEM ? "" : "mm_";
    const struct op *op = index == NO_OP ? NULL : &diagnosis->task.trace->ops[index];
    const char *entry = "malloc";
    if (!op)
        entry = "init";
    else if (op->kind == OP_FREE || op->kind == OP_FREE_NULL)
        entry = "free";
    else if (op->kind == OP_REALLOC || op->kind == OP_REALLOC_NULL || op->kind == OP_REALLOC_ZERO)
        entry = "realloc";
    strings_add_format(script, "tbreak %s%s", prefix, entry);
    if (op && op->kind == OP_CALLOC)
        strings_add_format(script, "tbreak %scalloc", prefix);
    if (op && op->kind == OP_MEMALIGN)
        strings_add(script, *prefix ? "tbreak mm_memalign" : "tbreak posix_memalign");
}

static char *gdb_script(const struct diagnosis *diagnosis, const struct job *job, const char *stem)
{
    struct strings lines = {0};
    char *quoted = shell_quoted(stem), *library = NULL;
    strings_add(&lines, "set breakpoint pending on");
    const struct strings *settings = &diagnosis->task.allocator->settings;
    for (size_t i = 0; i < settings->count; i++)
        strings_add_format(&lines, "set environment %s", settings->items[i]);
    if (job->preloaded) {
        struct error ignored; /* the worker has just been started with it */
        char *preload = loadable_path(diagnosis->task.allocator->path, &ignored);
        char *word = shell_quoted(preload ? preload : diagnosis->task.allocator->path);
        strings_add_format(&lines, "set exec-wrapper env LD_PRELOAD=%s", word);
        free(word);
        free(preload);
        library = shell_quoted(diagnosis->task.allocator->path);
        strings_add_format(&lines, "run %s.job %s.ops %d<%s", quoted, quoted, LIBRARY_FD, library);
    } else {
        strings_add_format(&lines, "run %s.job %s.ops", quoted, quoted);
    }
    add_entries(&lines, diagnosis, job->debug.stop_op);
    strings_add(&lines, "continue\n");
    char *script = strings_join(&lines, "\n");
    strings_free(&lines);
    free(library);
    free(quoted);
    return script;
}

static bool save(const char *stem, const char *extension, const void *bytes, size_t size,
                 struct error *error)
{
    char *path = text_format("%s.%s", stem, extension);
    bool ok = write_file(path, bytes, size, error);
    free(path);
    return ok;
}

char *debugger_command(const struct diagnosis *diagnosis, struct error *error)
{
    const struct job *failed = &diagnosis->outcome.job;
    const struct trace *trace = diagnosis->task.trace;
    const char *worker = diagnosis->task.allocator->worker;
    struct job job = diagnosis->task.job;
    job.debug.stop = STOP_FOR_DEBUGGER;
    job.debug.replay = failed->replay;
    job.debug.stop_op = failed->stage == STAGE_INIT ? NO_OP
                        : failed->op < trace->count ? failed->op
                                                    : trace->count - 1;
    char *folder = place_cache("debug", error), *command = NULL;
    if (!folder)
        return NULL;
    char *identity = text_format("%s %s", worker, diagnosis->task.allocator->name);
    uint64_t seed = XXH3_64bits_withSeed(identity, strlen(identity), trace->hash);
    char *stem = text_format("%s/%08" PRIx32, folder,
                             (uint32_t)XXH3_64bits_withSeed(&job, sizeof job, seed));
    char *script = gdb_script(diagnosis, &job, stem);
    if (save(stem, "job", &job, sizeof job, error) &&
        save(stem, "ops", trace->ops, trace->count * sizeof *trace->ops, error) &&
        save(stem, "gdb", script, strlen(script), error)) {
        char *quoted_stem = shell_quoted(stem), *quoted_worker = shell_quoted(worker);
        command = text_format("gdb -q -x %s.gdb %s", quoted_stem, quoted_worker);
        free(quoted_stem);
        free(quoted_worker);
    }
    free(script);
    free(stem);
    free(identity);
    free(folder);
    return command;
}
