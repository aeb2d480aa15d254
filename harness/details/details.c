#include "details/details.h"

#include <stdlib.h>

#define SPEED_TOLERANCE 1e-4 /* a spreadsheet may have rounded the row */

bool details_timed_for(const struct details *details, const struct cell *cell)
{
    double speed = (double)details->ops_a_second;
    return speed > 0 && fabs(cell->kops * 1000 - speed) <= 1 + speed * SPEED_TOLERANCE;
}

void details_free(struct details *details)
{
    if (!details)
        return;
    free(details->phases);
    strings_free(&details->phase_names);
    free(details);
}
