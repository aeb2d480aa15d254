/* What the user is shown of all that the compiler said. */
#ifndef HEAPMARK_SOLUTION_COMPILER_MESSAGES_H
#define HEAPMARK_SOLUTION_COMPILER_MESSAGES_H

#include "base/text.h"

/* For a file that builds: the first few warnings, without the code that the compiler quotes. Cuts
 * `text` into lines. */
void note_warnings(const char *path, char *text, struct strings *notes);

/* For one that does not: all of a short text, and of a long one the first errors. Cuts it too. */
void note_errors(const char *path, char *text, struct strings *notes);

/* The line that best says what is wrong. The caller frees it. */
char *first_error(const struct strings *messages);

#endif
