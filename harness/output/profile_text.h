/* What `info` prints. */
#ifndef HEAPMARK_OUTPUT_PROFILE_TEXT_H
#define HEAPMARK_OUTPUT_PROFILE_TEXT_H

#include <stdio.h>

#include "trace/trace.h"

void print_profile(FILE *out, const char *name, const struct trace *trace);

#endif
