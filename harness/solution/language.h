/* C and C++. One compiler driver serves both, and tells them apart by the file's extension. */
#ifndef HEAPMARK_SOLUTION_LANGUAGE_H
#define HEAPMARK_SOLUTION_LANGUAGE_H

#include "base/text.h"

bool is_cxx(const char *path);

/* Whether it has the extension of C or C++. */
bool names_source(const char *path);

/* Drops the flags that are for the other language, and names a standard if none is left. */
void language_fit_flags(const char *path, struct strings *flags);

/* The name of a C++ function outside any namespace, from its symbol: mm_init for _Z7mm_initv. NULL
 * for any other symbol. The caller frees it. */
char *cxx_plain_name(const char *symbol);

#endif
