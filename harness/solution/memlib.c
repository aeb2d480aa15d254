#include "solution/memlib.h"

#include "solution/tools.h"

bool is_memlib(const struct outline *outline)
{
    return outline_definition(outline, "mem_sbrk") || outline_definition(outline, "mm_sbrk");
}

static bool body_has_any(const struct function *function, const struct strings *names)
{
    for (size_t i = 0; i < names->count; i++)
        if (span_has(function->body, names->items[i]))
            return true;
    return false;
}

static void add_heap_variables(const struct outline *memlib, const struct strings *variables,
                               struct strings *found)
{
    for (size_t i = 0; i < memlib->function_count; i++) {
        const struct function *function = &memlib->functions[i];
        if (!is_one_of(function->name, "mem_init mem_sbrk mm_sbrk"))
            continue;
        for (size_t at = 0; at < variables->count; at++)
            if (span_has(function->body, variables->items[at]))
                strings_enter(found, variables->items[at]);
    }
}

bool memlib_needs_own_heap(const struct outline *memlib, const char *name)
{
    struct strings stale = {0};
    add_heap_variables(memlib, &memlib->variables, &stale);
    add_heap_variables(memlib, &memlib->static_variables, &stale);
    for (size_t before = 0; stale.count > before;) {
        before = stale.count;
        for (size_t i = 0; i < memlib->function_count; i++) {
            const struct function *function = &memlib->functions[i];
            if (!is_one_of(function->name, MEMLIB_FUNCTIONS) && body_has_any(function, &stale))
                strings_enter(&stale, function->name);
        }
    }
    bool needs = strings_contain(&stale, name);
    strings_free(&stale);
    return needs;
}
