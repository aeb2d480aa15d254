/* The compiler and binutils, as programs. */
#ifndef HEAPMARK_SOLUTION_TOOLS_H
#define HEAPMARK_SOLUTION_TOOLS_H

#include "base/text.h"

/* How a step of a build ended. */
enum step {
    STEP_DONE,
    STEP_REFUSED, /* the user's code is at fault, and there are messages that say how */
    STEP_BROKEN   /* our own trouble, in a struct error */
};

/* Runs a command and frees it. What it says on standard error is added to `messages`. If `output`
 * is not NULL and the step is done, it gets the standard output, which the caller frees. */
enum step tool_run(struct strings *command, char **output, struct strings *messages,
                   struct error *error);

struct compiler {
    struct strings command; /* more than one word for "ccache gcc" */
    char *version;          /* the first line of --version, and the machine that it compiles for */
    bool is_clang;
    long major;
};

/* After success, call compiler_free. */
bool compiler_open(struct compiler *compiler, const char *command, struct error *error);
void compiler_free(struct compiler *compiler);

/* Adds the flags that make it accept what the compilers of the lab's day did. */
void compiler_add_lenience(const struct compiler *compiler, struct strings *flags);

/* Splits as a shell would, by spaces, quotes and backslashes, but expands nothing. */
void words_split(struct strings *words, const char *text);

#endif
