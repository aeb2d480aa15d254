/* For a preloaded library that watches which programs are started. The C library's forms of exec
 * call each other inside it, out of reach, so exec_family.c stands in for every one. */
#ifndef HEAPMARK_BASE_PRELOAD_EXEC_FAMILY_H
#define HEAPMARK_BASE_PRELOAD_EXEC_FAMILY_H

#include <spawn.h>
#include <stdbool.h>

#define EXPORT __attribute__((visibility("default")))

struct start {
    const char *file;
    char *const *environment;
    bool searches; /* the PATH */
    bool replaces; /* this process; else it is spawned */
};

/* The library defines these two. They may run in a child of vfork, so they must take no lock and
 * allocate nothing. */
void before_start(const struct start *start);
void after_failed_start(const struct start *start);

/* Looks up the C library's own functions, which a child of vfork must not be the first to do. */
void exec_family_prepare(void);

#endif
