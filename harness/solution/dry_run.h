/* The commands that GNU make would run, from `make --dry-run` in a copy of the folder. */
#ifndef HEAPMARK_SOLUTION_DRY_RUN_H
#define HEAPMARK_SOLUTION_DRY_RUN_H

#include "base/text.h"
#include "solution/folder_copy.h"

/* Its paths are those of the user's own folder, not of the copy. */
struct make_command {
    char *folder; /* where it would run */
    struct strings words;
};

struct dry_run {
    struct make_command *commands;
    size_t count;
    struct strings missing; /* files that make needed, and had no rule for */
    char *complaint;        /* the first other error, or NULL */
    char *stopped_in;       /* the makefile in which an error stopped it, or NULL */
    bool gave_up;           /* make is not installed, or ran out of time */
};

/* `goal` is NULL for the default one. Call dry_run_free afterwards. */
struct dry_run dry_run_of(const struct folder_copy *copy, const char *goal);
void dry_run_free(struct dry_run *run);

/* A path in a command, as seen from our own folder. The caller frees it. */
char *make_command_path(const struct make_command *command, const char *path);

#endif
