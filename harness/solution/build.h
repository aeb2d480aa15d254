/* Linking a solution with the replay code into a worker, which the cache keeps. */
#ifndef HEAPMARK_SOLUTION_BUILD_H
#define HEAPMARK_SOLUTION_BUILD_H

#include "solution/solution.h"
#include "solution/target.h"

/* The files of a build. */
#define BUILT_WORKER "worker"
#define BUILT_CODE "code.o" /* the solution alone, with no debugging information */

/* Sets *folder, which the caller frees, to a build in the cache. The compiler's warnings are in
 * `messages` only if it had to run. `version` tells the compiler from others of its name. */
enum step build_worker(const struct solution *solution, const char *version, enum target target,
                       char **folder, struct strings *messages, struct error *error);

#endif
