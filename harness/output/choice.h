/* The choice between glibc and its rivals, in words. Every claim of speed is a ranking's. */
#ifndef HEAPMARK_OUTPUT_CHOICE_H
#define HEAPMARK_OUTPUT_CHOICE_H

#include "results/ranking.h"

struct candidate {
    const char *name;
    double memory; /* peak bytes, or NAN */
    char *prefix;  /* to put before a command: its settings and LD_PRELOAD=; empty if it has none */
    bool overrides; /* the program is linked with another allocator, which this one replaced */
};

/* Candidate 0 is glibc. The rankings are by candidate. */
struct choice {
    const struct candidate *candidates;
    size_t count;
    const struct speed_ranking *speed; /* of whole processes */
    const struct speed_ranking *warm;  /* of warm replays, which must agree; NULL for a program */
    const char *memory_method;         /* such as "huge pages off" */
    const char *share;                 /* sentences on how much of the time allocation is */
};

void describe_choice(const struct choice *choice, struct strings *lines);

#endif
