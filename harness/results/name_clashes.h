/* One name for two things: two traces both called "binary", two students' "mm". */
#ifndef HEAPMARK_RESULTS_NAME_CLASHES_H
#define HEAPMARK_RESULTS_NAME_CLASHES_H

#include "base/text.h"
#include "results/results.h"

/* Renames them "mm (alice)" and "mm (bob)", after their files if that tells them apart, else after
 * their hashes, and adds a note. files->items[i] is the short name of row i's file. */
void name_apart(struct results *rows, const struct strings *files, struct strings *notes);

/* By the `machine` column, or by `cpu` where there is none. */
bool same_machine(const struct cell *a, const struct cell *b);

#endif
