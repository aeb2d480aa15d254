/* The folder X.details beside X.csv, with a file for each row that is ok.
 *
 * A file's name is two hashes: one of what was measured (the allocator's code and build, the trace,
 * the heap size that came of them), and one of the row's names. So no name reaches the file system,
 * a row that has changed finds no file, and one that was only renamed still finds its own. */
#ifndef HEAPMARK_DETAILS_FOLDER_H
#define HEAPMARK_DETAILS_FOLDER_H

#include "details/details.h"
#include "measure/passes.h"

/* Starts as {0}, in which state it keeps nothing and lacks nothing. */
struct details_folder {
    char *folder;
    struct strings files; /* that were there when it was opened */
};

/* ---- For a run ---- */

/* `output` is the results file, or NULL if there is none. Makes the folder. */
bool details_folder_create(struct details_folder *details_folder, const char *output,
                           struct error *error);

/* For the observer's untimed_pass and timed_pass. */
bool details_folder_take(const struct details_folder *details_folder, const struct trial *trial,
                         struct error *error);
bool details_folder_time(const struct details_folder *details_folder, const struct trial *trial,
                         struct error *error);

/* Whether a row of an earlier run has all its details, and so need not be measured again. */
bool details_folder_covers(const struct details_folder *details_folder, const struct cell *cell,
                           const struct trace *trace);

/* Once the results are written: removes the details of rows that are not among them. */
void details_folder_prune(const struct details_folder *details_folder, const struct cell *cells,
                          size_t count);

/* ---- For charts ---- */

/* A folder that is not there is taken as empty. */
bool details_folder_open(struct details_folder *details_folder, const char *csv_path,
                         struct error *error);

/* The path of the row's file, which the caller frees; or NULL. `renamed` looks for one that was
 * written under other names. */
char *details_folder_find(const struct details_folder *details_folder, const struct cell *cell,
                          bool renamed);

void details_folder_close(struct details_folder *details_folder);

#endif
