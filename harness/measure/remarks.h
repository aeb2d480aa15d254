/* What the checking pass notices about an allocator that passes. */
#ifndef HEAPMARK_MEASURE_REMARKS_H
#define HEAPMARK_MEASURE_REMARKS_H

#include "measure/launch.h"

#define REMARK_PRINTS "It prints, which slows it down; 'heapmark check' shows the output."

/* A file in memory for a worker's output, which cannot grow beyond `size`; or FD_NULL. */
int output_file_open(size_t size);

/* Closes it. Returns whether anything was written. */
bool output_file_close(int fd);

/* Writes outside the heap and state that outlives mm_init, as sentences that the caller frees; or
 * NULL. */
char *describe_remarks(const struct job *job);

#endif
