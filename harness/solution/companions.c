#include "solution/companions.h"

#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/places.h"

struct search {
    struct solution *solution;
    struct strings defined, wanted;
    struct strings folders;
    struct strings seen; /* files that were tried, or are included as text */
};

static bool is_memlib(const char *name)
{
    static const char *const prefixes[] = {"mem_",        "mm_sbrk",     "mm_heap_lo", "mm_heap_hi",
                                           "mm_heapsize", "mm_pagesize", "mm_memcpy",  "mm_memset"};
    for (size_t i = 0; i < COUNT_OF(prefixes); i++)
        if (text_starts_with(name, prefixes[i]))
            return true;
    return false;
}

/* Whether the file is part of the code that the textbook allocators share. */
static bool is_shared_code(const char *path)
{
    char *shared = place_share("allocators/shared/"), *earlier = place_share("allocators/common/");
    bool found = text_starts_with(path, shared) || text_starts_with(path, earlier);
    free(shared);
    free(earlier);
    return found;
}

/* Returns whether the file includes a header besides the lab's own. */
static bool take_files(struct search *search, const struct strings *files)
{
    bool has_own_header = false;
    for (size_t i = 0; i < files->count; i++) {
        const char *base = path_base(files->items[i]);
        char *folder = path_folder(files->items[i]);
        strings_enter(&search->seen, base);
        if (i == 0 || !(text_equal(base, "mm.h") || text_equal(base, "memlib.h") ||
                        is_shared_code(files->items[i]))) {
            strings_enter(&search->folders, folder);
            has_own_header |= i > 0;
        }
        free(folder);
    }
    return has_own_header;
}

static void take(struct search *search, const struct outline *outline)
{
    for (size_t i = 0; i < outline->function_count; i++) {
        const struct function *function = &outline->functions[i];
        if (function_is_static(outline_declaration(outline, function->name)))
            continue;
        if (function->defined)
            strings_enter(&search->defined, function->name);
        else if (!is_memlib(function->name) && outline_uses(outline, function->name))
            strings_enter(&search->wanted, function->name);
    }
    /* Nothing calls the hooks of an allocator that is spread over several files. */
    struct dialect *dialect = &search->solution->dialect;
    if (!take_files(search, &outline->tokens.files) || dialect->has_team)
        return;
    words_split(&search->wanted, "mm_heap_verify mm_heap_walk");
    if (dialect->family == FAMILY_CLASSIC && outline_has_our_hooks(outline))
        *dialect = dialect_native(true);
    if (dialect->family == FAMILY_NATIVE)
        words_split(&search->wanted, "mm_heap_lists mm_memalign mm_calloc "
                                     "mm_usable_size mm_bytes_in_use mm_realloc");
}

static bool lacks(const struct search *search, const char *name)
{
    return strings_contain(&search->wanted, name) && !strings_contain(&search->defined, name);
}

/* A cheap look, so that a folder of 300 other solutions is not preprocessed. */
static bool may_help(const struct search *search, const char *path)
{
    struct error ignored;
    char *text = NULL;
    bool helps = false;
    for (size_t i = 0; !helps && i < search->wanted.count; i++) {
        if (!lacks(search, search->wanted.items[i]))
            continue;
        if (!text && !(text = read_file(path, NULL, &ignored)))
            return false;
        helps = strstr(text, search->wanted.items[i]) != NULL;
    }
    if (!helps) {
        free(text);
        return false;
    }
    struct outline raw = outline_of(text);
    helps = !outline_definition(&raw, "main") && !outline_definition(&raw, "mm_init");
    outline_free(&raw);
    return helps;
}

static bool helps(const struct search *search, const struct outline *outline)
{
    bool gives = false;
    for (size_t i = 0; i < outline->function_count; i++) {
        const struct function *function = &outline->functions[i];
        if (!function->defined || function_is_static(outline_declaration(outline, function->name)))
            continue;
        if (strings_contain(&search->defined, function->name))
            return false;
        gives |= lacks(search, function->name);
    }
    return gives;
}

static bool try_file(struct search *search, const char *path)
{
    struct strings messages = {0};
    struct error ignored;
    struct outline outline;
    bool taken = false;
    if (may_help(search, path) &&
        solution_outline(search->solution, path, &outline, &messages, &ignored) == STEP_DONE) {
        if ((taken = helps(search, &outline))) {
            strings_add(&search->solution->sources, path);
            take(search, &outline);
        }
        outline_free(&outline);
    }
    strings_free(&messages);
    return taken;
}

static bool try_folder(struct search *search, const char *folder)
{
    struct strings names = {0};
    struct error ignored;
    bool taken = false;
    list_folder(folder, &names, &ignored);
    for (size_t i = 0; i < names.count; i++) {
        if (!text_ends_with(names.items[i], ".c") || strings_contain(&search->seen, names.items[i]))
            continue;
        char *path = text_format("%s/%s", folder, names.items[i]);
        taken |= try_file(search, path);
        free(path);
    }
    strings_free(&names);
    return taken;
}

enum step companions_find(struct solution *solution, const struct outline *outline,
                          struct strings *messages, struct error *error)
{
    struct search search = {.solution = solution};
    take(&search, outline);
    enum step step = STEP_DONE;
    for (size_t i = 1; step == STEP_DONE && i < solution->sources.count; i++) {
        struct outline given;
        step = solution_outline(solution, solution->sources.items[i], &given, messages, error);
        if (step == STEP_DONE) {
            take(&search, &given);
            outline_free(&given);
        }
    }
    /* A file that is taken may need others in its turn. */
    for (bool again = step == STEP_DONE; again;) {
        again = false;
        for (size_t i = 0; i < search.folders.count; i++)
            again |= try_folder(&search, search.folders.items[i]);
    }
    static const char *const needed[] = {"mm_free", "mm_malloc", "mm_init"};
    for (size_t i = 0; i < COUNT_OF(needed); i++)
        if (!strings_contain(&search.defined, needed[i]) &&
            !strings_contain(&search.defined, needed[i] + strlen("mm_")))
            solution->missing = needed[i];
    strings_free(&search.defined);
    strings_free(&search.wanted);
    strings_free(&search.folders);
    strings_free(&search.seen);
    return step;
}
