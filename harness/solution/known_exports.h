/* What a helper file exports, remembered for the life of this process. Every submission of a class
 * comes with a copy of the handout's files, and one look with the preprocessor serves for all. */
#ifndef HEAPMARK_SOLUTION_KNOWN_EXPORTS_H
#define HEAPMARK_SOLUTION_KNOWN_EXPORTS_H

#include "solution/solution.h"

/* Stands for the file's text, the headers beside it and the preprocessor's command. */
uint64_t exports_key(const struct solution *solution, const char *path);

/* Keeps nothing if the file `included` something for which the key does not stand. */
void exports_remember(uint64_t key, const char *path, const struct strings *included,
                      const struct strings *exports);

/* True if the file is known, and exports none of `names`. */
bool exports_known_to_lack(uint64_t key, const struct strings *names);

#endif
