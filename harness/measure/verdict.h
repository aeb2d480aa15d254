/* What a worker's outcome means: a status, and a sentence that says why. */
#ifndef HEAPMARK_MEASURE_VERDICT_H
#define HEAPMARK_MEASURE_VERDICT_H

#include "measure/cell.h"
#include "measure/launch.h"

/* Unless the status is ok, sets *detail to a string that the caller frees. Sentences count
 * operations from 1. */
enum status judge(const struct worker_task *task, const struct outcome *outcome, char **detail);

/* The same, for what is known with no worker: the allocator cannot be run, or the trace needs more
 * than its heap limit. */
enum status judge_beforehand(const struct allocator *allocator, const struct trace *trace,
                             char **detail);

/* "malloc(24)", "free of a 24-byte block". The caller frees it. */
char *describe_op(const struct op *op);

/* For a job whose stray_bytes is not 0. The caller frees it. */
char *describe_stray_writes(const struct job *job);

#endif
