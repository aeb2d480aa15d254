/* The traces that a course's driver would run. */
#ifndef HEAPMARK_SOLUTION_TRACES_H
#define HEAPMARK_SOLUTION_TRACES_H

#include "measure/allocator.h"
#include "trace/workload.h"

enum trace_source {
    TRACES_OF_COURSE, /* the course's list, or the classic eleven */
    TRACES_OF_FOLDER, /* every trace in a folder */
    TRACES_OF_SUITE   /* none was found, so heapmark's `lab` suite */
};

struct trace_origin {
    enum trace_source source;
    char *text; /* tells the user which were taken, in one line or more; the caller frees it */
};

/* Those that config.h lists, from `folder` or, if that is NULL, from TRACEDIR or near the file;
 * else whatever traces are there; else the `lab` suite. A trace that is listed twice comes twice.
 */
bool source_default_workloads(const struct allocator *allocator, const char *folder,
                              struct workloads *workloads, struct trace_origin *origin,
                              struct error *error);

/* Adds the paths of the traces that came with the course of the first solution, if any did, and
 * returns the words for the user, which the caller frees. Else NULL. */
char *course_trace_paths(const struct allocators *allocators, struct strings *paths);

#endif
