/* Starting other programs: with an argument vector, never through a shell. A child is killed when
 * the thread that started it ends, so that none outlives heapmark. */
#ifndef HEAPMARK_BASE_PROCESS_H
#define HEAPMARK_BASE_PROCESS_H

#include <stdbool.h>
#include <sys/resource.h>
#include <sys/types.h>

#include "base/error.h"
#include "base/sandbox.h"
#include "base/text.h"

enum {
    PROCESS_MAX_FDS = 8
};

/* In struct launch's fds: /dev/null. */
#define FD_NULL (-1)

struct launch {
    char *const *argv;            /* argv[0] is looked for on the PATH */
    const struct strings *setenv; /* "NAME=value" sets and "NAME" unsets; may be NULL */
    const char *folder;           /* to start in; NULL for ours */
    int fds[PROCESS_MAX_FDS];     /* the child's descriptor i is our fds[i], or FD_NULL */
    int fd_count;                 /* how many of fds are set; 0 passes on our 0, 1 and 2 */
    bool own_group;               /* its descendants die with it, and Ctrl-C does not reach it */
    bool no_huge_pages;           /* transparent huge pages are off for it and its descendants */

    /* These hold once the sandbox is on. A confined program needs own_group. */
    enum confinement confinement;
    const struct strings *writable; /* folders; may be NULL */
};

struct process {
    pid_t pid;
    int pidfd; /* -1 on kernels without them */
    bool own_group;
    int status; /* as from wait(), once it has ended */
    struct rusage usage;
    struct sandbox sandbox;
};

/* Fails if the program cannot be started. After success, the process must be waited for. */
bool process_start(struct process *process, const struct launch *launch, struct error *error);

/* True if it ended within `seconds`. Negative waits for ever. */
bool process_wait(struct process *process, double seconds);

/* Kills it and waits for it. */
void process_kill(struct process *process);

/* For a signal handler: kills every child that has a group of its own, with its descendants. */
void process_kill_groups(void);

/* The exit status as a shell gives it: 128 + N after signal N. */
int process_exit_code(const struct process *process);

struct captured {
    int code;  /* as process_exit_code */
    char *out; /* standard output */
    char *err; /* standard error */
    size_t out_size;
};

/* Runs a program to its end with no input; `launch`'s descriptors are ignored. Fails only if it
 * cannot be started. After success, call captured_free. */
bool process_capture(const struct launch *launch, struct captured *captured, struct error *error);
void captured_free(struct captured *captured);

/* The path of a program on the PATH, which the caller frees, or NULL. */
char *find_program(const char *name);
bool has_program(const char *name);

#endif
