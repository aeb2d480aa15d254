/* What heapmark and the code in this folder agree on. */
#ifndef HEAPMARK_MEASURE_PRELOAD_PROTOCOL_H
#define HEAPMARK_MEASURE_PRELOAD_PROTOCOL_H

/* proof.so is told by the environment: */
#define PROOF_LIBRARY "HEAPMARK_PROOF_LIBRARY" /* what must supply malloc; empty for glibc */
#define PROOF_PID "HEAPMARK_PROOF_PID"         /* the command itself: it stops if the proof fails */
#define PROOF_LOG "HEAPMARK_PROOF_LOG"         /* a file to add lines to; else standard error */

/* A line of the log starts with one of these. */
enum proof_line {
    LINE_PROVED = '+',  /* the command runs on the library */
    LINE_REFUSED = '!', /* it does not; a sentence follows */
    LINE_ESCAPED = '?', /* a process that it started does not; a sentence follows */
    LINE_ENDED = '='    /* from the launcher: the wait status, a space, and peak resident bytes */
};

enum {
    PROOF_EXIT_REFUSED = 2
};

#endif
