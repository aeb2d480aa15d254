/* Reading other tools' logs. Each format has a file of its own. */
#ifndef HEAPMARK_RECORD_LOG_H
#define HEAPMARK_RECORD_LOG_H

#include <stdbool.h>
#include <stdint.h>

#include "base/error.h"
#include "base/infile.h"
#include "base/text.h"
#include "record/translator.h"

enum log_format {
    LOG_MTRACE,
    LOG_VALGRIND,
    LOG_ANDROID,
    LOG_LOGALLOC,
    LOG_HEAPTRACK,
    LOG_TRACE /* no log, but a trace already */
};

struct log {
    struct infile *in;
    const char *path; /* for messages */
    enum log_format format;
    uint64_t pid;         /* the process to take from a log of several; 0 for the first */
    uint64_t passed_over; /* the first line of other text before the format showed, or 0 */
    char loses[256];      /* from log_translate: what this kind of log does not keep, or "" */
};

/* Not for LOG_TRACE. */
const char *log_format_name(enum log_format format);

/* Whether one log may hold several processes. */
bool log_has_processes(enum log_format format);

/* Sets log->format from the content, and leaves `in` at the first line that showed it. */
bool log_identify(struct log *log, struct error *error);

/* Streams an identified log into the sink, whose `warnings` must be set. Whatever the log holds,
 * the sink gets a valid trace. Fails if it holds no call. */
bool log_translate(struct log *log, struct trace_sink sink, struct call_tally *tally,
                   struct error *error);

#endif
