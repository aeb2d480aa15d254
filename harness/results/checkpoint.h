/* The finished cells of a run that is under way, kept beside its output as FILE.partial so that a
 * stopped run can be resumed. It is an ordinary results file. */
#ifndef HEAPMARK_RESULTS_CHECKPOINT_H
#define HEAPMARK_RESULTS_CHECKPOINT_H

#include "measure/matrix.h"
#include "results/results.h"

struct checkpoint {
    char *path;             /* NULL if the output is no ordinary file */
    struct results earlier; /* what a stopped run had finished */
    struct results settled; /* cells of the workloads that are under way */
    double unsaved_seconds; /* that went into those since the file was written */
    double save_seconds;    /* that writing it took */
};

/* With `resume`, reads the stopped run's cells, or else those of the finished file. Call
 * checkpoint_close whether or not it succeeds. */
bool checkpoint_open(struct checkpoint *checkpoint, const char *output, bool resume,
                     struct error *error);

/* Fails if the earlier cells had huge pages another way than the plan's will. */
bool checkpoint_suits(const struct checkpoint *checkpoint, const struct plan *plan,
                      struct error *error);

/* An earlier cell of the same code, trace, settings and machine as `fresh`, with every figure that
 * the plan asks for; or NULL. */
const struct cell *checkpoint_recall(const struct checkpoint *checkpoint, const struct cell *fresh,
                                     const struct plan *plan);

/* Takes a cell that is finished before the rest of its workload. True once so much work is unsaved
 * that the file is worth writing. */
bool checkpoint_settle(struct checkpoint *checkpoint, const struct trial *trial);

/* Keeps `finished`, the settled cells, and the earlier ones that this run has not reached yet. */
bool checkpoint_save(struct checkpoint *checkpoint, const struct results *finished,
                     struct error *error);

/* `complete`: the output has been written, so the file can go. */
void checkpoint_close(struct checkpoint *checkpoint, bool complete);

/* Adds the earlier cells that `results` has none in place of, and says how many. */
size_t checkpoint_add_others(const struct checkpoint *checkpoint, struct results *results);

#endif
