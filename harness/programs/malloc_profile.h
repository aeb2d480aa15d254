/* How much a program uses malloc, from one run on glibc under preload/profile.c. */
#ifndef HEAPMARK_PROGRAMS_MALLOC_PROFILE_H
#define HEAPMARK_PROGRAMS_MALLOC_PROFILE_H

#include "programs/program_cell.h"
#include "programs/program_run.h"

/* Sets the cell's malloc_calls and malloc_share, as far as the run shows them. If a process was
 * linked with an allocator, sets the workspace to override it from now on. A run that goes wrong
 * is no failure: the check that follows will say why. */
bool profile_malloc(struct workspace *workspace, const struct preload *glibc, double timeout,
                    struct program_cell *cell, struct error *error);

#endif
