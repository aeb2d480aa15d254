/* The history file: results, with the commit that each row was measured at. */
#ifndef HEAPMARK_HISTORY_FILE_H
#define HEAPMARK_HISTORY_FILE_H

#include "compare/git.h"
#include "results/results.h"

struct history_row {
    struct commit commit;
    struct cell cell;
    char **extras; /* one for each of the history's extra_names */
};

/* Starts as {0}, and owns its rows, which are in the file's order. */
struct history {
    struct history_row *rows;
    size_t count;
    struct strings extra_names; /* columns that someone else added */
};

/* A file of no bytes is an empty history. After a failure, `history` is empty too. */
bool history_read(struct history *history, const char *path, struct error *error);
void history_free(struct history *history);

/* Adds rows, making the file if need be. Writers take turns, and the file is replaced whole or not
 * at all, so a reader needs no lock and no earlier row can be lost. */
bool history_append(const char *path, const struct commit *commit, const struct results *results,
                    struct error *error);

#endif
