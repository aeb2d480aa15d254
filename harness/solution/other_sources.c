#include "solution/other_sources.h"

#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/places.h"
#include "solution/course_files.h"
#include "solution/known_exports.h"
#include "solution/language.h"
#include "solution/memlib.h"

struct search {
    struct solution *solution;
    struct strings defined;
    struct strings wanted; /* declared and used, so some file must have it */
    struct strings called; /* perhaps in libc, so only the Makefile's files are searched for it */
    struct strings folders;
    struct strings seen; /* files that were taken, or are included as text */
};

/* Returns whether the file includes a header besides the lab's own. */
static bool take_files(struct search *search, const struct strings *files)
{
    char *ours = place_share("allocators/common");
    bool has_own_header = false;
    for (size_t i = 0; i < files->count; i++) {
        const char *base = path_base(files->items[i]);
        char *folder = path_folder(files->items[i]);
        strings_enter(&search->seen, base);
        if (i == 0 || !is_one_of(base, "mm.h memlib.h")) {
            strings_enter(&search->folders, folder);
            has_own_header |= i > 0 && !text_equal(folder, ours);
        }
        free(folder);
    }
    free(ours);
    return has_own_header;
}

/* The functions and variables that other files can use. */
static struct strings exports_of(const struct outline *outline)
{
    struct strings names = {0};
    for (size_t i = 0; i < outline->function_count; i++) {
        const struct function *function = &outline->functions[i];
        if (function->defined && !function_is_static(outline_declaration(outline, function->name)))
            strings_add(&names, function->name);
    }
    strings_add_all(&names, &outline->variables);
    return names;
}

static void take_calls(const struct outline *outline, struct strings *names)
{
    struct span all = span_of(&outline->tokens);
    for (const struct token *token = all.first; token + 1 < all.end; token++) {
        if (token->kind != TOKEN_WORD || !token_is(token + 1, "("))
            continue;
        char *name = text_format("%.*s", (int)token->length, token->start);
        if (!outline_declaration(outline, name))
            strings_enter(names, name);
        free(name);
    }
}

static void take_names(struct search *search, const struct outline *outline, bool cxx)
{
    struct strings exports = exports_of(outline);
    strings_add_all(&search->defined, &exports);
    strings_free(&exports);
    for (size_t i = 0; i < outline->function_count; i++) {
        const struct function *function = &outline->functions[i];
        if (!function->defined && !function_is_static(function) &&
            outline_uses(outline, function->name))
            strings_enter(&search->wanted, function->name);
    }
    for (size_t i = 0; i < outline->externs.count; i++)
        if (outline_uses(outline, outline->externs.items[i]))
            strings_enter(&search->wanted, outline->externs.items[i]);
    take_calls(outline, cxx ? &search->wanted : &search->called); /* we see into no class */
}

static void take(struct search *search, const struct outline *outline, const char *path)
{
    take_names(search, outline, is_cxx(path));
    /* Nothing calls the hooks of an allocator that is spread over several files. */
    struct dialect *dialect = &search->solution->dialect;
    if (!take_files(search, &outline->tokens.files) || dialect->has_team ||
        dialect->family == FAMILY_ADAPTED)
        return;
    words_split(&search->wanted, "mm_heap_verify mm_heap_walk");
    if (dialect->family == FAMILY_CLASSIC && outline_has_our_hooks(outline))
        *dialect = dialect_native(true);
    if (dialect->family == FAMILY_NATIVE)
        words_split(&search->wanted, "mm_heap_lists mm_memalign mm_calloc "
                                     "mm_usable_size mm_bytes_in_use");
}

static bool defines_entry(const struct search *search, const char *name)
{
    return strings_contain(&search->defined, name) ||
           strings_contain(&search->defined, name + strlen("mm_"));
}

static void add_lacking(const struct search *search, const struct strings *names,
                        struct strings *lacking)
{
    for (size_t i = 0; i < names->count; i++)
        if (!strings_contain(&search->defined, names->items[i]) &&
            !is_one_of(names->items[i], MEMLIB_FUNCTIONS))
            strings_add(lacking, names->items[i]);
}

/* A cheap look, so that a folder of 300 other solutions is not preprocessed. */
static bool may_help(const char *path, const struct strings *lacking)
{
    char *text = lacking->count > 0 ? course_file_text(path) : NULL;
    bool helps = false;
    for (size_t i = 0; text && !helps && i < lacking->count; i++)
        helps = strstr(text, lacking->items[i]) != NULL;
    if (!helps) {
        free(text);
        return false;
    }
    struct outline raw = outline_of(text);
    helps = !outline_definition(&raw, "main") && !outline_definition(&raw, "mm_init");
    outline_free(&raw);
    return helps;
}

/* C++ repeats names in classes and headers, and tentative variables are merged. */
static bool clashes(const struct search *search, const struct outline *outline, const char *path,
                    const char *name)
{
    return strings_contain(&search->defined, name) && outline_definition(outline, name) &&
           (!is_cxx(path) || text_starts_with(name, "mm_"));
}

static bool helps(struct search *search, const struct outline *outline, const char *path,
                  const struct strings *lacking)
{
    struct strings exports = exports_of(outline);
    const char *stale = NULL;
    bool gives = false, clash = false;
    for (size_t i = 0; i < exports.count; i++) {
        const char *name = exports.items[i];
        clash |= clashes(search, outline, path, name);
        if (!strings_contain(lacking, name))
            continue;
        gives = true;
        if (is_memlib(outline) && memlib_needs_own_heap(outline, name))
            stale = name;
    }
    if (stale && !clash && !search->solution->unsupported)
        search->solution->unsupported =
            text_format("It uses %s of %s, which depends on that file's own heap. That is not "
                        "supported: heapmark must supply the heap.",
                        stale, path);
    strings_free(&exports);
    return gives && !clash;
}

/* False if it cannot be preprocessed, or a copy of it has shown that it has nothing to give. */
static bool outline_helper(const struct solution *solution, const char *path,
                           const struct strings *lacking, struct outline *outline)
{
    uint64_t key = exports_key(solution, path);
    struct strings messages = {0};
    struct error ignored;
    bool ok = !exports_known_to_lack(key, lacking) &&
              solution_outline(solution, path, outline, &messages, &ignored) == STEP_DONE;
    if (ok) {
        struct strings exports = exports_of(outline);
        exports_remember(key, path, &outline->tokens.files, &exports);
        strings_free(&exports);
    }
    strings_free(&messages);
    return ok;
}

static bool try_file(struct search *search, const char *path, bool from_makefile)
{
    if (strings_contain(&search->seen, path_base(path)))
        return false;
    struct solution *solution = search->solution;
    struct strings lacking = {0};
    add_lacking(search, &search->wanted, &lacking);
    if (from_makefile)
        add_lacking(search, &search->called, &lacking);
    struct outline outline;
    bool taken = false;
    if (may_help(path, &lacking) && outline_helper(solution, path, &lacking, &outline)) {
        if ((taken = helps(search, &outline, path, &lacking))) {
            if (is_memlib(&outline))
                solution->memlib = solution->sources.count;
            strings_take(&solution->sources, path_as_argument(path));
            take(search, &outline, path);
        }
        outline_free(&outline);
    }
    strings_free(&lacking);
    return taken;
}

/* Under --course, a submission's own list.c comes before the handout's. */
static bool try_makefile(struct search *search)
{
    const struct solution *solution = search->solution;
    bool taken = false;
    for (size_t i = 0; i < solution->makefile.sources.count; i++) {
        const char *path = solution->makefile.sources.items[i];
        char *own = path_in(solution->folder, path_base(path));
        taken |= try_file(search, solution->course_was_named && is_file(own) ? own : path, true);
        free(own);
    }
    return taken;
}

static bool try_folder(struct search *search, const char *folder)
{
    struct strings names = {0};
    struct error ignored;
    bool taken = false;
    list_folder(folder, &names, &ignored);
    for (size_t i = 0; i < names.count; i++) {
        char *path = text_format("%s/%s", folder, names.items[i]);
        taken |= names_source(path) && try_file(search, path, false);
        free(path);
    }
    strings_free(&names);
    return taken;
}

static enum step take_given(struct search *search, struct strings *messages, struct error *error)
{
    const struct strings *sources = &search->solution->sources;
    for (size_t i = 1; i < sources->count; i++) {
        struct outline given;
        enum step step =
            solution_outline(search->solution, sources->items[i], &given, messages, error);
        if (step != STEP_DONE)
            return step;
        if (is_memlib(&given))
            search->solution->memlib = i;
        take(search, &given, sources->items[i]);
        outline_free(&given);
    }
    return STEP_DONE;
}

static const char *const entries[] = {"mm_realloc", "mm_free", "mm_malloc", "mm_init"};

static void want_entries(struct search *search)
{
    const struct adapter *adapter = &search->solution->adapter;
    strings_add_all(&search->defined, &adapter->supplies);
    strings_add_all(&search->wanted, &adapter->defines);
    for (size_t i = 0; !adapter->path && i < COUNT_OF(entries); i++)
        if (!defines_entry(search, entries[i]))
            strings_add(&search->wanted, entries[i]);
    strings_add(&search->called, "mm_calloc");
}

static void note_missing_entries(const struct search *search)
{
    struct solution *solution = search->solution;
    const struct adapter *adapter = &solution->adapter;
    solution->lacks_realloc = adapter->path
                                  ? !strings_contain(&adapter->supplies, "adapter_realloc")
                                  : !defines_entry(search, entries[0]);
    for (size_t i = 1; !adapter->path && i < COUNT_OF(entries); i++)
        if (!defines_entry(search, entries[i]))
            solution->missing = entries[i];
    for (size_t i = 0; i < adapter->defines.count; i++)
        if (!strings_contain(&search->defined, adapter->defines.items[i]))
            solution->missing = adapter->defines.items[i];
}

enum step other_sources_find(struct solution *solution, const struct outline *outline,
                             struct strings *messages, struct error *error)
{
    struct search search = {.solution = solution};
    take(&search, outline, solution->sources.items[0]);
    enum step step = take_given(&search, messages, error);
    want_entries(&search);
    for (size_t i = 0; i < solution->course_folders.count; i++)
        strings_enter(&search.folders, solution->course_folders.items[i]);
    /* A file that is taken may need others in its turn. */
    for (bool again = step == STEP_DONE; again;) {
        again = try_makefile(&search);
        for (size_t i = 0; !again && i < search.folders.count; i++)
            again = try_folder(&search, search.folders.items[i]);
    }
    note_missing_entries(&search);
    struct strings *lists[] = {&search.defined, &search.wanted, &search.called, &search.folders,
                               &search.seen};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        strings_free(lists[i]);
    return step;
}
