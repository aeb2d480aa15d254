/* A comparison for people to read, and for programs. */
#ifndef HEAPMARK_OUTPUT_COMPARISON_TEXT_H
#define HEAPMARK_OUTPUT_COMPARISON_TEXT_H

#include <stdio.h>

#include "base/number.h"
#include "compare/comparison.h"

/* A table, the reasons for what is in it, and the verdict as the last line. `brief` leaves out the
 * cells in which nothing changed. */
void comparison_print(FILE *out, const struct comparison *comparison, bool brief, bool colour);

/* Each replaces the file whole, or leaves it as it was. */
bool comparison_write_markdown(const struct comparison *comparison, bool brief, const char *path,
                               struct error *error);
bool comparison_write_csv(const struct comparison *comparison, const char *path,
                          struct error *error);

/* One line, which the caller frees. */
char *comparison_verdict(const struct comparison *comparison);

/* Adds a sentence for each failure, and for each reason that figures could not be compared. */
void comparison_explain(const struct comparison *comparison, struct strings *sentences);

/* "+3.1%": a ratio as a change, with digits enough to tell any change from none. */
struct number_text change_text(double ratio);

#endif
