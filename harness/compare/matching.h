/* Which of the old side's allocators is set against which of the new side's. */
#ifndef HEAPMARK_COMPARE_MATCHING_H
#define HEAPMARK_COMPARE_MATCHING_H

#include "compare/side.h"

enum {
    OLD,
    NEW,
    SIDES
};

/* The names are borrowed from the sides, and NULL on a side that lacks the allocator. */
struct match {
    const char *names[SIDES];
};

/* The caller frees `items`. */
struct matches {
    struct match *items;
    size_t count;
};

/* By name; but two sides with one allocator each are matched whatever they are called. `chosen`
 * narrows the sides that hold several, and may be empty. */
bool match_allocators(const struct side sides[SIDES], const struct strings *chosen,
                      struct matches *matches, struct error *error);

#endif
