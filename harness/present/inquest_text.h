/* What `check` prints. */
#ifndef HEAPMARK_PRESENT_INQUEST_TEXT_H
#define HEAPMARK_PRESENT_INQUEST_TEXT_H

#include <stdio.h>

#include "measure/diagnose/inquest.h"

/* A line for each workload. */
void print_findings(FILE *out, const struct inquest *inquest);

/* The failure that the inquest looked into: what, where, and the likely cause. */
void print_explanation(FILE *out, const struct inquest *inquest);

/* The shrunk trace, or why there is none. `saved_as` may be NULL. */
void print_short_trace(FILE *out, const struct inquest *inquest, const char *saved_as);

#endif
