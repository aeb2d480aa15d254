/* Facts about compiled code. */
#ifndef HEAPMARK_BASE_OBJECT_FILE_H
#define HEAPMARK_BASE_OBJECT_FILE_H

#include <stdbool.h>

#include "base/error.h"

/* The data and bss of a 64-bit or 32-bit ELF object, built without -fcommon. Constants, which
 * cannot hold an allocator's state, are not counted. NAN if the object holds no machine code. */
bool object_static_bytes(const char *path, double *bytes, struct error *error);

/* 16 hexadecimal digits, which the caller frees. NULL on failure. */
char *file_hash(const char *path, struct error *error);

#endif
