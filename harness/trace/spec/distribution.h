/* Where a spec's sizes and lifetimes come from. A seed gives the same draws on every machine, and
 * in every release: users keep specs in place of traces. */
#ifndef HEAPMARK_TRACE_SPEC_DISTRIBUTION_H
#define HEAPMARK_TRACE_SPEC_DISTRIBUTION_H

#include <stddef.h>
#include <stdint.h>

#include "base/random.h"

enum shape {
    SHAPE_NONE,
    SHAPE_FIXED,       /* low */
    SHAPE_UNIFORM,     /* low to high, both included */
    SHAPE_POWER,       /* low to high, with density in proportion to x^-exponent */
    SHAPE_EXPONENTIAL, /* with the mean `low`, rounded up */
    SHAPE_CHOICE,
    SHAPE_REST /* uniform from 1 to the steps that are left */
};

struct choice {
    uint64_t value;
    uint64_t weight_so_far; /* its own and those before it */
};

struct distribution {
    enum shape shape;
    uint64_t low, high;
    double exponent;
    struct choice *choices;
    size_t choice_count;
    double drift; /* draws are scaled by a factor that moves from 1 to this; 0 for none */
};

/* Step `done` of `total`, from 0. */
struct progress {
    uint64_t done, total;
};

uint64_t distribution_draw(const struct distribution *distribution, struct random *random,
                           struct progress progress);

/* value * factor, rounded up, and held just past the limit of a request. */
uint64_t scaled(uint64_t value, double factor);

#endif
