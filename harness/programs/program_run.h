/* Single runs of a real program: checking it, and timing it with hyperfine. */
#ifndef HEAPMARK_PROGRAMS_PROGRAM_RUN_H
#define HEAPMARK_PROGRAMS_PROGRAM_RUN_H

#include <stdbool.h>
#include <stdint.h>

#include "base/error.h"
#include "measure/cell.h"
#include "programs/preload.h"
#include "programs/run_log.h"
#include "programs/workspace.h"

struct program_run {
    enum status status;   /* STATUS_UNSUPPORTED if the preload was not proved */
    char detail[1024];    /* why not STATUS_OK, as a sentence */
    double seconds;       /* of the client, if the program is a server */
    double start_seconds; /* that a server took to be ready */
    struct run_log log;
    uint64_t output_hash; /* of the outputs that its definition lists */
};

/* Both fail only if the run could not be made, or the machine failed: how it went is in `run`. A
 * `timeout` of NAN is no limit. */

struct check {
    const struct preload *preload;
    double timeout;
    bool huge_pages;     /* as the machine has them; else off */
    const char *setting; /* one more NAME=value, or NULL */
};

/* One run with the preload proved and memory weighed, whose `seconds` is rough. */
bool workspace_check(const struct workspace *workspace, const struct check *check,
                     struct program_run *run, struct error *error);

/* Sets `seconds` to hyperfine's median of `count` runs, each of which gets `timeout`. A server
 * is started afresh for one run of its client. */
bool workspace_time(const struct workspace *workspace, const struct preload *preload,
                    unsigned count, double timeout, struct program_run *run, struct error *error);

/* Before 1.15, hyperfine cannot be relied on to start a program without a shell. workspace_time
 * then takes the times itself. */
bool hyperfine_is_too_old(void);

#endif
