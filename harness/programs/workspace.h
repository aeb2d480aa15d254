/* The place where one real program's runs are made: its scratch folder, inputs and environment. */
#ifndef HEAPMARK_PROGRAMS_PROGRAM_STAGE_H
#define HEAPMARK_PROGRAMS_PROGRAM_STAGE_H

#include <signal.h>
#include <stdbool.h>

#include "base/error.h"
#include "programs/program.h"

struct workspace {
    const struct program *program;
    const volatile sig_atomic_t *stop; /* once it is set, what runs is killed and calls fail */
    char *scratch;                     /* for our own files */
    char *folder;                      /* that the program runs in; NULL for the current one */
    char *launcher;
    struct strings environment;
};

/* Makes the folders and the program's inputs. Call workspace_close whether or not it succeeds. */
bool workspace_open(struct workspace *workspace, const struct program *program,
                    const volatile sig_atomic_t *stop, struct error *error);
void workspace_close(struct workspace *workspace);

struct step_ending {
    bool timed_out;
    int code;
    double seconds;
    char complaint[256]; /* a line of its standard error */
};

/* The launcher's arguments for the workspace's command. `log` may be empty. */
void workspace_launcher_words(const struct workspace *workspace, const char *libraries,
                              const char *log, struct strings *words);

/* Runs a step in a process group of its own, of which nothing is left afterwards. `setting` is
 * one more NAME=value, or NULL. A `timeout` of NAN is no limit. */
bool workspace_execute(const struct workspace *workspace, const struct program_step *step,
                       const char *setting, double timeout, struct step_ending *ending,
                       struct error *error);

#endif
