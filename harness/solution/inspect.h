/* Finding out what a solution is: its course, its dialect and the files that it needs. */
#ifndef HEAPMARK_SOLUTION_INSPECT_H
#define HEAPMARK_SOLUTION_INSPECT_H

#include "solution/solution.h"

/* Reads the course's constants and the code, with the compiler and flags that are set. An
 * alignment that is not 0 is kept. */
enum step solution_inspect(struct solution *solution, const struct adapters *adapters,
                           struct strings *messages, struct error *error);

#endif
