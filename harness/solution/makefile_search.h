/* Finding a solution's Makefile, and asking make until it names the command that compiles it. */
#ifndef HEAPMARK_SOLUTION_MAKEFILE_SEARCH_H
#define HEAPMARK_SOLUTION_MAKEFILE_SEARCH_H

#include "solution/makefile.h"

/* From the Makefile in `folder`. If that does not compile `source`, the source is taken to stand
 * in for its mm.c. */
struct makefile makefile_in(const char *folder, const char *source);

/* From the Makefile beside `source`, or else one a folder up that compiles that very file. */
struct makefile makefile_near(const char *source);

#endif
