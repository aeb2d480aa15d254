/* What a C file declares, defines and uses. */
#ifndef HEAPMARK_SOLUTION_OUTLINE_H
#define HEAPMARK_SOLUTION_OUTLINE_H

#include "solution/tokens.h"

struct function {
    char *name;
    struct span before; /* storage class and result type */
    struct span parameters, body;
    bool defined; /* else this is a prototype */
};

struct outline {
    char *text;
    struct tokens tokens;
    struct function *functions;
    size_t function_count;
    struct strings variables, static_variables; /* defined outside any function */
    struct strings externs;                     /* declared extern, in a function or outside */
    bool has_team;
    struct span team; /* the initializer of the variable `team`, without its braces */
};

/* Takes ownership of `text`. */
struct outline outline_of(char *text);
void outline_free(struct outline *outline);

/* NULL if there is none. A declaration may be the definition. */
const struct function *outline_definition(const struct outline *outline, const char *name);
const struct function *outline_declaration(const struct outline *outline, const char *name);

/* Whether this word is in a function's body or a variable's initial value. */
bool outline_uses(const struct outline *outline, const char *word);

/* The path of an included file with this base name, or NULL. */
const char *outline_include(const struct outline *outline, const char *base);

static inline bool function_is_static(const struct function *function)
{
    return span_has(function->before, "static");
}

#endif
