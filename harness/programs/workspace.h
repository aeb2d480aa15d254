/* The place where one real program's runs are made: its scratch folder, inputs and environment. */
#ifndef HEAPMARK_PROGRAMS_PROGRAM_STAGE_H
#define HEAPMARK_PROGRAMS_PROGRAM_STAGE_H

#include <signal.h>
#include <stdbool.h>

#include "base/error.h"
#include "base/process.h"
#include "measure/allocator.h"
#include "programs/program.h"

struct workspace {
    const struct program *program;
    const volatile sig_atomic_t *stop; /* once it is set, what runs is killed and calls fail */
    char *scratch;                     /* for our own files */
    char *folder;                      /* that the program runs in; NULL for the current one */
    char *launcher;
    char *override; /* ends LD_PRELOAD if the program is linked with an allocator; or NULL */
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

/* LD_PRELOAD for a run on these libraries. The caller frees it. */
char *workspace_preload(const struct workspace *workspace, const char *libraries);

/* Adds the launcher's arguments for the workspace's command, after the launcher and its options if
 * `words` holds those already. `log` may be empty. */
void workspace_launcher_words(const struct workspace *workspace, const struct allocator *allocator,
                              const char *libraries, const char *log, struct strings *words);

/* Runs a step in a process group of its own, of which nothing is left afterwards. `settings` are
 * more of NAME=value, or NULL. A `timeout` of NAN is no limit. */
bool workspace_execute(const struct workspace *workspace, const struct program_step *step,
                       const struct strings *settings, double timeout, struct step_ending *ending,
                       struct error *error);

/* The same in parts, for a step that runs beside another. */
struct running_step {
    struct process process;
    bool ended;
    int said; /* its standard error */
    double began;
};

/* `said` names a file in the scratch folder. After success, call step_finish. */
bool step_start(const struct workspace *workspace, const struct program_step *step,
                const struct strings *settings, const char *said, struct running_step *running,
                struct error *error);
bool step_has_ended(struct running_step *running, double within_seconds);

/* Stops it if need be. */
void step_finish(struct running_step *running, struct step_ending *ending);

#endif
