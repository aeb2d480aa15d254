/* A user's .c file, and all that reading it and its folder tells about how to build it. */
#ifndef HEAPMARK_SOLUTION_SOLUTION_H
#define HEAPMARK_SOLUTION_SOLUTION_H

#include <stdint.h>

#include "solution/course.h"
#include "solution/dialect.h"
#include "solution/makefile.h"
#include "solution/options.h"

/* Owns everything in it. */
struct solution {
    /* Where it is. */
    char *folder;
    struct strings course_folders; /* where the course's files are looked for, nearest first */
    bool course_was_named;         /* by --course */
    char *borrowed_course;         /* for a file with no config.h: the folder of the traces' one */
    struct makefile makefile;

    /* How it is compiled. */
    struct strings compiler;       /* as a command */
    struct strings old_code_flags; /* that make that compiler accept old code */
    struct strings user_flags;     /* CFLAGS, then --cflags */
    bool builds_quickly;           /* as in the options */
    size_t word_size;              /* what sizeof(void *) means in its config.h */
    bool may_need_32_bits;         /* it fails as 64-bit code, and there is no other build to try */
    const char *why_build;         /* why it was built as it was, such as "as its Makefile asks" */

    /* What solution_inspect finds. */
    struct strings sources; /* the file itself, then those that it needs */
    size_t memlib;          /* which of them is the course's memlib.c, or 0 for none */
    struct course course;
    struct dialect dialect;
    struct adapter adapter; /* its path is NULL if it has none; else that is the last source */
    struct strings other_adapters; /* the paths of those for the file's other allocators */
    uint64_t alignment;
    struct strings team; /* the fields of `team`, in order */
    char *unsupported;   /* why its interface cannot be run, or NULL */
    const char *missing; /* a function that its interface needs and it lacks, or NULL */
    bool lacks_realloc;
};

/* Finds its course's folders, and asks make. Call solution_free afterwards. */
struct solution solution_at(const char *path, const struct allocator_options *options);

/* Forgets all but where it is, for a try with any compiler. Leaves it no sources. */
void solution_reset(struct solution *solution);
void solution_free(struct solution *solution);

/* Adds the flags that decide what code it compiles to, which results record. */
void solution_add_flags(const struct solution *solution, struct strings *flags);

/* For one of its sources, with those too that lead the compiler to the headers. */
void solution_add_all_flags(const struct solution *solution, const char *path,
                            struct strings *flags);

bool solution_has_cxx(const struct solution *solution);

/* The compiler and its flags, for a look at the code before its dialect is known. */
struct strings solution_preprocessor(const struct solution *solution, const char *path);

/* The outline of any file, preprocessed as solution_inspect does it. */
enum step solution_outline(const struct solution *solution, const char *path,
                           struct outline *outline, struct strings *messages, struct error *error);

/* A path that no compiler takes for an option. The caller frees it. */
char *path_as_argument(const char *path);

#endif
