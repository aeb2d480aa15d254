/* What a user can choose about the measuring in a comparison. */
#ifndef HEAPMARK_COMPARE_OPTIONS_H
#define HEAPMARK_COMPARE_OPTIONS_H

#include "base/text.h"

struct compare_options {
    struct strings allocators, workloads; /* as the user named them; empty for the default */
    unsigned rounds, jobs;                /* 0 for the default */
    bool serial;
    double timeout;
    void (*warnings)(const struct strings *warnings);
    void (*progress)(double done, const char *doing);
};

#endif
