#include "support/made_up_machine.h"

#include <math.h>

double random_normal(struct random *random)
{
    double radius = sqrt(-2 * log(((double)(random_next(random) >> 11) + 1) / 0x1p53));
    return radius * cos(2 * M_PI * (double)(random_next(random) >> 11) / 0x1p53);
}

void machine_move(struct made_up_machine *machine, double wander)
{
    machine->drift = 0.95 * machine->drift + wander * random_normal(&machine->random);
    if (random_below(&machine->random, 20) == 0)
        machine->step = M_LN2 - machine->step;
}

double machine_time(struct made_up_machine *machine, double seconds, double noise)
{
    double stall = random_below(&machine->random, 20) == 0 ? 1.5 : 1;
    return stall * seconds *
           exp(machine->drift + machine->step + noise * random_normal(&machine->random));
}
