/* What heapmark and the code in this folder agree on. */
#ifndef HEAPMARK_PROGRAMS_PRELOAD_PROTOCOL_H
#define HEAPMARK_PROGRAMS_PRELOAD_PROTOCOL_H

#include <stdatomic.h>
#include <stdint.h>

/* proof.so is told by the environment: */
#define PROOF_LIBRARY "HEAPMARK_PROOF_LIBRARY" /* what must supply malloc; empty for glibc */
#define PROOF_PID "HEAPMARK_PROOF_PID"         /* the command itself: it stops if the proof fails */
#define PROOF_LOG "HEAPMARK_PROOF_LOG"         /* a file to add lines to; else standard error */

/* A line of the log starts with one of these. */
enum proof_line {
    LINE_PROVED = '+',   /* the command runs on the library */
    LINE_REFUSED = '!',  /* it does not; a sentence follows */
    LINE_ESCAPED = '?',  /* a process that it started does not; a sentence follows */
    LINE_NOTE = '*',     /* a sentence to know about the figures */
    LINE_OVERRIDE = '>', /* what LD_PRELOAD must end with, to override a linked allocator */
    /* From the launcher: */
    LINE_SAMPLE = '@', /* seconds since the start, and the resident bytes of all the processes */
    LINE_ENDED = '='   /* the wait status, the largest process's peak bytes, seconds, CPU seconds */
};

enum {
    PROOF_EXIT_REFUSED = 2
};

/* The launcher's options. */
#define LAUNCH_WEIGH "--weigh"                 /* write samples */
#define LAUNCH_NO_HUGE_PAGES "--no-huge-pages" /* they count memory that was never touched */
#define LAUNCH_SET "--set="                    /* NAME=value follows, for the command alone */
#define LAUNCH_SERVER "--server"               /* it may go into the background; ask it to stop */

/* How long a server has between SIGTERM and SIGKILL. */
#define SERVER_GRACE_SECONDS 3.0

/* profile.so adds to a struct malloc_profile in the file that this variable names. */
#define PROFILE_FILE "HEAPMARK_PROFILE_FILE"

enum {
    PROFILE_THREADS = 4096,    /* after so many, threads share rows */
    PROFILE_TICK_NS = 1000000, /* of a thread's CPU time */
};

struct malloc_profile {
    atomic_uint threads;
    struct thread_profile {
        _Alignas(64) uint64_t calls; /* that ask for memory */
        uint64_t ticks, ticks_in_allocator;
    } rows[PROFILE_THREADS];
};

/* In the note on a program that is linked with another allocator than the one that it ran on. */
#define WAS_OVERRIDDEN "which was overridden"

#endif
