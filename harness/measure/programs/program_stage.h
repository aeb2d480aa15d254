/* The place where one real program's runs are made: its scratch folder, inputs and environment. */
#ifndef HEAPMARK_MEASURE_PROGRAM_STAGE_H
#define HEAPMARK_MEASURE_PROGRAM_STAGE_H

#include <signal.h>
#include <stdbool.h>

#include "base/error.h"
#include "measure/programs/program.h"

struct stage {
    const struct program *program;
    const volatile sig_atomic_t *stop; /* once it is set, what runs is killed and calls fail */
    char *scratch;                     /* for our own files */
    char *folder;                      /* that the program runs in; NULL for the current one */
    char *launcher;
    struct strings environment;
};

/* Makes the folders and the program's inputs. Call stage_close whether or not it succeeds. */
bool stage_open(struct stage *stage, const struct program *program,
                const volatile sig_atomic_t *stop, struct error *error);
void stage_close(struct stage *stage);

struct stage_ending {
    bool timed_out;
    int code;
    double seconds;
    char complaint[256]; /* a line of its standard error */
};

/* The launcher's arguments for the stage's command. `log` may be empty. */
void stage_launcher_words(const struct stage *stage, const char *libraries, const char *log,
                          struct strings *words);

/* Runs a step in a process group of its own, of which nothing is left afterwards. `setting` is
 * one more NAME=value, or NULL. A `timeout` of NAN is no limit. */
bool stage_execute(const struct stage *stage, const struct program_step *step, const char *setting,
                   double timeout, struct stage_ending *ending, struct error *error);

#endif
