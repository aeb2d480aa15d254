/* What the results say, in sentences: a report opens with them. */
#ifndef HEAPMARK_PRESENT_REPORT_FINDINGS_H
#define HEAPMARK_PRESENT_REPORT_FINDINGS_H

#include "results/collection.h"

/* Adds plain text, one finding to a string. */
void findings_add(struct strings *findings, const struct collection *collection);

#endif
