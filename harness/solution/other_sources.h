/* The other source files that a solution needs, such as the list.c beside it. */
#ifndef HEAPMARK_SOLUTION_OTHER_SOURCES_H
#define HEAPMARK_SOLUTION_OTHER_SOURCES_H

#include "solution/solution.h"

/* Adds to its sources the files that define what it uses but lacks: those that its Makefile
 * compiles, and then those beside it and its headers. Sets `missing`, `lacks_realloc` and `memlib`,
 * and may set `unsupported`. */
enum step other_sources_find(struct solution *solution, const struct outline *outline,
                             struct strings *messages, struct error *error);

#endif
