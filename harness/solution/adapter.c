#include "solution/adapter.h"

#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/places.h"
#include "solution/course_files.h"
#include "solution/expression.h"
#include "solution/tools.h"

enum {
    DEFAULT_ALIGNMENT = 8,
    MOST_ALIGNMENT = 4096
};

static bool take_text(struct span value, char **text)
{
    struct strings parts = {0};
    span_strings(value, &parts);
    free(*text);
    *text =
        value.first->kind == TOKEN_STRING && parts.count == 1 ? text_copy(parts.items[0]) : NULL;
    strings_free(&parts);
    return *text != NULL;
}

static bool take_words(struct span value, struct strings *words)
{
    char *text = NULL;
    bool ok = take_text(value, &text);
    if (ok)
        words_split(words, text);
    free(text);
    return ok;
}

static bool take_number(struct span value, double most, uint64_t *number)
{
    double found = expression_value(value, sizeof(void *));
    *number = found >= 1 && found <= most ? (uint64_t)found : 0;
    return *number > 0;
}

static bool take_switch(struct span value, bool *on)
{
    *on = token_is(value.first, "true");
    return value.first + 1 == value.end && (*on || token_is(value.first, "false"));
}

static bool take_fact(struct adapter *adapter, const struct token *name, struct span value)
{
    if (token_is(name, "name"))
        return take_text(value, &adapter->name);
    if (token_is(name, "variant"))
        return take_text(value, &adapter->variant);
    if (token_is(name, "assumes"))
        return take_text(value, &adapter->assumes);
    if (token_is(name, "alignment"))
        return take_number(value, MOST_ALIGNMENT, &adapter->alignment) &&
               (adapter->alignment & (adapter->alignment - 1)) == 0;
    if (token_is(name, "heap_limit"))
        return take_number(value, 0x1p62, &adapter->heap_limit);
    struct strings *words = token_is(name, "defines")      ? &adapter->defines
                            : token_is(name, "uses")       ? &adapter->uses
                            : token_is(name, "never_uses") ? &adapter->never_uses
                                                           : NULL;
    bool *on = token_is(name, "low_heap")      ? &adapter->low_heap
               : token_is(name, "region")      ? &adapter->region
               : token_is(name, "init_resets") ? &adapter->init_resets
               : token_is(name, "own_formula") ? &adapter->own_formula
                                               : NULL;
    return words ? take_words(value, words) : on && take_switch(value, on);
}

static size_t line_of(const struct outline *outline, const struct token *token)
{
    size_t line = 1;
    for (const char *at = outline->text; at < token->start; at++)
        line += *at == '\n';
    return line;
}

static bool take_facts(struct adapter *adapter, const struct outline *outline, struct error *error)
{
    struct span all = span_of(&outline->tokens);
    const struct token *at = all.first;
    while (at + 1 < all.end && !(token_is(at, "ADAPTER") && token_is(at + 1, "(")))
        at++;
    const struct token *last =
        at + 1 < all.end ? span_closing((struct span){at + 1, all.end}) : all.end;
    if (last == all.end)
        return fail(error, "%s: this is no adapter, since it has no ADAPTER(...)", adapter->path);
    for (at += 2; at < last; at++) {
        const struct token *first = at;
        while (at < last && !token_is(at, ","))
            at++;
        if (at - first < 4 || !token_is(first, ".") || !token_is(first + 2, "=") ||
            !take_fact(adapter, first + 1, (struct span){first + 3, at}))
            return fail(error, "%s:%zu: '%.*s' is no fact of an adapter, or has a wrong value",
                        adapter->path, line_of(outline, first), (int)(at->start - first->start),
                        first->start);
    }
    return true;
}

static bool read_adapter(struct adapters *adapters, const char *path, struct error *error)
{
    char *text = read_file(path, NULL, error);
    if (!text)
        return false;
    if (!text_ends_with(path, ".c")) {
        free(text);
        return fail(error, "%s: an adapter is C, so its name must end in .c", path);
    }
    adapters->items = grow_by_one(adapters->items, adapters->count, sizeof *adapters->items);
    struct adapter *adapter = &adapters->items[adapters->count++];
    *adapter = (struct adapter){.path = text_copy(path), .alignment = DEFAULT_ALIGNMENT};
    struct outline outline = outline_of(text);
    for (size_t i = 0; i < outline.function_count; i++)
        if (outline.functions[i].defined)
            strings_add(&adapter->supplies, outline.functions[i].name);
    bool ok = take_facts(adapter, &outline, error);
    outline_free(&outline);
    if (ok && (!adapter->name || adapter->defines.count == 0))
        return fail(error, "%s: ADAPTER(...) must set .name and .defines", path);
    if (ok && !(strings_contain(&adapter->supplies, "adapter_malloc") &&
                strings_contain(&adapter->supplies, "adapter_free")))
        return fail(error, "%s: an adapter must define adapter_malloc and adapter_free", path);
    return ok;
}

bool adapters_read(struct adapters *adapters, const char *named, struct error *error)
{
    *adapters = (struct adapters){.first_was_named = named != NULL};
    char *folder = place_share("harness/worker/adapters");
    struct strings names = {0};
    bool ok = list_folder(folder, &names, error);
    if (ok && named) {
        char *ours = text_format("%s/%s.c", folder, named);
        ok = read_adapter(adapters, is_file(ours) ? ours : named, error);
        free(ours);
    }
    for (size_t i = 0; ok && i < names.count; i++) {
        char *path = path_in(folder, names.items[i]);
        ok = !text_ends_with(path, ".c") || read_adapter(adapters, path, error);
        free(path);
    }
    strings_free(&names);
    free(folder);
    return ok;
}

static bool uses_any(const struct outline *solution, const struct strings *names)
{
    const struct function *init = outline_definition(solution, "mm_init");
    for (size_t i = 0; i < names->count; i++)
        if (init && span_has(init->parameters, names->items[i]))
            return true;
    for (size_t i = 0; i < names->count; i++)
        if (outline_uses(solution, names->items[i]) &&
            (!init || span_has_run(span_of(&solution->tokens),
                                   (const char *const[]){names->items[i], "(", NULL})))
            return true;
    return false;
}

static bool has_its_functions(const struct adapter *adapter, const struct outline *solution)
{
    for (size_t i = 0; i < adapter->defines.count; i++)
        if (!outline_definition(solution, adapter->defines.items[i]))
            return false;
    return true;
}

/* Code carried over from the lab to a course with no init keeps its mm_init, and calls it. */
static bool init_is_a_helper(const struct outline *solution)
{
    if (outline_declaration(solution, "mem_sbrk") || outline_uses(solution, "mem_sbrk"))
        return false;
    for (size_t i = 0; i < solution->function_count; i++)
        if (solution->functions[i].defined && span_has(solution->functions[i].body, "mm_init"))
            return true;
    return false;
}

/* A solution of the lab may well have a helper named like another course's malloc. */
static bool fits(const struct adapter *adapter, const struct outline *solution)
{
    return has_its_functions(adapter, solution) &&
           (!outline_definition(solution, "mm_init") ||
            strings_contain(&adapter->defines, "mm_init") ||
            (adapter->uses.count > 0 && init_is_a_helper(solution))) &&
           (adapter->uses.count == 0 || uses_any(solution, &adapter->uses)) &&
           !uses_any(solution, &adapter->never_uses);
}

const struct adapter *adapter_for(const struct adapters *adapters, const struct outline *solution,
                                  struct strings *others)
{
    const struct adapter *named = adapters->first_was_named ? adapters->items : NULL, *best = NULL;
    if (adapters->first_was_named && has_its_functions(adapters->items, solution))
        return named;
    /* The one that names the most functions wins, and of those the last. */
    for (size_t i = 0; i < adapters->count; i++) {
        const struct adapter *adapter = &adapters->items[i];
        if (fits(adapter, solution) && (!best || adapter->defines.count >= best->defines.count))
            best = adapter;
    }
    for (size_t i = 0; best && i < adapters->count; i++) {
        const struct adapter *other = &adapters->items[i];
        if (other != best && other->variant && text_equal(other->name, best->name) &&
            fits(other, solution))
            strings_add(others, other->path);
    }
    return best || outline_definition(solution, "mm_init") ? best : named;
}

struct adapter adapter_copy(const struct adapter *adapter)
{
    struct adapter copy = *adapter;
    copy.path = text_copy(adapter->path);
    copy.name = text_copy(adapter->name);
    copy.variant = text_copy_if_any(adapter->variant);
    copy.assumes = text_copy_if_any(adapter->assumes);
    copy.defines = copy.uses = copy.never_uses = copy.supplies = (struct strings){0};
    strings_add_all(&copy.defines, &adapter->defines);
    strings_add_all(&copy.uses, &adapter->uses);
    strings_add_all(&copy.never_uses, &adapter->never_uses);
    strings_add_all(&copy.supplies, &adapter->supplies);
    return copy;
}

void adapter_free(struct adapter *adapter)
{
    free(adapter->path);
    free(adapter->name);
    free(adapter->variant);
    free(adapter->assumes);
    strings_free(&adapter->defines);
    strings_free(&adapter->uses);
    strings_free(&adapter->never_uses);
    strings_free(&adapter->supplies);
    *adapter = (struct adapter){0};
}

void adapters_free(struct adapters *adapters)
{
    for (size_t i = 0; i < adapters->count; i++)
        adapter_free(&adapters->items[i]);
    free(adapters->items);
    *adapters = (struct adapters){0};
}
