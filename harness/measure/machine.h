/* The computer that figures are taken on. */
#ifndef HEAPMARK_MEASURE_MACHINE_H
#define HEAPMARK_MEASURE_MACHINE_H

#include "measure/cell.h"

/* Sets the cell's date, cpu, machine and libc. */
void describe_machine(struct cell *cell);

/* The core to pin timed workers to: the one that the scheduler has put heapmark on, and so an idle
 * one if there is any. It changes from round to round, and a run then meets more than one core's
 * neighbours. */
int timing_cpu(void);

/* A name for one set of rounds that no other has. The caller frees it. */
char *new_timing_id(void);

#endif
