/* How a lab's Makefile compiles the solution, as GNU make tells it. */
#ifndef HEAPMARK_SOLUTION_MAKEFILE_H
#define HEAPMARK_SOLUTION_MAKEFILE_H

#include "base/text.h"

struct makefile {
    char *folder; /* NULL if no Makefile told how to compile it */
    int bits;     /* 32 or 64 after -m32 or -m64; else 0 */
    bool wants_clang;
    struct strings flags;       /* those that change what the code means, and always an -O */
    struct strings sources;     /* every file that it compiles */
    struct strings assumptions; /* a sentence for each thing that make could not tell */
};

/* From the Makefile in `folder`. If that does not compile `source`, the source is taken to stand
 * in for its mm.c. */
struct makefile makefile_in(const char *folder, const char *source);

/* From the Makefile beside `source`, or else one a folder up that compiles that very file. */
struct makefile makefile_near(const char *source);

void makefile_free(struct makefile *makefile);

#endif
