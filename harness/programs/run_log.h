/* The log that the launcher and proof.so write during one run; see preload/protocol.h. */
#ifndef HEAPMARK_PROGRAMS_RUN_LOG_H
#define HEAPMARK_PROGRAMS_RUN_LOG_H

#include "base/error.h"
#include "base/text.h"

/* Text is empty when there was no such line. */
struct run_log {
    bool proved, ended;
    char refusal[1024], escape[1024];
    char notes[1024];   /* whole sentences */
    char override[512]; /* for the end of LD_PRELOAD */
    int status;         /* as from wait() */
    double seconds, cpu_seconds;
    double peak_rss;
    char rss_over_time[4096]; /* as its column in programs.csv */
};

bool run_log_read(const char *path, struct run_log *log, struct error *error);

#endif
