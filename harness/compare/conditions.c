#include "compare/conditions.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "compare/program_rows.h"

static const struct {
    enum condition condition;
    const char *name, *phrase;
} known[] = {
    {CONDITION_TRACE, "trace", "another trace"},
    {CONDITION_THREADS, NULL, "other threads"},
    {CONDITION_HUGE_PAGES, NULL, "other huge pages"},
    {CONDITION_TRIMS, NULL, "other calls of malloc_trim"},
    {CONDITION_ALIGNMENT, "alignment", "another alignment"},
    {CONDITION_BUILD, "build", "another build"},
    {CONDITION_COMPILER, "compiler", "another compiler"},
    {CONDITION_FLAGS, "flags", "other flags"},
    {CONDITION_LIBC, "libc", "another libc"},
    {CONDITION_MACHINE, "machine", "another machine"},
};

unsigned condition_named(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(known); i++)
        if (known[i].name && text_equal(name, known[i].name))
            return known[i].condition;
    return 0;
}

static bool is_tuned_to_its_cpu(const struct cell *cell)
{
    return cell->flags && strstr(cell->flags, "=native");
}

unsigned conditions_for(enum gate gate, const struct cell *old, const struct cell *new)
{
    bool system = cell_is_system(old) || cell_is_system(new);
    unsigned conditions = CONDITION_TRACE | CONDITIONS_OF_MAKING;
    if (gate == GATE_CORRECTNESS)
        return CONDITION_TRACE;
    /* A library's `build` is its version, which is the very thing being compared. */
    if (system)
        conditions &= ~(unsigned)CONDITION_BUILD;
    if (gate == GATE_MEMORY)
        return (conditions & ~(unsigned)CONDITION_COMPILER) | CONDITION_THREADS |
               CONDITION_HUGE_PAGES | CONDITION_TRIMS | CONDITION_LIBC | CONDITION_MACHINE;
    /* Libraries size their tables by the number of cores, and call more of libc than memcpy. */
    if (gate == GATE_TIME || (gate == GATE_WORK && system))
        conditions |= CONDITION_LIBC | CONDITION_MACHINE;
    if (gate == GATE_WORK && (is_tuned_to_its_cpu(old) || is_tuned_to_its_cpu(new)))
        conditions |= CONDITION_MACHINE;
    if (gate == GATE_TIME)
        conditions |= CONDITION_THREADS;
    return conditions;
}

static const char *or_unknown(const char *text)
{
    return text && *text ? text : "not recorded";
}

static char *value_of(enum condition condition, const struct cell *cell)
{
    switch (condition) {
    case CONDITION_TRACE:
        return text_copy(or_unknown(cell->trace_hash));
    case CONDITION_THREADS:
        return cell_is_threaded(cell)
                   ? text_format("%.0f threads, %s", cell->threads, or_unknown(cell->thread_hash))
                   : text_copy("1 thread, as with --serial");
    case CONDITION_HUGE_PAGES:
        return text_copy(cell->huge_pages ? cell->huge_pages : "off");
    case CONDITION_TRIMS:
        return text_copy(cell->trim_hash ? cell->trim_hash : "none");
    case CONDITION_ALIGNMENT:
        return measured(cell->alignment) ? text_format("%.0f", cell->alignment)
                                         : text_copy(or_unknown(NULL));
    case CONDITION_BUILD:
        return text_copy(or_unknown(cell->build));
    case CONDITION_COMPILER:
        return text_copy(or_unknown(cell->compiler));
    case CONDITION_FLAGS:
        return text_copy(or_unknown(cell->flags));
    case CONDITION_LIBC:
        return text_copy(or_unknown(cell->libc));
    default:
        return text_format("%s %s", or_unknown(cell->cpu), cell->machine ? cell->machine : "");
    }
}

/* GCC opens its version with the name that it was called by: cc, gcc, gcc-12. */
static const char *without_command_name(const char *compiler)
{
    const char *space = strchr(compiler, ' ');
    return space && space[1] == '(' ? space : compiler;
}

char *condition_difference(unsigned conditions, const struct cell *old, const struct cell *new)
{
    char *difference = NULL;
    for (size_t i = 0; !difference && i < COUNT_OF(known); i++) {
        enum condition condition = known[i].condition;
        if (!(conditions & condition))
            continue;
        char *was = value_of(condition, old), *is = value_of(condition, new);
        bool same = condition == CONDITION_COMPILER
                        ? text_equal(without_command_name(was), without_command_name(is))
                        : text_equal(was, is);
        bool command = condition == CONDITION_TRACE && is_program_row(new);
        if (!same)
            difference =
                text_format("%s ('%s', then '%s')", command ? "another command" : known[i].phrase,
                            text_trim(was), text_trim(is));
        free(was);
        free(is);
    }
    return difference;
}
