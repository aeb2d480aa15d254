/* Starting afresh with an allocator that has an adapter. One with no init expects a new process, so
 * all that it can see of the last replay is undone: its globals, its heap and its open files. */
#ifndef HEAPMARK_WORKER_LAB_RESET_H
#define HEAPMARK_WORKER_LAB_RESET_H

#include <stdbool.h>

/* Whether any replay has had to be undone. */
extern bool reset_was_made;

/* Once, before any of the allocator's code has run. */
void reset_save_globals(void);

/* At the start of each replay of such an allocator. */
void reset_run_constructors(void);

/* No pass may time this. */
void reset_allocator(void);

#endif
