#include "programs/preload_source.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <xxhash.h>

#include "base/files.h"
#include "base/object_file.h"
#include "base/places.h"
#include "lookup/library.h"
#include "solution/cache.h"
#include "solution/probe.h"
#include "solution/source.h"
#include "solution/tools.h"

#define LIBRARY "libmm.so"
#define SOLUTION_FOLDER "allocators/dropin/solution/"

static const char *const built_files[] = {LIBRARY, NULL};

struct library_build {
    const struct allocator *allocator;
    char *object;       /* the user's code */
    bool adapted;       /* it goes through allocators/dropin/solution/ */
    struct strings our; /* the files that it is linked with */
    struct strings messages;
    struct error *error;
};

/* A file with heapmark's own interface and both these hooks is linked just as a built-in is. */
static enum step choose_parts(struct library_build *job)
{
    struct strings command = {0};
    char *names = NULL;
    words_split(&command, "nm --extern-only --defined-only");
    strings_add(&command, job->object);
    enum step step = tool_run(&command, &names, &job->messages, job->error);
    job->adapted = !names || job->allocator->solution->dialect.family != FAMILY_NATIVE ||
                   !strstr(names, " mm_memalign\n") || !strstr(names, " mm_usable_size\n");
    free(names);
    strings_take(&job->our, place_lib("programs/dropin.o"));
    if (job->adapted) {
        strings_take(&job->our, place_share(SOLUTION_FOLDER "adapter.c"));
        strings_take(&job->our, place_share(SOLUTION_FOLDER "memlib.c"));
    }
    return step;
}

static enum step rename_symbols(struct library_build *job)
{
    struct strings command = {0};
    words_split(&command, "objcopy --wildcard --keep-global-symbol=solution_* --redefine-syms");
    strings_take(&command, place_share(SOLUTION_FOLDER "names.txt"));
    strings_add(&command, job->object);
    return tool_run(&command, NULL, &job->messages, job->error);
}

/* All but the user's object and the output. */
static void add_link_command(const struct library_build *job, struct strings *command)
{
    const struct solution *solution = job->allocator->solution;
    strings_add_all(command, &solution->compiler);
    words_split(command, "-std=gnu11 -O2 -g -w -fPIC -fvisibility=hidden -shared -pthread "
                         "-Wl,-Bsymbolic,-z,defs,-z,now,-z,initfirst,-z,nodelete -I");
    strings_take(command, place_share("allocators"));
    dialect_add_macros(&solution->dialect, command);
    if (job->allocator->low_heap)
        strings_add(command, "-DLAB_LOW_HEAP");
    strings_add_all(command, &job->our);
}

static bool mix_file(uint64_t *key, const char *path, struct error *error)
{
    char *hash = file_hash(path, error);
    if (!hash)
        return false;
    *key = XXH3_64bits_withSeed(hash, strlen(hash), *key);
    free(hash);
    return true;
}

static char *find_entry(const struct library_build *job)
{
    struct strings command = {0};
    add_link_command(job, &command);
    strings_add_all(&command, &job->allocator->solution->user_flags);
    char *line = strings_join(&command, "\n");
    uint64_t key = XXH3_64bits(line, strlen(line));
    free(line);
    strings_free(&command);
    bool ok = mix_file(&key, job->object, job->error);
    for (size_t i = 0; ok && i < job->our.count; i++)
        ok = mix_file(&key, job->our.items[i], job->error);
    char *name = text_format("library-%016" PRIx64, key);
    char *entry = ok ? cache_entry(name, job->error) : NULL;
    free(name);
    return entry;
}

static enum step link_into(struct library_build *job, const char *entry)
{
    char *draft = cache_draft(entry, job->error);
    if (!draft)
        return STEP_BROKEN;
    struct strings command = {0};
    add_link_command(job, &command);
    strings_add(&command, job->object);
    const struct strings *flags = &job->allocator->solution->user_flags;
    for (size_t i = 0; i < flags->count; i++)
        if (text_starts_with(flags->items[i], "-l") || text_starts_with(flags->items[i], "-L"))
            strings_add(&command, flags->items[i]);
    if (solution_has_cxx(job->allocator->solution))
        strings_add(&command, "-lstdc++");
    words_split(&command, "-Wl,--as-needed -lm -o");
    strings_add_format(&command, "%s/" LIBRARY, draft);
    enum step step = tool_run(&command, NULL, &job->messages, job->error);
    if (step == STEP_DONE && !cache_publish(draft, entry, built_files, job->error))
        step = STEP_BROKEN;
    remove_tree(draft);
    free(draft);
    return step;
}

static enum step make_library(struct library_build *job, char **path)
{
    struct error refusal;
    if (!source_object_for_library(job->allocator, job->object, &refusal)) {
        strings_add(&job->messages, refusal.text);
        return STEP_REFUSED;
    }
    enum step step = choose_parts(job);
    if (step == STEP_DONE && job->adapted)
        step = rename_symbols(job);
    if (step != STEP_DONE)
        return step;
    char *entry = find_entry(job);
    step = !entry                            ? STEP_BROKEN
           : cache_holds(entry, built_files) ? STEP_DONE
                                             : link_into(job, entry);
    if (step == STEP_DONE)
        *path = text_format("%s/" LIBRARY, entry);
    free(entry);
    return step;
}

static char *why_it_does_not_build(const struct strings *messages)
{
    char *text = strings_join(messages, "");
    const char *cause = strstr(text, "undefined reference");
    cause = cause ? cause : strstr(text, "error");
    cause = cause ? cause : text;
    char *why = text_format("It does not build as a 64-bit library: %.*s",
                            (int)strcspn(cause, "\n"), cause);
    free(text);
    return why;
}

/* Sets its status and note if the library fails a short trial. */
static bool try_library(const struct allocator *allocator, struct source_library *built,
                        struct error *error)
{
    struct allocator library = {.name = text_copy(allocator->name),
                                .heap_limit = DEFAULT_HEAP_LIMIT};
    enum probe_result as_library = PROBE_FAILS, as_worker = PROBE_FAILS;
    struct error crash;
    bool ok = !library_prepare(&library, built->path, &crash) ||
              probe_allocator(&library, &as_library, error);
    allocator_free(&library);
    if (!ok || as_library == PROBE_PASSES)
        return ok;
    if (!probe_allocator(allocator, &as_worker, error))
        return false;
    built->status = as_worker == PROBE_PASSES ? STATUS_UNSUPPORTED : STATUS_INVALID;
    built->note =
        as_worker == PROBE_PASSES
            ? text_format("It works as a %s build, but not as the 64-bit, position-independent "
                          "library that real programs need.",
                          allocator->build)
            : text_format("%s fails a short trial; `heapmark check` shows how.",
                          as_worker == PROBE_FAILS_REALLOC ? "Its realloc" : "It");
    return true;
}

bool source_library_build(const struct allocator *allocator, struct source_library *library,
                          struct error *error)
{
    char *scratch = place_scratch(error);
    if (!scratch)
        return false;
    struct library_build job = {
        .allocator = allocator, .object = text_format("%s/solution.o", scratch), .error = error};
    enum step step = make_library(&job, &library->path);
    bool ok = step == STEP_REFUSED || (step == STEP_DONE && try_library(allocator, library, error));
    if (step == STEP_REFUSED) {
        library->note = why_it_does_not_build(&job.messages);
        library->status = STATUS_UNSUPPORTED;
    } else if (library->status == STATUS_OK && job.adapted) {
        library->note = text_copy("Each request takes 16 more bytes, for its size and alignment.");
    }
    struct strings flags = {0};
    solution_add_flags(allocator->solution, &flags);
    strings_add(&flags, "-fPIC");
    library->flags = strings_join(&flags, " ");

    strings_free(&flags);
    strings_free(&job.our);
    strings_free(&job.messages);
    free(job.object);
    remove_tree(scratch);
    free(scratch);
    return ok;
}
