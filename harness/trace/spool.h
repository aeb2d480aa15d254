/* The body of a file whose first lines are known only at the end. It waits, compressed if need be,
 * in a file with no name. */
#ifndef HEAPMARK_TRACE_SPOOL_H
#define HEAPMARK_TRACE_SPOOL_H

#include <stdbool.h>
#include <stddef.h>

#include "base/error.h"

struct spool;

/* For a file at `path`, which is compressed if its name ends in .zst. NULL on failure. */
struct spool *spool_open(const char *path, struct error *error);

/* A failure is reported by spool_deliver. */
void spool_write(struct spool *spool, const char *bytes, size_t size);

/* Writes `head` and then the body to `path`, whole or not at all. */
bool spool_deliver(struct spool *spool, const char *head, const char *path, struct error *error);

void spool_close(struct spool *spool);

#endif
