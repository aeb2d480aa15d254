/* What `score` prints for a class. */
#ifndef HEAPMARK_OUTPUT_CLASS_TEXT_H
#define HEAPMARK_OUTPUT_CLASS_TEXT_H

#include <stdio.h>

#include "score/class.h"

/* Whose traces and constants hold. */
void print_class_rules(FILE *out, const struct class_rules *rules);

/* The table, each zero's reason, the notes, and "50 of 56 valid". Returns whether all are valid. */
bool print_class_grades(FILE *out, const struct class_results *results,
                        const struct grading *grading, bool colour);

#endif
