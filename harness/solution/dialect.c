#include "solution/dialect.h"

#include <stdlib.h>

#include "base/places.h"
#include "solution/course_files.h"
#include "solution/tools.h"

static const struct {
    const char *name;
    unsigned alignment;
    bool low_heap;
} families[] = {
    [FAMILY_NATIVE] = {"heapmark", 8, false},
    [FAMILY_CLASSIC] = {"classic", 8, true},
    [FAMILY_2010] = {"2010-2015", 8, false},
    [FAMILY_2016] = {"2016", 16, false},
    [FAMILY_PENN_STATE] = {"Penn State", 16, false},
    [FAMILY_VIRGINIA_TECH] = {"Virginia Tech", 16, false},
    [FAMILY_USTC] = {"USTC", 8, true},
    [FAMILY_ADAPTED] = {"adapted", 8, false},
};

const char *family_name(enum family family)
{
    return families[family].name;
}

unsigned family_alignment(enum family family)
{
    return families[family].alignment;
}

bool family_has_low_heap(enum family family)
{
    return families[family].low_heap;
}

bool family_weighs_traces(enum family family)
{
    return family == FAMILY_2010 || family == FAMILY_2016 || family == FAMILY_PENN_STATE;
}

static enum result_type result_of(const struct function *function)
{
    if (span_has(function->before, "_Bool") || span_has(function->before, "bool"))
        return RETURNS_BOOL;
    return span_has(function->before, "void") && !span_has(function->before, "*") ? RETURNS_VOID
                                                                                  : RETURNS_INT;
}

static bool takes_nothing(const struct function *function)
{
    struct span parameters = function->parameters;
    return parameters.first == parameters.end ||
           (parameters.first + 1 == parameters.end && token_is(parameters.first, "void"));
}

static void find_checker(struct dialect *dialect, const struct outline *outline)
{
    static const char *const names[] = {"mm_checkheap", "mm_check",  "mm_check_heap",
                                        "mm_heapcheck", "checkheap", "check_heap"};
    for (size_t i = 0; !dialect->checker && i < COUNT_OF(names); i++) {
        const struct function *checker = outline_definition(outline, names[i]);
        if (!checker || span_has(checker->parameters, "*") || span_has(checker->parameters, ","))
            continue;
        dialect->checker = names[i];
        dialect->checker_result = result_of(checker);
        dialect->checker_is_static = function_is_static(checker) ||
                                     function_is_static(outline_declaration(outline, names[i]));
        dialect->checker_takes_int = !takes_nothing(checker);
    }
}

static bool has_plain_inline(const struct outline *outline)
{
    for (size_t i = 0; i < outline->function_count; i++) {
        struct span before = outline->functions[i].before;
        if (outline->functions[i].defined && before.end->file == 0 && span_has(before, "inline") &&
            !span_has(before, "static") && !span_has(before, "extern"))
            return true;
    }
    return false;
}

static bool includes_our_code(const struct outline *outline)
{
    /* The built-ins' shared headers may also come from a revision or a clone. */
    if (outline_has_our_hooks(outline) && outline_definition(outline, "heap_grow") &&
        outline_definition(outline, "verify_bytes_in_use"))
        return true;
    char *ours = place_share("allocators/");
    bool found = false;
    for (size_t i = 1; i < outline->tokens.files.count; i++)
        found |= text_starts_with(outline->tokens.files.items[i], ours);
    free(ours);
    return found;
}

bool outline_has_our_hooks(const struct outline *outline)
{
    return outline_declaration(outline, "mm_heap_walk") ||
           outline_declaration(outline, "mm_heap_verify") ||
           outline_declaration(outline, "mm_heap_lists");
}

struct dialect dialect_native(bool shares_our_code)
{
    return (struct dialect){
        .family = FAMILY_NATIVE, .sbrk_shrinks = true, .shares_our_code = shares_our_code};
}

static bool knows(const struct outline *outline, const char *name)
{
    return outline_declaration(outline, name) || outline_uses(outline, name);
}

/* How the course's own mem_sbrk behaves, if its memlib.c is there to say. */
static bool read_memlib(struct dialect *dialect, const char *path)
{
    char *text = course_file_text(path);
    if (!text)
        return false;
    struct outline memlib = outline_of(text);
    const struct function *sbrk = outline_definition(&memlib, "mem_sbrk");
    if (sbrk) {
        dialect->sbrk_fails_with_null =
            span_has_run(sbrk->body, (const char *const[]){"return", "NULL", NULL});
        dialect->sbrk_shrinks =
            !span_has_run(sbrk->body, (const char *const[]){"incr", "<", "0", NULL});
    }
    outline_free(&memlib);
    return sbrk != NULL;
}

static bool looks_like_virginia_tech(const struct outline *outline)
{
    const struct function *mem_init = outline_declaration(outline, "mem_init");
    return outline_include(outline, "mm_ts.c") ||
           (mem_init && span_has(mem_init->parameters, "use_mmap")) ||
           (outline->has_team && outline_include(outline, "config.h") &&
            span_has(span_of(&outline->tokens), "boundary_tag"));
}

static enum family family_of(const struct dialect *dialect, const struct outline *outline)
{
    if (dialect->init == RETURNS_BOOL)
        return knows(outline, "mm_sbrk") ? FAMILY_PENN_STATE : FAMILY_2016;
    if (dialect->sbrk_fails_with_null)
        return FAMILY_VIRGINIA_TECH;
    if (outline->has_team)
        return FAMILY_CLASSIC;
    if (outline_has_our_hooks(outline) || includes_our_code(outline))
        return FAMILY_NATIVE;
    if (outline_definition(outline, "get_utilization"))
        return FAMILY_USTC;
    bool has_calloc = outline_definition(outline, "mm_calloc") || dialect->names_are_libc;
    return has_calloc && knows(outline, "mm_checkheap") ? FAMILY_2010 : FAMILY_CLASSIC;
}

static void adapt(struct dialect *dialect, const struct adapter *adapter)
{
    dialect->family = FAMILY_ADAPTED;
    dialect->names_are_libc = false;
    dialect->has_region = adapter->region;
    dialect->needs_reset = !adapter->init_resets;
    if (!strings_contain(&adapter->supplies, "adapter_check"))
        return;
    dialect->checker = ADAPTER_CHECKER;
    dialect->checker_result = RETURNS_BOOL;
    dialect->checker_is_static = dialect->checker_takes_int = false;
}

struct dialect dialect_of(const struct outline *outline, const char *memlib,
                          const struct adapter *adapter)
{
    const struct function *init = outline_definition(outline, "mm_init");
    const struct function *sbrk = outline_declaration(outline, "mem_sbrk");
    const struct function *mm_malloc = outline_definition(outline, "mm_malloc");
    struct dialect dialect = {
        .init = init ? result_of(init) : RETURNS_INT,
        .sbrk_takes_int =
            !sbrk || (span_has(sbrk->parameters, "int") && !span_has(sbrk->parameters, "long")) ||
            span_has(sbrk->parameters, "int32_t") || span_has(sbrk->parameters, "uint32_t"),
        .sbrk_shrinks = true,
        .has_team = outline->has_team,
        .names_are_libc = !mm_malloc && outline_definition(outline, "malloc"),
        .sizes_are_size_t = !mm_malloc || span_has(mm_malloc->parameters, "size_t"),
        .has_plain_inline = has_plain_inline(outline),
    };
    if (!read_memlib(&dialect, memlib))
        dialect.sbrk_fails_with_null = looks_like_virginia_tech(outline);
    dialect.family = family_of(&dialect, outline);
    if (dialect.family == FAMILY_NATIVE && !adapter)
        return dialect_native(includes_our_code(outline));
    find_checker(&dialect, outline);
    if (adapter)
        adapt(&dialect, adapter);
    return dialect;
}

const char *dialect_unsupported(const struct dialect *dialect, const struct outline *outline)
{
    const struct function *init = outline_definition(outline, "mm_init");
    bool adapted = dialect->family == FAMILY_ADAPTED;
    if (!adapted && init && !takes_nothing(init))
        return "Its mm_init takes arguments, so it needs an adapter: see --adapter.";
    if (adapted && outline_uses(outline, "sbrk") && outline_uses(outline, "mmap"))
        return "An allocator that uses both sbrk and mmap is not supported on the simulated heap.";
    if (outline_definition(outline, "mem_sbrk"))
        return "A file that defines its own mem_sbrk is not supported: heapmark must supply the "
               "heap.";
    return NULL;
}

void dialect_add_flags(const struct dialect *dialect, struct strings *flags)
{
    if (dialect->shares_our_code)
        words_split(flags, "-D_GNU_SOURCE -DNDEBUG"); /* as the built-ins are measured */
    else
        words_split(flags, "-fno-strict-aliasing -fcommon");
    if (dialect->has_plain_inline)
        strings_add(flags, "-fgnu89-inline");
    if (dialect->family == FAMILY_ADAPTED) /* these may be its own, and unlike libc's */
        words_split(flags, "-fno-builtin-malloc -fno-builtin-free -fno-builtin-realloc "
                           "-fno-builtin-calloc");
    if (dialect->names_are_libc)
        words_split(flags, "-Dmalloc=mm_malloc -Dfree=mm_free -Drealloc=mm_realloc "
                           "-Dcalloc=mm_calloc");
}

void dialect_add_macros(const struct dialect *dialect, struct strings *flags)
{
    static const char *const results[] = {"INT", "BOOL", "VOID"};
    strings_add_format(flags, "-DLAB_INIT_RETURNS_%s", results[dialect->init]);
    if (dialect->checker) {
        strings_add_format(flags, "-DLAB_CHECKER=%s",
                           dialect->checker_is_static ? CHECKER_ALIAS : dialect->checker);
        strings_add_format(flags, "-DLAB_CHECKER_NAME=\"%s\"",
                           text_equal(dialect->checker, ADAPTER_CHECKER) ? "adapter_check"
                                                                         : dialect->checker);
        strings_add_format(flags, "-DLAB_CHECKER_RETURNS_%s", results[dialect->checker_result]);
    }
    const struct {
        bool holds;
        const char *macro;
    } switches[] = {
        {text_equal(dialect->checker, "mm_checkheap") && dialect->checker_takes_int &&
             !dialect->checker_is_static,
         "LAB_DECLARE_CHECKHEAP"},
        {dialect->sizes_are_size_t, "LAB_DECLARE_MALLOC"},
        {dialect->has_team, "LAB_DECLARE_TEAM"},
        {dialect->family == FAMILY_2016 || dialect->family == FAMILY_PENN_STATE, "LAB_2016"},
        {dialect->family == FAMILY_PENN_STATE, "LAB_PENN_STATE"},
        {dialect->family == FAMILY_ADAPTED, "LAB_ADAPTED"},
        {dialect->has_region, "LAB_REGION"},
        {dialect->needs_reset, "LAB_NEEDS_RESET"},
        {dialect->sbrk_takes_int, "LAB_SBRK_TAKES_INT"},
        {dialect->sbrk_fails_with_null, "LAB_SBRK_FAILS_WITH_NULL"},
        {dialect->sbrk_shrinks, "LAB_SBRK_SHRINKS"},
    };
    for (size_t i = 0; i < COUNT_OF(switches); i++)
        if (switches[i].holds)
            strings_add_format(flags, "-D%s", switches[i].macro);
}
