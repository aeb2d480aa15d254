/* What `check` prints. */
#ifndef HEAPMARK_OUTPUT_CHECK_TEXT_H
#define HEAPMARK_OUTPUT_CHECK_TEXT_H

#include <stdio.h>

#include "diagnose/check_report.h"

/* A line for each workload. */
void print_findings(FILE *out, const struct check_report *report);

/* If the allocator printed: the end of that, unless an explanation follows, and how to see all. */
void print_output_sample(FILE *out, const struct check_report *report);

/* The failure that the check looked into: what, where, and the likely cause. */
void print_explanation(FILE *out, const struct check_report *report);

/* The shrunk trace, or why there is none. `saved_as` may be NULL. */
void print_short_trace(FILE *out, const struct check_report *report, const char *saved_as);

#endif
