/* The options that say how long to go on timing. The parser's input is a struct timing_arguments.
 */
#ifndef HEAPMARK_CLI_TIMING_OPTIONS_H
#define HEAPMARK_CLI_TIMING_OPTIONS_H

#include "cli/cli.h"

/* Starts as {0}. */
struct timing_arguments {
    unsigned rounds;              /* 0 for the default */
    double precision, time_limit; /* as in struct timing */

    /* What note_margin has seen. */
    size_t intervals, too_wide;
    double widest;
    char widest_cell[256];
};

extern const struct argp timing_parser;

/* For ARGP_KEY_END. */
void check_timing_options(struct argp_state *state, const struct timing_arguments *timing,
                          bool untimed);

/* After a run with --precision: note each interval's margin, or NAN, and then tell whether the
 * precision was reached or the time was up. `what` is "workload" or "program". */
void note_margin(struct timing_arguments *timing, double margin, const char *allocator,
                 const char *work);
void tell_precision(const struct timing_arguments *timing, const char *what);

#endif
