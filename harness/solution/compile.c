#include "solution/compile.h"

#include <stdlib.h>
#include <string.h>

#include "base/outfile.h"
#include "base/places.h"
#include "solution/language.h"
#include "solution/memlib.h"

enum step build_run(const struct build *build, struct strings *command)
{
    return tool_run(command, NULL, build->messages, build->error);
}

struct strings build_compiler(const struct build *build, enum target target)
{
    struct strings command = {0};
    strings_add_all(&command, &build->solution->compiler);
    if (target_flag(target))
        strings_add(&command, target_flag(target));
    if (target_is_32_bit(target)) /* as KERNEL_HEADERS in worker.mk */
        strings_add(&command, "-idirafter/usr/include/x86_64-linux-gnu");
    return command;
}

struct strings build_source_command(const struct build *build, size_t index)
{
    const struct solution *solution = build->solution;
    struct strings command = build_compiler(build, build->target);
    solution_add_all_flags(solution, solution->sources.items[index], &command);
    words_split(&command, build->flags);
    strings_add(&command, "-fno-lto");
    if (build->preprocessed)
        strings_add(&command, "-g0");
    if (build->target == TARGET_X32) { /* each would reach into libc as if that were x32 too */
        words_split(&command, "-fno-stack-protector -U_FORTIFY_SOURCE -D__NO_CTYPE -isystem");
        strings_take(&command, place_share("harness/worker/dialects/headers/x32"));
    }
    if (index == 0 && solution->dialect.checker_is_static) {
        strings_add(&command, "-include");
        strings_take(&command, place_share("harness/worker/dialects/headers/checker_alias.h"));
    }
    if (index > 0 && index == solution->memlib) {
        strings_add(&command, "-include");
        strings_take(&command, place_share("harness/worker/dialects/headers/weak_memlib.h"));
    }
    if (solution->adapter.path && index + 1 == solution->sources.count) {
        words_split(&command, "-std=gnu11 -D_GNU_SOURCE -O2 -iquote"); /* its calls become jumps */
        strings_take(&command, place_share("harness/worker/adapters"));
        strings_add_format(&command, "-iquote%s", solution->folder);
    }
    strings_add(&command, solution->sources.items[index]);
    return command;
}

/* All else becomes local, so a solution may use any name that the worker or libc has. */
static struct strings exports_of(const struct build *build)
{
    const struct dialect *dialect = &build->solution->dialect;
    struct strings names = {0};
    words_split(&names, "mm_init mm_malloc mm_free mm_realloc mm_calloc");
    if (build->target != TARGET_X32) /* whose sizes and structures the worker would misread */
        words_split(&names, "mm_memalign mm_usable_size mm_bytes_in_use mm_heap_verify "
                            "mm_heap_walk mm_heap_lists");
    if (dialect->checker)
        strings_add(&names, dialect->checker_is_static ? CHECKER_ALIAS : dialect->checker);
    if (build->solution->memlib) /* these are weak, and give way to the worker's */
        words_split(&names, MEMLIB_FUNCTIONS);
    return names;
}

/* C++ with no extern "C" mangles the names that it shares with the worker. */
static enum step add_plain_names(const struct build *build, const char *merged,
                                 const struct strings *exports, struct strings *objcopy)
{
    struct strings command = {0}, renamed = {0};
    char *symbols = NULL;
    words_split(&command, "nm --extern-only --portability");
    strings_add(&command, merged);
    enum step step = tool_run(&command, &symbols, build->messages, build->error);
    for (char *rest = symbols, *line; (line = strsep(&rest, "\n"));) {
        line[strcspn(line, " ")] = '\0';
        char *name = cxx_plain_name(line);
        if (name && !strings_contain(&renamed, name) &&
            (strings_contain(exports, name) || is_one_of(name, MEMLIB_FUNCTIONS))) {
            strings_add(&renamed, name);
            strings_add_format(objcopy, "--redefine-sym=%s=%s", line, name);
        }
        free(name);
    }
    strings_free(&renamed);
    free(symbols);
    return step;
}

static enum step seal(const struct build *build, const char *merged, const char *object)
{
    struct strings command = {0}, exports = exports_of(build);
    strings_add(&command, "objcopy");
    for (size_t i = 0; i < exports.count; i++)
        strings_add_format(&command, "--keep-global-symbol=%s", exports.items[i]);
    enum step step = solution_has_cxx(build->solution)
                         ? add_plain_names(build, merged, &exports, &command)
                         : STEP_DONE;
    strings_free(&exports);
    if (build->solution->adapter.path) {
        strings_add(&command, "--redefine-syms");
        strings_take(&command, place_share("harness/worker/adapters/names.txt"));
    }
    if (build->target == TARGET_X32) {
        words_split(&command, "-O elf64-x86-64 --redefine-syms");
        strings_take(&command, place_share("harness/worker/runtime/x32_names.txt"));
    }
    strings_add(&command, merged);
    strings_add(&command, object);
    if (step == STEP_DONE)
        step = build_run(build, &command);
    strings_free(&command);
    if (step == STEP_BROKEN)
        error_prefix(build->error, "a .c file needs the package binutils: ");
    return step;
}

/* Puts a file with its preprocessed text in the place of the source, which ends the command. */
static enum step use_preprocessed(const struct build *build, size_t index, const char *scratch,
                                  struct strings *command)
{
    char **source = &command->items[command->count - 1];
    char *path = text_format("%s/%zu.%s", scratch, index, is_cxx(*source) ? "ii" : "i");
    free(*source);
    *source = path;
    const char *text = build->preprocessed->items[index];
    return write_file(path, text, strlen(text), build->error) ? STEP_DONE : STEP_BROKEN;
}

static enum step compile_source(const struct build *build, size_t index, const char *scratch,
                                const char *object)
{
    struct strings command = build_source_command(build, index);
    enum step step =
        build->preprocessed ? use_preprocessed(build, index, scratch, &command) : STEP_DONE;
    words_split(&command, "-c -o");
    strings_add(&command, object);
    if (step == STEP_DONE)
        step = build_run(build, &command);
    strings_free(&command);
    return step;
}

enum step build_object(const struct build *build, const char *scratch, const char *object)
{
    struct strings merge = build_compiler(build, build->target);
    char *merged = text_format("%s/merged.o", scratch);
    words_split(&merge, "-r -nostdlib -Wl,-d,--build-id=none -o");
    strings_add(&merge, merged);
    if (build->solution->dialect.needs_reset) {
        words_split(&merge, "-Wl,--force-group-allocation -T");
        strings_take(&merge, place_share("harness/worker/adapters/state.ld"));
    }
    enum step step = STEP_DONE;
    for (size_t i = 0; step == STEP_DONE && i < build->solution->sources.count; i++) {
        strings_add_format(&merge, "%s/%zu.o", scratch, i);
        step = compile_source(build, i, scratch, merge.items[merge.count - 1]);
    }
    if (step == STEP_DONE)
        step = build_run(build, &merge);
    if (step == STEP_DONE)
        step = seal(build, merged, object);
    strings_free(&merge);
    free(merged);
    return step;
}
