/* What the malloc lab's driver prints, in its words, since autograders read them. */
#ifndef HEAPMARK_OUTPUT_SCORE_TEXT_H
#define HEAPMARK_OUTPUT_SCORE_TEXT_H

#include <stdio.h>

#include "measure/allocator.h"
#include "score/formula.h"

/* Prints the team's fields. False, with the driver's complaint printed, if some are left blank. */
bool print_team(FILE *out, const struct strings *team);

/* Which build is measured, its limits, and whose constants grade it. */
void print_score_setting(FILE *out, const struct allocator *allocator, const struct course *course);

/* The same without the build. */
void print_score_rules(FILE *out, const struct allocator *allocator, const struct course *course);

/* Names the traces, if any, that were left out for calling realloc. `since` is "the file defines".
 */
void print_score_skipped(FILE *out, const struct strings *traces, const char *since);

/* A line for each thing about the course that heapmark had to guess. */
void print_score_assumptions(FILE *out, const struct solution *solution);

/* A line for each trace that failed, and for the first of each kind of remark on the others. */
void print_score_errors(FILE *out, const struct score_sheet *sheet);

/* `detailed` adds each trace's name, and two decimals to utilisation. */
void print_score_table(FILE *out, const char *title, const struct score_sheet *sheet,
                       const struct grading *grading, bool detailed);

/* How each part of the index follows from the totals. */
void print_score_working(FILE *out, const struct score *score, const struct grading *grading);

void print_index(FILE *out, const struct score *score, bool for_autograder);

#endif
