/* The few lines that end a run on one recording or one program: which allocator is the fastest,
 * which is the smallest, how much that matters, and how to use it. */
#ifndef HEAPMARK_OUTPUT_ANSWER_H
#define HEAPMARK_OUTPUT_ANSWER_H

#include <stdio.h>

#include "base/text.h"
#include "programs/program_cell.h"

struct trial;

/* Each adds no line unless glibc and another library ran. The first takes all the trials of one
 * workload, and also adds none unless that is a recording. */
void answer_for_recording(const struct trial *trials, size_t count, struct strings *lines);
void answer_for_program(const struct program_results *results, struct strings *lines);

void print_answer(FILE *out, const struct strings *lines);

#endif
