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
#include "solution/compiler_messages.h"
#include "solution/prepare.h"

enum {
    FILES_NAMED = 4
};

struct batch {
    struct build_settings settings;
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

static bool read_settings(struct build_settings *settings, struct error *error)
{
    const struct allocator_options *options = settings->options;
    for (size_t i = 0; i < options->source_count; i++)
        if (!is_readable(options->sources[i], error))
            return false;
    if (!adapters_read(&settings->adapters, options->adapter, error))
        return false;
    const char *cc = options->cc ? options->cc : getenv("CC"), *cflags = getenv("CFLAGS");
    settings->compiler_was_chosen = cc && *cc;
    if (!compiler_open(&settings->compiler, cc && *cc ? cc : default_compiler(), error))
        return false;
    words_split(&settings->flags, cflags ? cflags : "");
    for (size_t i = 0; i < options->cflag_count; i++)
        words_split(&settings->flags, options->cflags[i]);
    take_width(&settings->compiler.command, &settings->target);
    take_width(&settings->flags, &settings->target);
    if (options->target != TARGET_AUTO)
        settings->target = options->target;
    if (!target_is_available(settings->target))
        return fail(error, "this machine cannot build and run %s code: %s",
                    target_label(settings->target),
                    target_is_available(TARGET_32) ? "--build 32 takes the way that it can"
                                                   : "that " NEEDS_FOR_32_BITS);
    if (settings->target == TARGET_32)
        settings->target = target_for_32_bits();
    return true;
}

static bool prepare_one(size_t index, void *context, struct error *error)
{
    struct batch *batch = context;
    return source_prepare(batch->allocators[index], &batch->settings, &batch->messages[index],
                          error);
}

/* "; with list.c", or nothing. Copies of the built-ins have too many files to be worth naming. */
static char *other_sources_text(const struct solution *solution)
{
    struct strings names = {0};
    size_t count = solution->sources.count - (solution->adapter.path != NULL);
    for (size_t i = 1; solution->dialect.family != FAMILY_NATIVE && i < count; i++)
        strings_add(&names, path_base(solution->sources.items[i]));
    char *list = name_list(&names, FILES_NAMED);
    char *text = names.count > 0 ? text_format("; with %s", list) : text_copy("");
    free(list);
    strings_free(&names);
    return text;
}

static const char *optimisation_of(const struct strings *flags)
{
    const char *level = NULL;
    for (size_t i = 0; i < flags->count; i++)
        if (text_starts_with(flags->items[i], "-O"))
            level = flags->items[i];
    return level;
}

/* "classic interface", or "Duke interface, ff". */
static char *interface_text(const struct solution *solution)
{
    const struct adapter *adapter = &solution->adapter;
    return text_format("%s interface%s%s%s",
                       adapter->path ? adapter->name : family_name(solution->dialect.family),
                       adapter->variant ? ", " : "", adapter->variant ? adapter->variant : "",
                       adapter->region ? ", with the heap counted up to the highest payload" : "");
}

char *source_description(const struct allocator *allocator)
{
    const struct solution *solution = allocator->solution;
    const char *chosen = optimisation_of(&solution->user_flags);
    const char *level = chosen ? chosen : optimisation_of(&solution->makefile.flags);
    char *compiler = strings_join(&solution->compiler, " "), *others = other_sources_text(solution);
    char *interface = interface_text(solution);
    char *text = text_format(
        "%s; %s%s%s; %s %s%s%s", interface, allocator->build, solution->why_build ? ", " : "",
        solution->why_build ? solution->why_build : "", compiler, level ? level : "-O2",
        !chosen && text_equal(level, "-O0") ? " like its Makefile (--cflags=-O2 is faster)" : "",
        others);
    free(interface);
    free(others);
    free(compiler);
    return text;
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
            note_warnings(path, text, notes);
        else
            note_errors(path, text, notes);
        free(text);
    }
}

/* A handout's Makefile gives every file the same ones. */
static void add_assumption(const char *text, struct strings *notes)
{
    char *note = text_format("assumed: %s", text);
    strings_enter(notes, note);
    free(note);
}

static void add_assumptions(const struct batch *batch, struct strings *notes)
{
    for (size_t i = 0; i < batch->count; i++) {
        const struct solution *solution = batch->allocators[i]->solution;
        for (size_t at = 0; at < solution->makefile.assumptions.count; at++)
            add_assumption(solution->makefile.assumptions.items[at], notes);
        if (solution->adapter.assumes && !batch->settings.options->describes_builds_itself)
            add_assumption(solution->adapter.assumes, notes);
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

static bool prepare_batch(struct allocators *allocators, const struct allocator_options *options,
                          struct error *error)
{
    struct batch batch = {.settings = {.options = options},
                          .allocators = allocate(allocators->count, sizeof *batch.allocators),
                          .messages = allocate(allocators->count, sizeof *batch.messages)};
    bool ok = true;
    for (size_t i = 0; ok && i < allocators->count; i++) {
        struct allocator *allocator = &allocators->items[i];
        if (allocator->kind != ALLOCATOR_SOURCE)
            continue;
        if (is_readable(allocator->path, error)) {
            batch.allocators[batch.count++] = allocator;
        } else if ((ok = options->forgives_missing_files)) {
            allocator->status = STATUS_INVALID;
            allocator->detail = text_format("It cannot be read: %s", error->text);
        }
    }
    if (ok && batch.count > 0) {
        cache_prune();
        ok = read_settings(&batch.settings, error) &&
             parallel_for(batch.count, 0, prepare_one, &batch, error);
    }
    if (ok) {
        add_messages(&batch, &allocators->notes);
        add_assumptions(&batch, &allocators->notes);
        if (!options->describes_builds_itself)
            add_descriptions(&batch, &allocators->notes);
    }
    for (size_t i = 0; i < batch.count; i++)
        strings_free(&batch.messages[i]);
    free(batch.messages);
    free(batch.allocators);
    adapters_free(&batch.settings.adapters);
    compiler_free(&batch.settings.compiler);
    strings_free(&batch.settings.flags);
    return ok;
}

static void name_by_variant(struct allocator *allocator)
{
    const char *variant = allocator->solution->adapter.variant;
    char *name = text_format("%s-%s", allocator->name, variant ? variant : "other");
    free(allocator->name);
    allocator->name = name;
}

/* Builds another allocator of the file at `index`, and puts it just after. */
static bool insert_variant(struct allocators *allocators, size_t index,
                           struct allocator_options options, const char *adapter,
                           struct error *error)
{
    struct allocator *items = allocate(allocators->count + 1, sizeof *items);
    memcpy(items, allocators->items, allocators->count * sizeof *items);
    free(allocators->items);
    allocators->items = items;
    struct allocator *first = &allocators->items[index], *added = first + 1;
    memmove(added + 1, added, (allocators->count++ - index - 1) * sizeof *added);
    *added = (struct allocator){.name = text_copy(first->name),
                                .kind = ALLOCATOR_SOURCE,
                                .path = text_copy(first->path),
                                .static_bytes = NAN};
    options.adapter = adapter;
    struct allocators one = {.items = added, .count = 1};
    bool ok = prepare_batch(&one, &options, error);
    strings_free(&one.notes); /* the first has said the same */
    if (ok)
        name_by_variant(added);
    return ok;
}

bool sources_prepare(struct allocators *allocators, const struct allocator_options *options,
                     struct error *error)
{
    bool ok = prepare_batch(allocators, options, error);
    for (size_t i = 0; ok && i < allocators->count; i++) {
        const struct solution *solution = allocators->items[i].solution;
        if (!solution || solution->other_adapters.count == 0)
            continue;
        for (size_t at = 0; ok && at < solution->other_adapters.count; at++) {
            const char *path = solution->other_adapters.items[at], *base = path_base(path);
            if (options->takes_every_variant)
                ok = insert_variant(allocators, i, *options, path, error);
            else
                strings_add_format(&allocators->notes,
                                   "%s holds another allocator, which --adapter %.*s selects",
                                   allocators->items[i].path, (int)strcspn(base, "."), base);
        }
        if (options->takes_every_variant)
            name_by_variant(&allocators->items[i]);
    }
    return ok;
}

bool source_object_for_library(const struct allocator *allocator, const char *object,
                               struct error *error)
{
    if (allocator->solution->adapter.path)
        return fail(error, "the %s interface runs only on traces",
                    allocator->solution->adapter.name);
    char *scratch = place_scratch(error);
    if (!scratch)
        return false;
    struct solution aligned = *allocator->solution; /* borrows everything */
    aligned.alignment = 16;
    struct strings messages = {0};
    struct build build = {&aligned, TARGET_64, "-fPIC", &messages, error, NULL};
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
