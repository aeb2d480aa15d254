/* How the Makefile beside a solution compiles it. The file is read, never run. */
#ifndef HEAPMARK_SOLUTION_MAKEFILE_H
#define HEAPMARK_SOLUTION_MAKEFILE_H

#include "base/text.h"

struct makefile {
    int bits; /* 32 or 64 after -m32 or -m64; else 0 */
    bool wants_clang;
    struct strings flags; /* its -O, -std, -D, -U and -I, and the -f flags that change meaning */
};

/* All zero if the folder has no Makefile, or one that is not about the lab. */
struct makefile makefile_read(const char *folder);

#endif
