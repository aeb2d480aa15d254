#include "solution/prepare.h"

#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/object_file.h"
#include "solution/build.h"
#include "solution/compiler_messages.h"
#include "solution/inspect.h"
#include "solution/probe.h"
#include "worker/lab/heap.h"

/* Globals lie below a low heap, beside an x32 worker's stack and malloc. */
#define MOST_LOW_GLOBALS (100 << 20)

/* One try at a file, with one compiler. */
struct attempt {
    struct allocator *allocator;
    const struct build_settings *settings;
    const struct compiler *compiler;
    struct strings *messages;
    struct error *error;
};

static void replace(char **text, char *new_text)
{
    free(*text);
    *text = new_text;
}

static uint64_t heap_limit_of(const struct attempt *attempt)
{
    const struct solution *solution = attempt->allocator->solution;
    if (attempt->settings->options->heap_limit)
        return attempt->settings->options->heap_limit;
    /* USTC's MAX_HEAP is only the step by which its heap grows. */
    if (!isnan(solution->course.max_heap) && solution->dialect.family != FAMILY_USTC)
        return (uint64_t)solution->course.max_heap;
    return DEFAULT_HEAP_LIMIT;
}

static bool describe(const struct attempt *attempt, enum target target, const char *folder)
{
    struct allocator *allocator = attempt->allocator;
    allocator->low_heap = target != TARGET_64;
    allocator->heap_limit = heap_limit_of(attempt);
    if (allocator->low_heap && allocator->heap_limit > LOW_HEAP_LIMIT)
        allocator->heap_limit = LOW_HEAP_LIMIT;
    replace(&allocator->worker, text_format("%s/" BUILT_WORKER, folder));
    replace(&allocator->build, text_copy(target_label(target)));
    replace(&allocator->compiler, text_copy(attempt->compiler->version));
    struct strings flags = {0};
    if (target_flag(target))
        strings_add(&flags, target_flag(target));
    solution_add_flags(allocator->solution, &flags);
    replace(&allocator->flags, strings_join(&flags, " "));
    strings_free(&flags);
    char *code = text_format("%s/" BUILT_CODE, folder);
    replace(&allocator->hash, file_hash(code, attempt->error));
    bool ok =
        allocator->hash && object_static_bytes(code, &allocator->static_bytes, attempt->error);
    free(code);
    return ok;
}

static enum step build_as(const struct attempt *attempt, enum target target, const char *why)
{
    struct solution *solution = attempt->allocator->solution;
    if (target == TARGET_X32 && solution->dialect.needs_reset) {
        strings_add_format(attempt->messages,
                           "%s: error: the %s interface has no x32 build; try --build 64-low\n",
                           attempt->allocator->path, solution->adapter.name);
        return STEP_REFUSED;
    }
    char *folder;
    enum step step = build_worker(solution, attempt->compiler->version, target, &folder,
                                  attempt->messages, attempt->error);
    if (step == STEP_DONE && !describe(attempt, target, folder))
        step = STEP_BROKEN;
    if (step == STEP_DONE && target != TARGET_64 &&
        attempt->allocator->static_bytes > MOST_LOW_GLOBALS) {
        strings_add_format(attempt->messages,
                           "%s: error: its globals are too large for a low heap; try --build 64\n",
                           attempt->allocator->path);
        step = STEP_REFUSED;
    }
    solution->why_build = why;
    free(folder);
    return step;
}

static enum step build_and_probe(struct attempt attempt, struct strings *messages,
                                 enum target target, enum probe_result *result)
{
    attempt.messages = messages;
    *result = PROBE_FAILS;
    enum step step = build_as(&attempt, target, NULL);
    if (step == STEP_DONE && !probe_allocator(attempt.allocator, result, attempt.error))
        return STEP_BROKEN;
    return step;
}

/* Builds as `first`. If that fails the probe and `second` does better, *better says how well; else
 * it is PROBE_FAILS. */
static enum step build_both(const struct attempt *attempt, enum target first, enum target second,
                            enum probe_result *better)
{
    enum probe_result as_first, as_second;
    *better = PROBE_FAILS;
    enum step step = build_and_probe(*attempt, attempt->messages, first, &as_first);
    if (step == STEP_BROKEN || as_first == PROBE_PASSES)
        return step;
    struct strings ignored = {0};
    enum step other = build_and_probe(*attempt, &ignored, second, &as_second);
    strings_free(&ignored);
    if (as_second > as_first)
        *better = as_second;
    return other == STEP_BROKEN ? other : step == STEP_DONE ? build_as(attempt, first, NULL) : step;
}

/* Nothing says that this classic solution is for 32 bits, but many are. One with a Makefile is
 * more likely a 64-bit solution with a bug, so it takes a clean pass to change our mind. */
static enum step build_what_works(const struct attempt *attempt, enum target wide)
{
    bool has_makefile = attempt->allocator->solution->makefile.flags.count > 0;
    enum probe_result better;
    enum step step = build_both(attempt, wide, target_for_32_bits(), &better);
    if (step == STEP_BROKEN || better < (has_makefile ? PROBE_PASSES : PROBE_FAILS_REALLOC))
        return step;
    strings_free(attempt->messages);
    return build_as(attempt, target_for_32_bits(), "as it fails with 64 bits");
}

static enum step build_as_makefile_asks(const struct attempt *attempt, enum target wide)
{
    enum probe_result better;
    enum step step = build_both(attempt, target_for_32_bits(), wide, &better);
    attempt->allocator->solution->why_build =
        better == PROBE_PASSES ? "as its Makefile asks, though it seems to need --build 64-low"
                               : "as its Makefile asks";
    return step;
}

/* Code that may be for 32 bits, where there is no such build. Its author must not take a failure
 * for a bug of their own, nor a figure for the course's. */
static enum step build_without_32_bits(const struct attempt *attempt, enum target wide)
{
    struct solution *solution = attempt->allocator->solution;
    enum probe_result result;
    enum step step = build_and_probe(*attempt, attempt->messages, wide, &result);
    solution->may_need_32_bits = result != PROBE_PASSES;
    if (solution->makefile.bits == 32)
        solution->why_build =
            result == PROBE_PASSES
                ? "so its figures may differ from those with its Makefile's -m32, "
                  "which " NEEDS_FOR_32_BITS
                : "and it may fail only for lack of its Makefile's -m32, which " NEEDS_FOR_32_BITS;
    else if (result != PROBE_PASSES)
        solution->why_build =
            "and if it assumes 4-byte pointers it fails without -m32, which " NEEDS_FOR_32_BITS;
    return step;
}

static enum step choose_and_build(const struct attempt *attempt)
{
    const struct build_settings *settings = attempt->settings;
    const struct solution *solution = attempt->allocator->solution;
    if (settings->target != TARGET_AUTO)
        return build_as(attempt, settings->target, NULL);
    bool low = (family_has_low_heap(solution->dialect.family) || solution->adapter.low_heap) &&
               settings->options->heap_limit <= LOW_HEAP_LIMIT;
    enum target wide = low ? TARGET_64_LOW : TARGET_64;
    if (solution->makefile.bits == 32 && target_is_available(TARGET_32))
        return build_as_makefile_asks(attempt, wide);
    if (solution->makefile.bits == 32)
        return build_without_32_bits(attempt, TARGET_64_LOW);
    if (solution->dialect.family == FAMILY_CLASSIC && solution->makefile.bits == 0)
        return target_is_available(TARGET_32) ? build_what_works(attempt, wide)
                                              : build_without_32_bits(attempt, wide);
    return build_as(attempt, wide, NULL);
}

static enum step try_compiler(const struct attempt *attempt)
{
    const struct allocator_options *options = attempt->settings->options;
    struct solution *solution = attempt->allocator->solution;
    solution_reset(solution);
    strings_take(&solution->sources, path_as_argument(attempt->allocator->path));
    for (size_t i = 0; i < options->source_count; i++)
        strings_take(&solution->sources, path_as_argument(options->sources[i]));

    strings_add_all(&solution->compiler, &attempt->compiler->command);
    compiler_add_old_code_flags(attempt->compiler, &solution->old_code_flags);
    strings_add_all(&solution->user_flags, &attempt->settings->flags);
    solution->alignment = options->alignment;
    enum target asked = attempt->settings->target;
    bool narrow = asked == TARGET_AUTO ? solution->makefile.bits == 32 : target_is_32_bit(asked);
    solution->word_size = narrow ? 4 : sizeof(void *);
    enum step step =
        solution_inspect(solution, &attempt->settings->adapters, attempt->messages, attempt->error);
    attempt->allocator->alignment = solution->alignment;
    attempt->allocator->heap_limit = heap_limit_of(attempt);
    return step == STEP_DONE && !solution->unsupported ? choose_and_build(attempt) : step;
}

/* STEP_REFUSED if clang is not there. Its messages are kept only if it succeeds. */
static enum step try_clang(struct attempt attempt)
{
    struct compiler clang;
    struct error ignored;
    if (attempt.settings->compiler_was_chosen || attempt.compiler->is_clang ||
        !compiler_open(&clang, "clang", &ignored))
        return STEP_REFUSED;
    struct strings *kept = attempt.messages, messages = {0};
    attempt.compiler = &clang;
    attempt.messages = &messages;
    enum step step = try_compiler(&attempt);
    if (step == STEP_DONE) {
        strings_free(kept);
        strings_add_all(kept, &messages);
    }
    strings_free(&messages);
    compiler_free(&clang);
    return step;
}

static bool is_utf16(const char *path)
{
    struct error ignored;
    char *text = read_file(path, NULL, &ignored);
    bool is = text && (text_starts_with(text, "\xff\xfe") || text_starts_with(text, "\xfe\xff"));
    free(text);
    return is;
}

static void refuse(struct allocator *allocator, struct strings *messages)
{
    char *line = first_error(messages);
    const char *missing = allocator->solution->missing;
    allocator->status = STATUS_INVALID;
    if (is_utf16(allocator->path)) {
        allocator->detail =
            text_copy("It is in UTF-16, which no compiler reads: save it as UTF-8.");
        strings_free(messages);
    } else if (missing && strstr(line, "undefined reference")) {
        allocator->detail = text_format("It defines no %s. For other names, see --adapter; a "
                                        "library that replaces malloc is given as a .so.",
                                        missing);
        strings_free(messages);
    } else {
        allocator->detail = text_format("It does not build: %s", line);
    }
    free(line);
}

bool source_prepare(struct allocator *allocator, const struct build_settings *settings,
                    struct strings *messages, struct error *error)
{
    struct attempt attempt = {allocator, settings, &settings->compiler, messages, error};
    struct solution *solution = allocator->solution = allocate(1, sizeof *solution);
    *solution = solution_at(allocator->path, settings->options);
    /* Some solutions size arrays with const variables, which only clang accepts. */
    bool clang_first = solution->makefile.wants_clang;
    enum step step = clang_first ? try_clang(attempt) : STEP_REFUSED;
    if (step == STEP_REFUSED)
        step = try_compiler(&attempt);
    if (step == STEP_REFUSED && !clang_first)
        step = try_clang(attempt);
    if (step == STEP_REFUSED) {
        refuse(allocator, messages);
    } else if (step == STEP_DONE && solution->unsupported) {
        allocator->status = STATUS_UNSUPPORTED;
        allocator->detail = text_copy(solution->unsupported);
    }
    return step != STEP_BROKEN;
}
