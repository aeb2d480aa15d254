/* Choosing the adapter for a course's own interface. worker/adapters/adapter.h says what one is. */
#ifndef HEAPMARK_SOLUTION_ADAPTER_H
#define HEAPMARK_SOLUTION_ADAPTER_H

#include <stdint.h>

#include "base/error.h"
#include "solution/outline.h"

/* The facts in its ADAPTER(...), and what it defines. Owns everything in it. */
struct adapter {
    char *path, *name;
    char *variant, *assumes; /* or NULL */
    struct strings defines, uses, never_uses;
    uint64_t alignment, heap_limit; /* the limit is 0 if it sets none */
    bool low_heap, region, init_resets, own_formula;
    struct strings supplies; /* its own functions */
};

struct adapters {
    struct adapter *items;
    size_t count;
    bool first_was_named;
};

/* Reads the one that the user named, a file or one of heapmark's, if any; and then all of
 * heapmark's. Call adapters_free however it ends. */
bool adapters_read(struct adapters *adapters, const char *named, struct error *error);
void adapters_free(struct adapters *adapters);

/* The one for this solution, or NULL if it needs none or none fits. If the file holds other
 * allocators of the same course, the paths of their adapters are added to `others`. */
const struct adapter *adapter_for(const struct adapters *adapters, const struct outline *solution,
                                  struct strings *others);

struct adapter adapter_copy(const struct adapter *adapter);
void adapter_free(struct adapter *adapter);

#endif
