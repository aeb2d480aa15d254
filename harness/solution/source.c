#include "solution/source.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/files.h"
#include "base/parallel.h"
#include "base/places.h"
#include "base/process.h"
#include "solution/cache.h"
#include "solution/compile.h"
#include "solution/prepare.h"

enum {
    WARNINGS_SHOWN = 3
};

struct batch {
    struct workshop workshop;
    struct allocator **allocators;
    struct strings *messages; /* for each */
    size_t count;
};

/* -m32 among the user's flags asks for a build, which may have to be made another way. */
static void take_width(struct strings *words, enum target *target)
{
    struct strings rest = {0};
    for (size_t i = 0; i < words->count; i++) {
        const char *word = words->items[i];
        if (text_equal(word, "-m32"))
            *target = TARGET_32;
        else if (text_equal(word, "-mx32"))
            *target = TARGET_X32;
        else if (text_equal(word, "-m64"))
            *target = TARGET_64_LOW;
        else
            strings_add(&rest, word);
    }
    strings_free(words);
    *words = rest;
}

static bool is_readable(const char *path, struct error *error)
{
    struct stat status;
    if (stat(path, &status) != 0 || access(path, R_OK) != 0)
        return fail_errno(error, "%s", path);
    return S_ISREG(status.st_mode) || fail(error, "%s: not a plain file", path);
}

static const char *default_compiler(void)
{
    static const char *const names[] = {"cc", "gcc", "clang"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (has_program(names[i]))
            return names[i];
    return names[0];
}

static bool open_workshop(struct workshop *workshop, struct error *error)
{
    const struct allocator_options *options = workshop->options;
    for (size_t i = 0; i < options->source_count; i++)
        if (!is_readable(options->sources[i], error))
            return false;
    const char *cc = options->cc ? options->cc : getenv("CC"), *cflags = getenv("CFLAGS");
    workshop->compiler_was_chosen = cc && *cc;
    if (!compiler_open(&workshop->compiler, cc && *cc ? cc : default_compiler(), error))
        return false;
    words_split(&workshop->flags, cflags ? cflags : "");
    for (size_t i = 0; i < options->cflag_count; i++)
        words_split(&workshop->flags, options->cflags[i]);
    take_width(&workshop->compiler.command, &workshop->target);
    take_width(&workshop->flags, &workshop->target);
    if (options->target != TARGET_AUTO)
        workshop->target = options->target;
    if (!target_is_available(workshop->target))
        return fail(error, "this machine cannot build and run %s code: %s",
                    target_label(workshop->target),
                    target_is_available(TARGET_32)
                        ? "--build 32 takes the way that it can"
                        : "that needs x86-64, and heapmark built with the package gcc-multilib");
    if (workshop->target == TARGET_32)
        workshop->target = target_for_32_bits();
    return true;
}

static bool prepare_one(size_t index, void *context, struct error *error)
{
    struct batch *batch = context;
    return source_prepare(batch->allocators[index], &batch->workshop, &batch->messages[index],
                          error);
}

static const char *optimisation_of(const struct strings *flags)
{
    const char *level = NULL;
    for (size_t i = 0; i < flags->count; i++)
        if (text_starts_with(flags->items[i], "-O"))
            level = flags->items[i];
    return level;
}

char *source_description(const struct allocator *allocator)
{
    const struct solution *solution = allocator->solution;
    const char *chosen = optimisation_of(&solution->user_flags);
    const char *level = chosen ? chosen : optimisation_of(&solution->makefile.flags);
    char *compiler = strings_join(&solution->compiler, " ");
    char *text = text_format(
        "%s interface; %s%s%s; %s %s%s", family_name(solution->dialect.family), allocator->build,
        solution->why_build ? ", " : "", solution->why_build ? solution->why_build : "", compiler,
        level ? level : "-O2",
        !chosen && text_equal(level, "-O0") ? " like its Makefile (--cflags=-O2 is faster)" : "");
    free(compiler);
    return text;
}

/* The first few warnings, without the lines of code that the compiler quotes. */
static void add_warnings(const char *path, char *text, struct strings *notes)
{
    size_t count = 0;
    for (char *rest = text, *line; (line = strsep(&rest, "\n"));)
        if (strstr(line, ": warning: ") && ++count <= WARNINGS_SHOWN)
            strings_add(notes, line);
    if (count > WARNINGS_SHOWN)
        strings_add_format(notes, "%s has %zu more warnings", path, count - WARNINGS_SHOWN);
}

/* Warnings are for the author of one file: in a class they would bury the errors. */
static void add_messages(const struct batch *batch, struct strings *notes)
{
    for (size_t i = 0; i < batch->count; i++) {
        bool built = batch->allocators[i]->status == STATUS_OK;
        if (batch->messages[i].count == 0 || (built && batch->count > 1))
            continue;
        char *text = strings_join(&batch->messages[i], "");
        const char *path = batch->allocators[i]->path;
        if (built)
            add_warnings(path, text, notes);
        else
            strings_add_format(notes, "%s does not build:\n%s", path, text_trim(text));
        free(text);
    }
}

/* One line for all the files that were built alike. */
static void add_descriptions(const struct batch *batch, struct strings *notes)
{
    struct strings all = {0};
    for (size_t i = 0; i < batch->count; i++) {
        const struct allocator *allocator = batch->allocators[i];
        bool plain = allocator->status != STATUS_OK ||
                     (allocator->solution->dialect.family == FAMILY_NATIVE && !allocator->low_heap);
        char *text = plain ? text_copy("") : source_description(allocator);
        strings_add(&all, text);
        free(text);
    }
    for (size_t i = 0; i < all.count; i++) {
        size_t before = 0, alike = 0;
        for (size_t other = 0; other < all.count; other++)
            *(other < i ? &before : &alike) += text_equal(all.items[other], all.items[i]);
        if (before > 0 || !*all.items[i])
            continue;
        const char *name = batch->allocators[i]->name;
        if (alike == 1)
            strings_add_format(notes, "%s: %s", name, all.items[i]);
        else
            strings_add_format(notes, "%s and %zu more: %s", name, alike - 1, all.items[i]);
    }
    strings_free(&all);
}

bool sources_prepare(struct allocators *allocators, const struct allocator_options *options,
                     struct error *error)
{
    struct batch batch = {.workshop = {.options = options},
                          .allocators = allocate(allocators->count, sizeof *batch.allocators),
                          .messages = allocate(allocators->count, sizeof *batch.messages)};
    bool ok = true;
    for (size_t i = 0; ok && i < allocators->count; i++) {
        if (allocators->items[i].kind == ALLOCATOR_SOURCE) {
            batch.allocators[batch.count++] = &allocators->items[i];
            ok = is_readable(allocators->items[i].path, error);
        }
    }
    if (ok && batch.count > 0) {
        cache_prune();
        ok = open_workshop(&batch.workshop, error) &&
             parallel_for(batch.count, 0, prepare_one, &batch, error);
    }
    if (ok) {
        add_messages(&batch, &allocators->notes);
        if (!options->describes_builds_itself)
            add_descriptions(&batch, &allocators->notes);
    }
    for (size_t i = 0; i < batch.count; i++)
        strings_free(&batch.messages[i]);
    free(batch.messages);
    free(batch.allocators);
    compiler_free(&batch.workshop.compiler);
    strings_free(&batch.workshop.flags);
    return ok;
}

bool source_object_for_library(const struct allocator *allocator, const char *object,
                               struct error *error)
{
    char *scratch = place_scratch(error);
    if (!scratch)
        return false;
    struct solution aligned = *allocator->solution; /* borrows everything */
    aligned.alignment = 16;
    struct strings messages = {0};
    struct build build = {&aligned, TARGET_64, "-fPIC", &messages, error};
    enum step step = build_object(&build, scratch, object);
    if (step == STEP_REFUSED) {
        char *text = strings_join(&messages, "");
        error_set(error, "%s does not build as a library:\n%s", allocator->path, text_trim(text));
        free(text);
    }
    strings_free(&messages);
    remove_tree(scratch);
    free(scratch);
    return step == STEP_DONE;
}
