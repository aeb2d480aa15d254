/* Filling in a comparison of two sides, measuring whatever is not stored. */
#ifndef HEAPMARK_REGRESS_COMPARE_H
#define HEAPMARK_REGRESS_COMPARE_H

#include "regress/comparison.h"
#include "regress/matching.h"

struct compare_options {
    struct strings allocators, workloads; /* as the user named them; empty for the default */
    unsigned pairs, jobs;                 /* 0 for the default */
    double timeout;
    void (*warnings)(const struct strings *warnings);
    void (*progress)(double done, const char *doing);
};

/* `comparison` has its rules set. Call comparison_free whether or not this succeeds. */
bool compare_sides(const struct side sides[SIDES], const struct compare_options *options,
                   struct comparison *comparison, struct error *error);

#endif
