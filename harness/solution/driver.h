/* What a course's mdriver.c does that its constants do not show. It is read, and never run. */
#ifndef HEAPMARK_SOLUTION_DRIVER_H
#define HEAPMARK_SOLUTION_DRIVER_H

#include "base/text.h"

struct driver {
    char *path;          /* NULL if there is none; all else is then false */
    bool harmonic_speed; /* it takes the harmonic mean of the traces' speeds */
    bool weighs_traces;  /* a trace counts as its header says */
    bool own_formula;    /* its index is none of those that score/formula.c has */
};

/* The caller frees `path`. */
struct driver driver_read(const struct strings *folders);

#endif
