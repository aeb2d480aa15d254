#include "lookup/lookup.h"

#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/places.h"
#include "lookup/builtin.h"
#include "lookup/library.h"
#include "lookup/peer_settings.h"
#include "lookup/peers.h"
#include "measure/settings.h"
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
static bool same_allocator(const char *first, const char *second)
{
    struct strings of_a = {0}, of_b = {0};
    const char *a = settings_split(first, &of_a), *b = settings_split(second, &of_b);
    bool same = of_a.count == of_b.count &&
                (text_equal(a, b) || (text_equal(path_base(a), path_base(b)) && same_file(a, b)));
    for (size_t i = 0; same && i < of_a.count; i++)
        same = strings_contain(&of_b, of_a.items[i]);
    strings_free(&of_a);
    strings_free(&of_b);
    return same;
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

static void add_members(struct strings *members, const char *name)
{
    if (text_equal(name, "default") || text_equal(name, "all") || text_equal(name, "peers"))
        add_group(members, name);
    else if (text_equal(name, "tuned"))
        tuned_peers(members);
    else
        strings_add(members, name);
}

static void add_names(const struct strings *arguments, bool keeps_links, struct strings *names)
{
    for (size_t i = 0; i < arguments->count; i++) {
        struct strings settings = {0}, members = {0};
        add_members(&members, settings_split(arguments->items[i], &settings));
        for (size_t k = 0; k < members.count; k++) {
            char *name = settings_before(&settings, members.items[k]);
            if (keeps_links)
                strings_enter(names, name);
            else
                add_once(names, name);
            free(name);
        }
        strings_free(&members);
        strings_free(&settings);
    }
}

void allocator_names(const struct strings *arguments, struct strings *names)
{
    add_names(arguments, false, names);
}

/* What results call them: the settings, and then as much of the path as tells the files apart. */
static void labels_of(const struct strings *named, bool keeps_links, struct strings *labels)
{
    struct strings paths = {0}, names = {0};
    for (size_t i = 0; i < named->count; i++) {
        const char *path = settings_split(named->items[i], NULL);
        if (keeps_links)
            strings_enter(&paths, path);
        else
            add_once(&paths, path);
    }
    names_for_paths(&paths, &names);
    for (size_t i = 0; i < named->count; i++) {
        struct strings settings = {0};
        const char *path = settings_split(named->items[i], &settings);
        size_t place = 0;
        while (!(keeps_links ? text_equal : same_allocator)(paths.items[place], path))
            place++;
        strings_take(labels, settings_before(&settings, names.items[place]));
        strings_free(&settings);
    }
    strings_free(&paths);
    strings_free(&names);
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
    if (setting_is_for_malloc(argument))
        return fail(error, "a setting needs an allocator after it, all in quotes: '%s glibc'",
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

static bool prepare_with_settings(struct allocator *allocator, const char *argument,
                                  struct strings *notes, struct error *error)
{
    const char *name = settings_split(argument, &allocator->settings);
    for (size_t i = 0; i < allocator->settings.count; i++)
        if (text_starts_with(allocator->settings.items[i], "LD_PRELOAD="))
            return fail(error, "%s: LD_PRELOAD is heapmark's to set; name the library itself",
                        argument);
    if (!prepare(allocator, name, error))
        return false;
    const char *stem = text_starts_with(name, "lib") ? name + strlen("lib") : name;
    for (size_t i = 0; is_builtin(stem) && i < allocator->settings.count; i++)
        if (setting_is_for_malloc(allocator->settings.items[i]))
            strings_add_format(notes, "%s has no settings, so it ignores %s", name,
                               allocator->settings.items[i]);
    return allocator->kind != ALLOCATOR_SYSTEM ||
           library_check_settings(allocator, peer_named(name), notes, error);
}

/* Leaves out, with a note, the peers that are not installed. */
static void keep_installed(const struct strings *names, struct strings *kept, struct strings *notes)
{
    for (size_t i = 0; i < names->count; i++) {
        const struct peer *peer = peer_named(settings_split(names->items[i], NULL));
        char *path = peer ? peer_library(peer) : NULL;
        if (peer && peer->library[0] && !path)
            strings_add_format(notes, "skipping %s: the package %s is not installed",
                               names->items[i], peer->package);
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
    add_names(arguments, options->keeps_links, &named);
    keep_installed(&named, &kept, &allocators->notes);
    labels_of(&kept, options->keeps_links, &names);

    bool ok = kept.count > 0 || fail(error, "no allocator is left to run");
    allocators->items = allocate(kept.count, sizeof *allocators->items);
    for (size_t i = 0; ok && i < kept.count; i++) {
        struct allocator *allocator = &allocators->items[allocators->count++];
        *allocator = allocator_begin(names.items[i], options);
        ok = prepare_with_settings(allocator, kept.items[i], &allocators->notes, error);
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
    labels_of(&kept, false, &names);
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
