#include "lookup/lookup.h"

#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/places.h"
#include "lookup/builtin.h"
#include "lookup/library.h"
#include "lookup/peers.h"
#include "solution/language.h"
#include "solution/source.h"
#include "trace/workload.h"

static const char *const default_builtins[] = {"first-fit",         "best-fit", "seglist",
                                               "realloc-optimized", "tlsf",     "hybrid"};

static bool same_file(const char *a, const char *b)
{
    char *real_a = realpath(a, NULL), *real_b = realpath(b, NULL);
    bool same = real_a && real_b && text_equal(real_a, real_b);
    free(real_a);
    free(real_b);
    return same;
}

/* Links with other base names are kept as allocators of their own. */
static bool same_allocator(const char *a, const char *b)
{
    return text_equal(a, b) || (text_equal(path_base(a), path_base(b)) && same_file(a, b));
}

static void add_once(struct strings *names, const char *name)
{
    for (size_t i = 0; i < names->count; i++)
        if (same_allocator(names->items[i], name))
            return;
    strings_add(names, name);
}

static void add_group(struct strings *names, const char *group)
{
    struct strings builtins = {0};
    builtin_names(&builtins);
    for (size_t i = 0; !text_equal(group, "peers") && i < COUNT_OF(default_builtins); i++)
        if (strings_contain(&builtins, default_builtins[i]))
            add_once(names, default_builtins[i]);
    for (size_t i = 0; text_equal(group, "all") && i < builtins.count; i++)
        add_once(names, builtins.items[i]);
    for (size_t i = 0; i < peer_count; i++)
        add_once(names, peers[i].name);
    strings_free(&builtins);
}

void allocator_names(const struct strings *arguments, struct strings *names)
{
    for (size_t i = 0; i < arguments->count; i++) {
        const char *name = arguments->items[i];
        if (text_equal(name, "default") || text_equal(name, "all") || text_equal(name, "peers"))
            add_group(names, name);
        else
            add_once(names, name);
    }
}

bool names_library(const char *argument)
{
    return text_ends_with(argument, ".so") || strstr(path_base(argument), ".so.");
}

static bool prepare_drop_in(struct allocator *allocator, const char *name, struct error *error)
{
    char *file = text_format("%s.so", name), *path = place_lib(file);
    bool ok = library_prepare(allocator, path, error);
    free(path);
    free(file);
    return ok;
}

static bool refuse(const char *argument, struct error *error)
{
    if (is_folder(argument))
        return fail(error,
                    "%s is a folder: name the files in it, as in */mm.c, or if it holds "
                    "traces, give it as a workload",
                    argument);
    struct workloads workloads;
    if (!is_file(argument) && workloads_named(argument, &workloads, error)) {
        workloads_free(&workloads);
        return fail(error, "'%s' is a workload, and stands where an allocator should", argument);
    }
    return fail(error,
                "there is no allocator '%s': give a name from 'heapmark list', a .c file or a .so",
                argument);
}

static bool prepare(struct allocator *allocator, const char *argument, struct error *error)
{
    const struct peer *peer = peer_named(argument);
    if (peer) {
        char *path = peer_library(peer);
        bool ok = library_prepare(allocator, path, error);
        allocator->version = ok ? peer_version(path) : NULL;
        free(path);
        return ok;
    }
    if (is_builtin(argument))
        return builtin_prepare(allocator, argument, error);
    if (names_source(argument)) {
        allocator->kind = ALLOCATOR_SOURCE; /* these are built afterwards, all at once */
        allocator->path = text_copy(argument);
        return true;
    }
    if (names_library(argument))
        return library_prepare(allocator, argument, error);
    if (text_starts_with(argument, "lib") && is_builtin(argument + strlen("lib")))
        return prepare_drop_in(allocator, argument, error);
    return refuse(argument, error);
}

/* Leaves out, with a note, the peers that are not installed. */
static void keep_installed(const struct strings *names, struct strings *kept, struct strings *notes)
{
    for (size_t i = 0; i < names->count; i++) {
        const struct peer *peer = peer_named(names->items[i]);
        char *path = peer ? peer_library(peer) : NULL;
        if (peer && peer->library[0] && !path)
            strings_add_format(notes, "skipping %s: the package %s is not installed", peer->name,
                               peer->package);
        else
            strings_add(kept, names->items[i]);
        free(path);
    }
}

struct allocator allocator_begin(const char *name, const struct allocator_options *options)
{
    return (struct allocator){
        .name = text_copy(name),
        .alignment = options->alignment,
        .heap_limit = options->heap_limit ? options->heap_limit : DEFAULT_HEAP_LIMIT,
        .static_bytes = NAN,
    };
}

bool allocators_resolve(const struct strings *arguments, const struct allocator_options *options,
                        struct allocators *allocators, struct error *error)
{
    struct strings named = {0}, kept = {0}, names = {0};
    *allocators = (struct allocators){0};
    allocator_names(arguments, &named);
    keep_installed(&named, &kept, &allocators->notes);
    names_for_paths(&kept, &names);

    bool ok = kept.count > 0 || fail(error, "no allocator is left to run");
    allocators->items = allocate(kept.count, sizeof *allocators->items);
    for (size_t i = 0; ok && i < kept.count; i++) {
        struct allocator *allocator = &allocators->items[allocators->count++];
        *allocator = allocator_begin(names.items[i], options);
        ok = prepare(allocator, kept.items[i], error);
    }
    ok = ok && sources_prepare(allocators, options, error);
    strings_free(&named);
    strings_free(&kept);
    strings_free(&names);
    return ok;
}

bool allocators_of_glibc(struct allocators *allocators, struct error *error)
{
    struct strings names = {0};
    strings_add(&names, "glibc");
    bool ok = allocators_resolve(&names, &(struct allocator_options){0}, allocators, error);
    strings_free(&names);
    return ok;
}

char *allocator_label(const struct strings *arguments, const char *wanted)
{
    struct strings named = {0}, kept = {0}, notes = {0}, names = {0};
    allocator_names(arguments, &named);
    keep_installed(&named, &kept, &notes);
    names_for_paths(&kept, &names);
    char *label = strings_contain(&names, wanted) ? text_copy(wanted) : NULL;
    for (size_t i = 0; !label && i < kept.count; i++)
        if (same_allocator(kept.items[i], wanted))
            label = text_copy(names.items[i]);
    strings_free(&named);
    strings_free(&kept);
    strings_free(&notes);
    strings_free(&names);
    return label;
}

void allocators_free(struct allocators *allocators)
{
    for (size_t i = 0; i < allocators->count; i++) {
        struct allocator *allocator = &allocators->items[i];
        if (allocator->solution)
            solution_free(allocator->solution);
        free(allocator->solution);
        allocator_free(allocator);
    }
    free(allocators->items);
    strings_free(&allocators->notes);
    *allocators = (struct allocators){0};
}
