/* The finished cells of a run that is under way, kept beside its output as FILE.partial so that a
 * stopped run can be resumed. It is an ordinary results file. */
#ifndef HEAPMARK_RESULTS_CHECKPOINT_H
#define HEAPMARK_RESULTS_CHECKPOINT_H

#include "measure/matrix.h"
#include "results/results.h"

struct checkpoint {
    char *path;             /* NULL if the output is no ordinary file */
    struct results earlier; /* what a stopped run had finished */
};

/* With `resume`, reads the stopped run's cells, or else those of the finished file. Call
 * checkpoint_close whether or not it succeeds. */
bool checkpoint_open(struct checkpoint *checkpoint, const char *output, bool resume,
                     struct error *error);

/* An earlier cell of the same code, trace, settings and machine as `fresh`, with every figure that
 * the plan asks for; or NULL. */
const struct cell *checkpoint_recall(const struct checkpoint *checkpoint, const struct cell *fresh,
                                     const struct plan *plan);

/* Keeps `finished`, and the earlier cells that this run has not reached yet. */
bool checkpoint_save(const struct checkpoint *checkpoint, const struct results *finished,
                     struct error *error);

/* `complete`: the output has been written, so the file can go. */
void checkpoint_close(struct checkpoint *checkpoint, bool complete);

/* Adds the earlier cells that `results` has none in place of, and says how many. */
size_t checkpoint_add_others(const struct checkpoint *checkpoint, struct results *results);

#endif
