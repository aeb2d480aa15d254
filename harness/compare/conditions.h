/* Whether two cells were measured under conditions that let their figures be compared. */
#ifndef HEAPMARK_COMPARE_CONDITIONS_H
#define HEAPMARK_COMPARE_CONDITIONS_H

#include "compare/change.h"
#include "measure/cell.h"

enum condition {
    CONDITION_TRACE = 1 << 0,
    CONDITION_ALIGNMENT = 1 << 1,
    CONDITION_BUILD = 1 << 2,
    CONDITION_COMPILER = 1 << 3,
    CONDITION_FLAGS = 1 << 4,
    CONDITION_LIBC = 1 << 5,
    CONDITION_MACHINE = 1 << 6,
    CONDITION_THREADS = 1 << 7,    /* has no name, so it cannot be ignored */
    CONDITION_HUGE_PAGES = 1 << 8, /* likewise */
    CONDITION_TRIMS = 1 << 9,      /* likewise */

    /* How an allocator was made, as against where and on what it ran. */
    CONDITIONS_OF_MAKING =
        CONDITION_ALIGNMENT | CONDITION_BUILD | CONDITION_COMPILER | CONDITION_FLAGS
};

/* "compiler" gives CONDITION_COMPILER; an unknown name gives 0. */
unsigned condition_named(const char *name);

/* The conditions that bear on the gate's figure for these two cells. */
unsigned conditions_for(enum gate gate, const struct cell *old, const struct cell *new);

/* The first of `conditions` in which the cells differ, as a phrase that the caller frees:
 * "another compiler (gcc 12, then clang 14)". NULL if there is none. */
char *condition_difference(unsigned conditions, const struct cell *old, const struct cell *new);

#endif
