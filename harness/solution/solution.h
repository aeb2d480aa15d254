/* A user's .c file, and all that reading it and its folder tells about how to build it. */
#ifndef HEAPMARK_SOLUTION_SOLUTION_H
#define HEAPMARK_SOLUTION_SOLUTION_H

#include <stdint.h>

#include "solution/course.h"
#include "solution/dialect.h"
#include "solution/makefile.h"

/* Owns everything in it. */
struct solution {
    char *folder;
    const char *course_folder; /* borrowed: where config.h and the traces are looked for */
    struct strings sources;    /* the file itself, then those that it needs */
    struct strings compiler;   /* as a command */
    struct strings lenience;   /* the flags that make that compiler accept old code */
    struct strings user_flags; /* CFLAGS, then --cflags */
    struct makefile makefile;
    struct course course;
    struct dialect dialect;
    uint64_t alignment;
    size_t word_size;        /* what sizeof(void *) means in its config.h */
    struct strings team;     /* the fields of `team`, in order */
    const char *unsupported; /* why its interface cannot be run, or NULL */
    const char *missing;     /* a function that every solution needs and it lacks, or NULL */
    const char *why_build;   /* why it was built as it was, such as "as its Makefile asks" */
};

/* Sets the folder, the sources and the Makefile. Call solution_free afterwards. */
struct solution solution_at(const char *path);
void solution_free(struct solution *solution);

/* Adds the flags that decide what code it compiles to, which results record. */
void solution_add_flags(const struct solution *solution, struct strings *flags);

/* Adds those too that lead the compiler to our headers. */
void solution_add_all_flags(const struct solution *solution, struct strings *flags);

/* The compiler and its flags, for a look at the code before its dialect is known. */
struct strings solution_preprocessor(const struct solution *solution);

/* The outline of any file, preprocessed as the survey does it. */
enum step solution_outline(const struct solution *solution, const char *path,
                           struct outline *outline, struct strings *messages, struct error *error);

/* A path that no compiler takes for an option. The caller frees it. */
char *path_as_argument(const char *path);

#endif
