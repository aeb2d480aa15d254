/* The compiler, binutils and make, as programs. */
#ifndef HEAPMARK_SOLUTION_TOOLS_H
#define HEAPMARK_SOLUTION_TOOLS_H

#include "base/text.h"

/* One submission that hangs the compiler must not hold up a class. */
#define TOOL_SECONDS 120.0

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

struct tool_setting {
    const char *folder;           /* to start in; NULL for ours */
    const struct strings *setenv; /* as in struct launch; may be NULL */
    double seconds;               /* after which it is killed, with all that it started */
};

/* The same, but `output` is also set if the tool fails. Every program that a build starts is
 * started here. In the sandbox it may write only in `folder` and in this thread's cache draft. */
enum step tool_run_in(const struct tool_setting *setting, struct strings *command, char **output,
                      struct strings *messages, struct error *error);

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
void compiler_add_old_code_flags(const struct compiler *compiler, struct strings *flags);

/* Whether `word` is in a list with spaces between its words. */
bool is_one_of(const char *word, const char *list);

#endif
