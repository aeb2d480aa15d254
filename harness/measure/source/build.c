#include "measure/source/build.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <xxhash.h>

#include "base/files.h"
#include "base/places.h"
#include "measure/source/cache.h"

/* Addresses are fixed and low, so that a solution may keep that of a global in 4 bytes. */
#define WORKER_FLAGS "-fno-pie -fasynchronous-unwind-tables"

enum {
    MOST_ATTEMPTS = 3 /* at a file that is being edited as it is compiled */
};

static const char *const built_files[] = {BUILT_WORKER, BUILT_CODE, NULL};

struct build {
    const struct solution *solution;
    enum target target;
    const char *flags;
    struct strings *messages;
    struct error *error;
};

static void add_owned(struct strings *list, char *text)
{
    strings_add(list, text);
    free(text);
}

static enum step run(const struct build *build, struct strings *command)
{
    return tool_run(command, NULL, build->messages, build->error);
}

static struct strings compiler_for(const struct build *build, enum target target)
{
    struct strings command = {0};
    words_add(&command, &build->solution->compiler);
    if (target_flag(target))
        strings_add(&command, target_flag(target));
    return command;
}

/* The worker around x32 code is a plain 64-bit program. */
static enum target host_of(const struct build *build)
{
    return build->target == TARGET_X32 ? TARGET_64_LOW : build->target;
}

static struct strings source_command(const struct build *build, size_t index)
{
    const struct solution *solution = build->solution;
    struct strings command = compiler_for(build, build->target);
    solution_add_all_flags(solution, &command);
    words_split(&command, build->flags);
    strings_add(&command, "-fno-lto");
    if (build->target == TARGET_X32) /* both would reach into libc as if it were x32 too */
        words_split(&command, "-fno-stack-protector -U_FORTIFY_SOURCE -D__NO_CTYPE");
    if (index == 0 && solution->dialect.checker_is_static) {
        strings_add(&command, "-include");
        add_owned(&command, place_share("harness/worker/dialects/headers/checker_alias.h"));
    }
    strings_add(&command, solution->sources.items[index]);
    return command;
}

static struct strings dialect_command(const struct build *build)
{
    const struct dialect *dialect = &build->solution->dialect;
    struct strings command = compiler_for(build, host_of(build));
    words_split(&command, "-std=gnu11 -D_GNU_SOURCE -O2 -w " WORKER_FLAGS " -I");
    add_owned(&command, place_share("harness"));
    strings_add(&command, "-I");
    add_owned(&command, place_share("allocators"));
    dialect_add_macros(dialect, &command);
    if (build->target == TARGET_X32)
        strings_add(&command, "-DLAB_X32");
    bool native = dialect->family == FAMILY_NATIVE && build->target != TARGET_X32;
    add_owned(&command, place_share(native ? "harness/worker/dialects/native.c"
                                           : "harness/worker/dialects/course.c"));
    return command;
}

/* All else becomes local, so a solution may use any name that the worker or libc has. */
static void add_exports(const struct build *build, struct strings *command)
{
    const struct dialect *dialect = &build->solution->dialect;
    struct strings names = {0};
    words_split(&names, "mm_init mm_malloc mm_free mm_realloc mm_calloc");
    if (build->target != TARGET_X32) /* whose sizes and structures the worker would misread */
        words_split(&names, "mm_memalign mm_usable_size mm_bytes_in_use mm_heap_verify "
                            "mm_heap_walk mm_heap_lists");
    if (dialect->checker)
        strings_add(&names, dialect->checker_is_static ? CHECKER_ALIAS : dialect->checker);
    for (size_t i = 0; i < names.count; i++)
        strings_add_format(command, "--keep-global-symbol=%s", names.items[i]);
    strings_free(&names);
}

static enum step seal(const struct build *build, const char *merged, const char *object)
{
    struct strings command = {0};
    strings_add(&command, "objcopy");
    add_exports(build, &command);
    if (build->target == TARGET_X32) {
        words_split(&command, "-O elf64-x86-64 --redefine-syms");
        add_owned(&command, place_share("harness/worker/runtime/x32_names.txt"));
    }
    strings_add(&command, merged);
    strings_add(&command, object);
    enum step step = run(build, &command);
    if (step == STEP_BROKEN)
        error_prefix(build->error, "a .c file needs the package binutils: ");
    return step;
}

static enum step compile(const struct build *build, const char *scratch, const char *object)
{
    struct strings merge = compiler_for(build, build->target);
    char *merged = text_format("%s/merged.o", scratch);
    words_split(&merge, "-r -nostdlib -Wl,-d,--build-id=none -o");
    strings_add(&merge, merged);
    enum step step = STEP_DONE;
    for (size_t i = 0; step == STEP_DONE && i < build->solution->sources.count; i++) {
        struct strings command = source_command(build, i);
        strings_add_format(&merge, "%s/%zu.o", scratch, i);
        words_split(&command, "-c -o");
        strings_add(&command, merge.items[merge.count - 1]);
        step = run(build, &command);
    }
    if (step == STEP_DONE)
        step = run(build, &merge);
    if (step == STEP_DONE)
        step = seal(build, merged, object);
    strings_free(&merge);
    free(merged);
    return step;
}

enum step build_object(const struct solution *solution, enum target target, const char *flags,
                       const char *scratch, const char *object, struct strings *messages,
                       struct error *error)
{
    return compile(&(struct build){solution, target, flags, messages, error}, scratch, object);
}

static void add_runtime(const struct build *build, struct strings *files)
{
    add_owned(files, place_lib(build->target == TARGET_M32 ? "runtime/replay32.o" : "replay.o"));
    if (build->target == TARGET_X32)
        add_owned(files, place_lib("runtime/x32.o"));
}

static enum step link_worker(const struct build *build, const char *draft, const char *object)
{
    struct strings command = dialect_command(build);
    words_split(&command, "-c -o");
    strings_add_format(&command, "%s/dialect.o", draft);
    enum step step = run(build, &command);
    if (step != STEP_DONE)
        return step;
    command = compiler_for(build, host_of(build));
    words_split(&command, "-no-pie -Wl,-z,now -o");
    strings_add_format(&command, "%s/" BUILT_WORKER, draft);
    add_runtime(build, &command);
    strings_add_format(&command, "%s/dialect.o", draft);
    strings_add(&command, object);
    if (build->target == TARGET_X32)
        strings_add(&command, "-Wl,--wrap=main");
    words_add(&command, &build->solution->user_flags); /* for -l, -fsanitize and their like */
    words_split(&command, "-w -pthread -Wl,--as-needed -lm");
    return run(build, &command);
}

static void remove_objects(const char *folder)
{
    struct strings names = {0};
    struct error ignored;
    list_folder(folder, &names, &ignored);
    for (size_t i = 0; i < names.count; i++) {
        char *path = text_format("%s/%s", folder, names.items[i]);
        if (text_ends_with(path, ".o") && !text_equal(names.items[i], BUILT_CODE))
            unlink(path);
        free(path);
    }
    strings_free(&names);
}

static enum step make_draft(const struct build *build, const char *draft)
{
    char *object = text_format("%s/solution.o", draft);
    enum step step = compile(build, draft, object);
    if (step == STEP_DONE)
        step = link_worker(build, draft, object);
    if (step == STEP_DONE) {
        struct strings command = {0};
        words_split(&command, "objcopy --strip-debug");
        strings_add(&command, object);
        strings_add_format(&command, "%s/" BUILT_CODE, draft);
        step = run(build, &command);
    }
    remove_objects(draft);
    free(object);
    return step;
}

static void mix(XXH3_state_t *state, const char *text)
{
    XXH3_128bits_update(state, text, strlen(text) + 1);
}

/* What the preprocessor makes of a file stands for it and for every header that it includes. */
static enum step mix_preprocessed(const struct build *build, XXH3_state_t *state,
                                  struct strings command)
{
    for (size_t i = 0; i < command.count; i++)
        mix(state, command.items[i]);
    words_split(&command, "-E -w -U__TIME__ -D__TIME__=__DATE__"); /* or no key would last */
    char *text;
    enum step step = tool_run(&command, &text, build->messages, build->error);
    if (step == STEP_DONE) {
        mix(state, text);
        free(text);
    }
    return step;
}

static enum step mix_runtime(const struct build *build, XXH3_state_t *state)
{
    struct strings files = {0};
    add_runtime(build, &files);
    add_owned(&files, text_copy("/proc/self/exe")); /* which holds the steps of a build */
    bool ok = true;
    for (size_t i = 0; ok && i < files.count; i++) {
        size_t size;
        char *bytes = read_file(files.items[i], &size, build->error);
        if ((ok = bytes != NULL))
            XXH3_128bits_update(state, bytes, size);
        free(bytes);
    }
    strings_free(&files);
    return ok ? STEP_DONE : STEP_BROKEN;
}

static enum step find_entry(const struct build *build, const char *version, char **entry)
{
    XXH3_state_t *state = must(XXH3_createState());
    XXH3_128bits_reset(state);
    char *here = getcwd(NULL, 0); /* debugging information names it */
    mix(state, here ? here : "");
    mix(state, version);
    free(here);
    enum step step = mix_runtime(build, state);
    for (size_t i = 0; step == STEP_DONE && i < build->solution->sources.count; i++)
        step = mix_preprocessed(build, state, source_command(build, i));
    if (step == STEP_DONE)
        step = mix_preprocessed(build, state, dialect_command(build));
    XXH128_hash_t hash = XXH3_128bits_digest(state);
    XXH3_freeState(state);
    char *key = text_format("%016" PRIx64 "%08" PRIx32, hash.high64, (uint32_t)hash.low64);
    if (step == STEP_DONE && !(*entry = cache_entry(key, build->error)))
        step = STEP_BROKEN;
    free(key);
    return step;
}

/* Leaves *entry as the key of the sources as they are afterwards. If they were edited meanwhile,
 * nothing is kept, since we cannot tell which text was compiled. */
static enum step fill_entry(const struct build *build, const char *version, char **entry)
{
    char *draft = cache_draft(*entry, build->error), *after = NULL;
    if (!draft)
        return STEP_BROKEN;
    enum step step = make_draft(build, draft);
    if (step == STEP_DONE)
        step = find_entry(build, version, &after);
    if (step == STEP_DONE && text_equal(*entry, after) &&
        !cache_publish(draft, *entry, built_files, build->error))
        step = STEP_BROKEN;
    remove_tree(draft);
    free(draft);
    free(*entry);
    *entry = after;
    return step;
}

enum step build_worker(const struct solution *solution, const char *version, enum target target,
                       char **folder, struct strings *messages, struct error *error)
{
    struct build build = {solution, target, WORKER_FLAGS, messages, error};
    *folder = NULL;
    enum step step = find_entry(&build, version, folder);
    for (int attempt = 0; step == STEP_DONE && !cache_holds(*folder, built_files); attempt++) {
        if (attempt < MOST_ATTEMPTS) {
            step = fill_entry(&build, version, folder);
        } else {
            strings_add_format(messages, "%s: error: it keeps changing while it is compiled\n",
                               solution->sources.items[0]);
            step = STEP_REFUSED;
        }
    }
    if (step != STEP_DONE) {
        free(*folder);
        *folder = NULL;
    }
    return step;
}
