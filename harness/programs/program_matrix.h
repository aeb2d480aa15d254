/* One real program on every allocator: a check of each, then shuffled rounds. */
#ifndef HEAPMARK_PROGRAMS_PROGRAM_MATRIX_H
#define HEAPMARK_PROGRAMS_PROGRAM_MATRIX_H

#include <signal.h>
#include <stdbool.h>

#include "base/error.h"
#include "programs/preload.h"
#include "programs/program.h"
#include "programs/program_cell.h"

struct program_plan {
    unsigned rounds;      /* 0 checks and takes peak memory, and needs no hyperfine */
    double round_seconds; /* a shorter program is repeated within each round, up to about this */
    double precision, time_limit; /* as in struct timing */

    /* A run may take `timeout`. If that is NAN, glibc has no limit, and the others get `patience`
     * times its time, or `least_timeout` if that is more. */
    double timeout, patience, least_timeout;

    bool huge_pages;    /* weigh memory with them as the machine has them */
    bool allow_partial; /* accept a command that starts processes on another malloc */

    const volatile sig_atomic_t *stop; /* see struct workspace */
    void (*progress)(double done, const char *doing, void *context);
    void *context;
};

/* The caller sets `stop` and `progress`. */
struct program_plan program_plan_full(void);
struct program_plan program_plan_quick(void);

/* Fails, naming the package, if the plan needs hyperfine and there is none. */
bool program_plan_can_run(const struct program_plan *plan, struct error *error);

/* Adds a cell for each preload, the first of which must be glibc. Fails, adding none, if the
 * program cannot be measured even there. */
bool measure_program(const struct program *program, const struct preloads *preloads,
                     const struct program_plan *plan, struct program_results *results,
                     struct error *error);

#endif
