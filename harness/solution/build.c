#include "solution/build.h"

#include <inttypes.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <xxhash.h>

#include "base/clock.h"
#include "base/files.h"
#include "base/places.h"
#include "solution/cache.h"
#include "solution/compile.h"

/* Addresses are fixed and low, so that a solution may keep that of a global in 4 bytes. */
#define WORKER_FLAGS "-fno-pie -fasynchronous-unwind-tables"
#define BUILT_DIALECT "dialect.o"

enum {
    MOST_ATTEMPTS = 3 /* at a file that is being edited as it is compiled */
};

static const char *const built_files[] = {BUILT_WORKER, BUILT_CODE, NULL};

/* The worker around x32 code is a plain 64-bit program. */
static enum target host_of(const struct build *build)
{
    return build->target == TARGET_X32 ? TARGET_64_LOW : build->target;
}

static struct strings dialect_command(const struct build *build)
{
    const struct dialect *dialect = &build->solution->dialect;
    struct strings command = build_compiler(build, host_of(build));
    words_split(&command, "-std=gnu11 -D_GNU_SOURCE -O2 -w " WORKER_FLAGS " -I");
    strings_take(&command, place_share("harness"));
    strings_add(&command, "-I");
    strings_take(&command, place_share("allocators"));
    dialect_add_macros(dialect, &command);
    if (build->target == TARGET_X32)
        strings_add(&command, "-DLAB_X32");
    bool native = dialect->family == FAMILY_NATIVE && build->target != TARGET_X32;
    strings_take(&command, place_share(native ? "harness/worker/dialects/native.c"
                                              : "harness/worker/dialects/course.c"));
    return command;
}

static void add_runtime(const struct build *build, struct strings *files)
{
    strings_take(files, place_lib(build->target == TARGET_M32 ? "runtime/replay32.o" : "replay.o"));
    if (build->target == TARGET_X32)
        strings_take(files, place_lib("runtime/x32.o"));
}

static enum step link_worker(const struct build *build, const char *dialect, const char *draft,
                             const char *object)
{
    struct strings command = build_compiler(build, host_of(build));
    words_split(&command, "-no-pie -Wl,-z,now -o");
    strings_add_format(&command, "%s/" BUILT_WORKER, draft);
    add_runtime(build, &command);
    strings_add_format(&command, "%s/" BUILT_DIALECT, dialect);
    strings_add(&command, object);
    if (build->target == TARGET_X32)
        strings_add(&command, "-Wl,--wrap=main");
    strings_add_all(&command, &build->solution->user_flags); /* for -l, -fsanitize and their like */
    words_split(&command, "-w -pthread -Wl,--as-needed -lm");
    if (solution_has_cxx(build->solution))
        strings_add(&command, "-lstdc++");
    return build_run(build, &command);
}

static void remove_scraps(const char *folder)
{
    struct strings names = {0};
    struct error ignored;
    list_folder(folder, &names, &ignored);
    for (size_t i = 0; i < names.count; i++) {
        char *path = text_format("%s/%s", folder, names.items[i]);
        if (!is_one_of(names.items[i], BUILT_WORKER " " BUILT_CODE))
            unlink(path);
        free(path);
    }
    strings_free(&names);
}

static enum step make_draft(const struct build *build, const char *dialect, const char *draft)
{
    char *object = text_format("%s/solution.o", draft);
    enum step step = build_object(build, draft, object);
    if (step == STEP_DONE)
        step = link_worker(build, dialect, draft, object);
    if (step == STEP_DONE) {
        struct strings command = {0};
        words_split(&command, "objcopy --strip-debug");
        strings_add(&command, object);
        strings_add_format(&command, "%s/" BUILT_CODE, draft);
        step = build_run(build, &command);
    }
    remove_scraps(draft);
    free(object);
    return step;
}

static uint64_t mix(uint64_t hash, const char *text)
{
    return XXH3_64bits_withSeed(text, strlen(text), hash);
}

static uint64_t mix_words(uint64_t hash, const struct strings *words)
{
    for (size_t i = 0; i < words->count; i++)
        hash = mix(hash, words->items[i]);
    return hash;
}

/* Of heapmark's own part in a build. The program itself holds the steps, and the replay code
 * stands for the worker's headers. */
static bool hash_own_files(const struct build *build, uint64_t *hash)
{
    static const char *const sources[] = {"dialects/native.c",         "dialects/course.c",
                                          "dialects/course_checker.h", "dialects/course_memlib.h",
                                          "dialects/heap_facts.h",     "runtime/x32_names.txt",
                                          "adapters/names.txt",        "adapters/state.ld"};
    struct strings files = {0};
    strings_add(&files, "/proc/self/exe");
    add_runtime(build, &files);
    char *worker = place_share("harness/worker");
    for (size_t i = 0; i < COUNT_OF(sources); i++)
        strings_add_format(&files, "%s/%s", worker, sources[i]);
    free(worker);
    bool ok = true;
    for (size_t i = 0; ok && i < files.count; i++) {
        size_t size;
        char *bytes = read_file(files.items[i], &size, build->error);
        if ((ok = bytes != NULL))
            *hash = XXH3_64bits_withSeed(bytes, size, *hash);
        free(bytes);
    }
    strings_free(&files);
    return ok;
}

/* They are read once for each target, and not for each submission. */
static bool mix_own_files(const struct build *build, uint64_t *hash)
{
    static _Atomic uint64_t by_target[TARGET_X32 + 1];
    uint64_t own = by_target[build->target];
    if (own == 0 && !hash_own_files(build, &own))
        return false;
    by_target[build->target] = own;
    *hash = XXH3_64bits_withSeed(&own, sizeof own, *hash);
    return true;
}

static enum step entry_for(const struct build *build, uint64_t hash, char **entry)
{
    char *key = text_format("%016" PRIx64, hash);
    *entry = cache_entry(key, build->error);
    free(key);
    return *entry ? STEP_DONE : STEP_BROKEN;
}

/* Solutions that are alike share the compiled dialect, in an entry of its own. */
static enum step build_dialect(const struct build *build, const char *version, char **entry)
{
    static const char *const files[] = {BUILT_DIALECT, NULL};
    struct strings command = dialect_command(build);
    uint64_t hash = mix_words(mix(0, version), &command);
    enum step step = mix_own_files(build, &hash) ? entry_for(build, hash, entry) : STEP_BROKEN;
    if (step == STEP_DONE && !cache_holds(*entry, files)) {
        char *draft = cache_draft(*entry, build->error);
        step = STEP_BROKEN;
        if (draft) {
            words_split(&command, "-c -o");
            strings_add_format(&command, "%s/" BUILT_DIALECT, draft);
            step = build_run(build, &command);
            if (step == STEP_DONE && !cache_publish(draft, *entry, files, build->error))
                step = STEP_BROKEN;
            remove_tree(draft);
        }
        free(draft);
    }
    strings_free(&command);
    return step;
}

/* What the preprocessor makes of a file stands for it and for every header that it includes. */
static enum step find_entry(const struct build *build, const char *dialect, char **entry)
{
    char *here = getcwd(NULL, 0); /* debugging information names it */
    uint64_t hash = mix(mix(0, path_base(dialect)), here ? here : "");
    free(here);
    for (size_t i = 0; i < build->solution->sources.count; i++) {
        struct strings command = build_source_command(build, i);
        hash = mix_words(hash, &command);
        words_split(&command, "-E -w -U__TIME__ -D__TIME__=__DATE__"); /* or no key would last */
        char *text;
        enum step step = tool_run(&command, &text, build->messages, build->error);
        if (step != STEP_DONE)
            return step;
        hash = mix(hash, text);
        if (build->preprocessed)
            strings_take(build->preprocessed, text);
        else
            free(text);
    }
    return entry_for(build, hash, entry);
}

/* Leaves *entry as the key of the sources as they are afterwards. If they were edited meanwhile,
 * nothing is kept, since we cannot tell which text was compiled. A quick build compiles the very
 * text that the key was made from. */
static enum step fill_entry(const struct build *build, const char *dialect, char **entry)
{
    char *draft = cache_draft(*entry, build->error), *after = NULL;
    if (!draft)
        return STEP_BROKEN;
    enum step step = make_draft(build, dialect, draft);
    if (step == STEP_DONE && build->preprocessed)
        after = text_copy(*entry);
    else if (step == STEP_DONE)
        step = find_entry(build, dialect, &after);
    if (step == STEP_DONE && text_equal(*entry, after) &&
        !cache_publish(draft, *entry, built_files, build->error))
        step = STEP_BROKEN;
    remove_tree(draft);
    free(draft);
    free(*entry);
    *entry = after;
    return step;
}

static enum step find_or_make(const struct build *build, const char *version, char **folder)
{
    char *dialect = NULL;
    *folder = NULL;
    enum step step = build_dialect(build, version, &dialect);
    if (step == STEP_DONE)
        step = find_entry(build, dialect, folder);
    for (int attempt = 0; step == STEP_DONE && !cache_holds(*folder, built_files); attempt++) {
        if (attempt < MOST_ATTEMPTS) {
            step = fill_entry(build, dialect, folder);
        } else {
            strings_add_format(build->messages,
                               "%s: error: it keeps changing while it is compiled\n",
                               build->solution->sources.items[0]);
            step = STEP_REFUSED;
        }
    }
    free(dialect);
    if (step != STEP_DONE) {
        free(*folder);
        *folder = NULL;
    }
    return step;
}

/* A quick build that fails is made again in full, for the line and column of its error; unless it
 * was stopped for its time. */
enum step build_worker(const struct solution *solution, const char *version, enum target target,
                       char **folder, struct strings *messages, struct error *error)
{
    struct build full = {solution, target, WORKER_FLAGS, messages, error, NULL};
    if (!solution->builds_quickly)
        return find_or_make(&full, version, folder);
    struct strings texts = {0}, said = {0};
    struct build quick = {solution, target, WORKER_FLAGS, &said, error, &texts};
    double began = clock_seconds();
    enum step step = find_or_make(&quick, version, folder);
    if (step == STEP_REFUSED && clock_seconds() - began < TOOL_SECONDS)
        step = find_or_make(&full, version, folder);
    else
        strings_add_all(messages, &said);
    strings_free(&texts);
    strings_free(&said);
    return step;
}
