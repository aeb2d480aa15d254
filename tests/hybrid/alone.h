/* For tests that each run in a process of their own, since the library learns from what a process
 * has done. */
#ifndef HEAPMARK_TESTS_HYBRID_ALONE_H
#define HEAPMARK_TESTS_HYBRID_ALONE_H

#include "support/testing.h"

#include <fcntl.h>
#include <signal.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#define KIB ((size_t)1024)
#define MIB (1024 * KIB)

/* Ends a test's process, saying why. */
#define require(condition) ((condition) ? (void)0 : give_up(#condition))

static inline _Noreturn void give_up(const char *reason)
{
    print_error("not so: %s\n", reason);
    _exit(1);
}

/* Returns the wait status. */
static inline int in_child(void (*body)(void))
{
    int status = -1;
    pid_t child = fork();
    if (child == 0) {
        alarm(120);
        body();
        _exit(0);
    }
    waitpid(child, &status, 0);
    return status;
}

static inline size_t resident_bytes(void)
{
    char text[4096] = "";
    int file = open("/proc/self/smaps_rollup", O_RDONLY);
    require(file >= 0 && read(file, text, sizeof text - 1) > 0 && close(file) == 0);
    const char *line = strstr(text, "Anonymous:");
    require(line);
    return KIB * strtoul(line + strlen("Anonymous:"), NULL, 10);
}

static inline bool aborts(void (*body)(void))
{
    prctl(PR_SET_DUMPABLE, 0);
    close(STDERR_FILENO);
    int status = in_child(body);
    return WIFSIGNALED(status) && WTERMSIG(status) == SIGABRT;
}

static inline void run_alone(void **body)
{
    assert_int_equal(in_child((void (*)(void))(uintptr_t)*body), 0);
}

#define alone(body)                                                                                \
    {                                                                                              \
#body, run_alone, NULL, NULL, (void *)(uintptr_t)(body)                                    \
    }

#endif
