/* Compiling a solution into one object. */
#ifndef HEAPMARK_SOLUTION_COMPILE_H
#define HEAPMARK_SOLUTION_COMPILE_H

#include "solution/solution.h"
#include "solution/target.h"

/* Borrows everything. */
struct build {
    const struct solution *solution;
    enum target target;
    const char *flags; /* to come after the solution's own */
    struct strings *messages;
    struct error *error;
    /* NULL, or for a quick build each source as the preprocessor left it. */
    struct strings *preprocessed;
};

/* Compiles all its sources into one relocatable object that exports only the mm_ functions. Leaves
 * other files in `scratch`. */
enum step build_object(const struct build *build, const char *scratch, const char *object);

/* The start of a command: the solution's compiler, set for `target`. */
struct strings build_compiler(const struct build *build, enum target target);

/* The compiler, the flags and one of the sources, without -c or -E. */
struct strings build_source_command(const struct build *build, size_t index);

/* Runs a command, and frees it. */
enum step build_run(const struct build *build, struct strings *command);

#endif
