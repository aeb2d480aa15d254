/* Made-up timings, from a seed: a machine whose speed drifts, steps and stalls. */
#ifndef HEAPMARK_TESTS_MADE_UP_MACHINE_H
#define HEAPMARK_TESTS_MADE_UP_MACHINE_H

#include "base/random.h"

struct made_up_machine {
    struct random random;
    double drift, step; /* logarithms of how slow it is */
};

double random_normal(struct random *random);

/* Lets time pass: the speed wanders by `wander`, and one time in 20 it halves or doubles. */
void machine_move(struct made_up_machine *machine, double wander);

/* What work of `seconds` takes now, give or take `noise`. One time in 20, it takes half as long
 * again. */
double machine_time(struct made_up_machine *machine, double seconds, double noise);

#endif
