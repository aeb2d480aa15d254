/* Which of the lab's interfaces a solution was written for. */
#ifndef HEAPMARK_SOLUTION_DIALECT_H
#define HEAPMARK_SOLUTION_DIALECT_H

#include "solution/adapter.h"
#include "solution/outline.h"

enum family {
    FAMILY_NATIVE, /* heapmark's own: allocators/mm.h and its hooks */
    FAMILY_CLASSIC,
    FAMILY_2010,
    FAMILY_2016,
    FAMILY_PENN_STATE,
    FAMILY_VIRGINIA_TECH,
    FAMILY_USTC,
    FAMILY_ADAPTED /* any other course's: see solution/adapter.h */
};

enum result_type {
    RETURNS_INT,
    RETURNS_BOOL,
    RETURNS_VOID
};

struct dialect {
    enum family family;
    enum result_type init;
    bool sbrk_takes_int, sbrk_fails_with_null, sbrk_shrinks;

    const char *checker; /* the name of its own heap checker, or NULL */
    enum result_type checker_result;
    bool checker_is_static, checker_takes_int;

    bool has_team;
    bool names_are_libc;   /* it defines malloc, and counts on a header to rename it */
    bool sizes_are_size_t; /* some courses have uint32_t */
    bool has_plain_inline; /* with neither static nor extern, which C99 gives no definition */
    bool shares_our_code;  /* it is a copy of a built-in allocator, or uses their headers */
    bool has_region, needs_reset; /* as its adapter says */
};

/* From a solution that was preprocessed, and from the course's memlib.c, if that exists.
 * `adapter` is NULL for a solution that has none. */
struct dialect dialect_of(const struct outline *outline, const char *memlib,
                          const struct adapter *adapter);

/* The dialect of the built-in allocators. */
struct dialect dialect_native(bool shares_our_code);
bool outline_has_our_hooks(const struct outline *outline);

/* Why heapmark cannot run this interface, as a sentence; or NULL. */
const char *dialect_unsupported(const struct dialect *dialect, const struct outline *outline);

/* Adds the flags that the solution itself is compiled with. */
void dialect_add_flags(const struct dialect *dialect, struct strings *flags);

/* Adds the macros that shape our own headers, and worker/dialects/course.c, to the solution. */
void dialect_add_macros(const struct dialect *dialect, struct strings *flags);

/* The name that a static checker is called by. */
#define CHECKER_ALIAS "heapmark_checker"

/* The name that an adapter's adapter_check is called by. */
#define ADAPTER_CHECKER "heapmark_adapter_check"

const char *family_name(enum family family);
unsigned family_alignment(enum family family);

/* Whether the heap of that lab's driver lies low enough for an address to fit in an int. */
bool family_has_low_heap(enum family family);

/* Whether that lab's driver counts a trace as its header says. */
bool family_weighs_traces(enum family family);

#endif
