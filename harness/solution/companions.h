/* The other .c files that a solution needs, such as the list.c beside it. */
#ifndef HEAPMARK_SOLUTION_COMPANIONS_H
#define HEAPMARK_SOLUTION_COMPANIONS_H

#include "solution/solution.h"

/* Looks beside the solution and its headers for files that define what it declares and calls but
 * lacks, and adds them to its sources. Sets `missing`. */
enum step companions_find(struct solution *solution, const struct outline *outline,
                          struct strings *messages, struct error *error);

#endif
