/* Several results files and programs files, read and merged: what plot and report work from. */
#ifndef HEAPMARK_RESULTS_COLLECTION_H
#define HEAPMARK_RESULTS_COLLECTION_H

#include "programs/program_cell.h"
#include "results/grid.h"

/* The cells that one computer measured. Times compare only within these. */
struct machine_cells {
    char *label; /* "machine 3fa1c2d4"; NULL if no other machine has times */
    struct results results;
    struct grid grid;
};

/* Programs' rows that can stand side by side: one machine, one meaning for each name. */
struct program_set {
    char *label; /* NULL if it is the only set */
    struct program_results results;
};

struct collection {
    struct strings result_paths; /* the files that held results, not programs */
    struct results rows;         /* every row of them, named apart */

    struct results results; /* a cell for each pair; with no times if several machines have some */
    struct grid grid;       /* of those */
    struct machine_cells *machines; /* those that have times */
    size_t machine_count;

    struct program_set *programs;
    size_t program_set_count;

    struct strings notes; /* sentences: what was renamed, replaced or kept apart */
};

/* Tells the two kinds of file by their columns. Of two rows for one pair and machine the later
 * stands, unless only the earlier was timed. Call collection_free whether or not it succeeds. */
bool collection_read(struct collection *collection, const struct strings *paths,
                     struct error *error);
void collection_free(struct collection *collection);

#endif
