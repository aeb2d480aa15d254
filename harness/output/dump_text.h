/* A dump as text: blocks in address order, then free lists as chains. */
#ifndef HEAPMARK_OUTPUT_DUMP_TEXT_H
#define HEAPMARK_OUTPUT_DUMP_TEXT_H

#include <stdio.h>

#include "details/dump.h"

/* Prints every frame. From the second on, a * marks the rows that the operation changed. False if
 * the walker or the lists contradicted the heap. */
bool print_dump(FILE *out, const struct dump *dump, const char *allocator, const char *workload,
                const struct trace *trace, bool colour);

/* The frame's free lists. Its blocks must be in order, with none astray. False if a list
 * holds a block twice, or one that is not there. */
bool print_dump_lists(FILE *out, const struct dump_frame *frame);

#endif
