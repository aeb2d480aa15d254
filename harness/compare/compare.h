/* Filling in a comparison of two sides, measuring whatever is not stored. */
#ifndef HEAPMARK_COMPARE_COMPARE_H
#define HEAPMARK_COMPARE_COMPARE_H

#include "compare/comparison.h"
#include "compare/matching.h"
#include "compare/options.h"

/* `comparison` has its rules set. Call comparison_free whether or not this succeeds. */
bool compare_sides(const struct side sides[SIDES], const struct compare_options *options,
                   struct comparison *comparison, struct error *error);

#endif
