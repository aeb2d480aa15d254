/* The traces that a course's driver would run. */
#ifndef HEAPMARK_SOLUTION_TRACES_H
#define HEAPMARK_SOLUTION_TRACES_H

#include "measure/allocator.h"
#include "trace/workload.h"

/* Those that config.h lists, from `folder` or, if that is NULL, from TRACEDIR or near the file;
 * else whatever traces are there; else the `lab` suite. A trace that is listed twice comes twice.
 * *origin, which the caller frees, tells the user which were taken, in one line or more. */
bool source_default_workloads(const struct allocator *allocator, const char *folder,
                              struct workloads *workloads, char **origin, struct error *error);

#endif
