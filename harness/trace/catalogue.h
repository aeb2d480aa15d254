/* The workloads and suites that ship with heapmark. */
#ifndef HEAPMARK_TRACE_CATALOGUE_H
#define HEAPMARK_TRACE_CATALOGUE_H

#include "base/error.h"
#include "base/text.h"

/* The file of one, which the caller frees; or NULL. A name with a slash is never a built-in's. */
char *catalogue_path(const char *name);

struct catalogue {
    struct strings names;
    struct strings descriptions; /* a line for each name */
};

bool workload_catalogue(struct catalogue *workloads, struct catalogue *suites, struct error *error);

#endif
