/* From a worker's backtrace to functions and source lines, with binutils' addr2line. */
#ifndef HEAPMARK_DIAGNOSE_SYMBOLS_H
#define HEAPMARK_DIAGNOSE_SYMBOLS_H

#include <stddef.h>

struct call {
    char *function;   /* NULL if unknown */
    char *file;       /* the source file, or else the library */
    unsigned line;    /* 0 if unknown */
    unsigned repeats; /* how many times in a row, as in a runaway recursion */
};

/* Innermost first, with inlined calls unfolded. */
struct backtrace {
    struct call *calls;
    size_t count;
};

/* Reads the struct frames that `worker` wrote to `fd`. Keeps the allocator's own calls and the
 * library function that it was in, not the harness's. Empty if there are none. */
struct backtrace backtrace_read(int fd, const char *worker);
void backtrace_free(struct backtrace *backtrace);

#endif
