/* How a lab's Makefile compiles the solution, as GNU make tells it. */
#ifndef HEAPMARK_SOLUTION_MAKEFILE_H
#define HEAPMARK_SOLUTION_MAKEFILE_H

#include "solution/dry_run.h"

struct makefile {
    char *folder; /* NULL if no Makefile told how to compile it */
    int bits;     /* 32 or 64 after -m32 or -m64; else 0 */
    bool wants_clang;
    struct strings flags;       /* those that change what the code means, and always an -O */
    struct strings sources;     /* every file that it compiles */
    struct strings assumptions; /* a sentence for each thing that make could not tell */
};

struct makefile_question {
    const char *source;
    bool may_stand_in; /* for the Makefile's mm.c */
    char *path, *text; /* of the Makefile */
};

/* Takes the flags and sources from make's commands. False if none of them compiles the solution. */
bool makefile_take_commands(struct makefile *makefile, const struct makefile_question *question,
                            const struct dry_run *run);

void makefile_free(struct makefile *makefile);

#endif
