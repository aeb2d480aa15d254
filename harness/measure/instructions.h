/* Counting the instructions of one replay, with valgrind's callgrind. */
#ifndef HEAPMARK_MEASURE_INSTRUCTIONS_H
#define HEAPMARK_MEASURE_INSTRUCTIONS_H

#include "measure/passes.h"

/* NULL if instructions can be counted here; else a line for the user, which names the package. */
const char *instructions_unavailable(void);

/* Sets the cell's `instructions`. Does nothing to a cell that has failed, or without valgrind.
 * What goes wrong under valgrind alone, such as an instruction that it does not know, is no fault
 * of the allocator: the cell stays ok, with no count, and its `detail` says why. Safe to call from
 * several threads. */
bool trial_instructions(struct trial *trial, struct error *error);

#endif
