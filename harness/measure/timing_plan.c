#include "measure/timing_plan.h"

#include <math.h>

enum {
    DEFAULT_ROUNDS = 9,
    ROUNDS_ON_TWO_CORES = 17, /* which take as long */
    FEWEST_ROUNDS = 3,
    LARGE_RUN = 200 /* cells */
};

struct timing timing_full(void)
{
    return (struct timing){.rounds = DEFAULT_ROUNDS,
                           .turns = {.cycles = 7, .turn_seconds = 0.0004, .round_seconds = 0.01},
                           .cell_seconds = 0.35};
}

struct timing timing_for_cells(struct timing timing, size_t cells)
{
    timing.large = cells > LARGE_RUN;
    if (timing.large)
        timing.cell_seconds /= 2;
    return timing;
}

struct timing timing_of_rounds(unsigned rounds)
{
    return (struct timing){.rounds = rounds, .turns = timing_full().turns};
}

struct timing timing_quick(void)
{
    return (struct timing){.rounds = 1,
                           .turns = {.cycles = 3, .turn_seconds = 0.0004, .round_seconds = 0.004}};
}

struct timing timing_on_two_cores(struct timing timing)
{
    if (timing.cell_seconds > 0) {
        timing.cell_seconds *= (double)ROUNDS_ON_TWO_CORES / timing.rounds;
        timing.rounds = ROUNDS_ON_TWO_CORES;
    }
    return timing;
}

unsigned rounds_for(const struct timing *timing, double first_seconds)
{
    if (timing->cell_seconds <= 0 || timing->rounds <= FEWEST_ROUNDS)
        return timing->rounds;
    double affordable = timing->cell_seconds / first_seconds;
    return (unsigned)fmin(timing->rounds,
                          fmax(timing->large && affordable < 1 ? 2 : FEWEST_ROUNDS, affordable));
}
