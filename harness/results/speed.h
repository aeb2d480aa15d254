/* The ratio of two stored speeds, as exactly as the way in which they were timed allows. */
#ifndef HEAPMARK_RESULTS_SPEED_H
#define HEAPMARK_RESULTS_SPEED_H

#include "measure/cell.h"
#include "measure/ratio.h"
#include "programs/program_cell.h"

/* How far a machine's speed may drift between runs that have no base in common. */
#define UNPAIRED_DRIFT 1.2

/* How far a ratio to a base may drift between runs: a busy machine does not slow all code alike. */
#define BASE_DRIFT 1.1

/* The timing in a row of either kind of file. Higher is faster. It borrows the row's strings. */
struct speed {
    struct estimate own;     /* its value is NAN if the row was not timed */
    struct estimate to_base; /* likewise if it has no base */
    const char *base, *timing_id;
    double taken; /* rounds */
    struct rounds rounds;
};

/* Each takes NULL too. Call speed_free. */
struct speed speed_of_cell(const struct cell *cell);
struct speed speed_of_program(const struct program_cell *cell);
void speed_free(struct speed *speed);

/* Adds a's speed over b's: round by round if they were timed together, else through their base if
 * they have the same one, and else from their own speeds. Each drift above is allowed for. */
void add_speed_ratio(struct ratio_mean *mean, const struct speed *a, const struct speed *b);

/* Adds the speed itself. */
void add_speed(struct ratio_mean *mean, const struct speed *speed);

#endif
