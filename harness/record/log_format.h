/* What log.c needs of each format: to know its lines, and to turn one into events. Errors give the
 * cause alone. */
#ifndef HEAPMARK_RECORD_LOG_FORMAT_H
#define HEAPMARK_RECORD_LOG_FORMAT_H

#include <stdbool.h>
#include <stdint.h>

#include "record/translator.h"

bool is_blank(const char *text);

/* Each of these moves *at past white space and what it took, or leaves it and returns false. */
bool take_text(const char **at, const char *text);
bool take_number(const char **at, uint64_t *number); /* decimal, 0x hexadecimal, or (nil) */

/* Feeds one event; refuses a block larger than any machine could have given. */
bool feed_event(struct translator *translator, enum event_kind kind, uint64_t address,
                uint64_t size, uint64_t alignment, struct error *error);

/* A whole realloc of a pointer that is not NULL. */
bool feed_realloc(struct translator *translator, uint64_t old, uint64_t new, uint64_t size,
                  struct error *error);

/* A call that a log gives on one line, with its thread. */
struct logged_call {
    enum event_kind kind; /* EVENT_REALLOC_END for any realloc */
    uint64_t thread;
    uint64_t address;  /* the result, or the block to free */
    uint64_t argument; /* before the size: calloc's count, an alignment, or realloc's block */
    uint64_t size;
};

bool feed_call(struct translator *translator, const struct logged_call *call, struct error *error);

/* Does nothing if `other` is 0. */
void warn_of_other_process(const char *path, uint64_t taken, uint64_t other,
                           struct strings *warnings);

bool is_android_line(const char *line);
bool android_line(const char *line, struct translator *translator, struct error *error);

/* Starts as {0}, or with `pid` set. */
struct logalloc_state {
    uint64_t pid, other_pid;
};

bool is_logalloc_line(const char *line);
bool logalloc_line(struct logalloc_state *state, const char *line, struct translator *translator,
                   struct error *error);

/* Starts as {0}. The caller frees `kinds`, which only an interpreted file has. */
struct heaptrack_state {
    struct heaptrack_kind *kinds;
    size_t kind_count;
    bool in_command;
};

/* True only of a file's first line. */
bool is_heaptrack_line(const char *line);
bool heaptrack_line(struct heaptrack_state *state, const char *line, struct translator *translator,
                    struct error *error);

struct mtrace_state {
    uint64_t old_address; /* from a < line whose > has not come yet */
};

bool is_mtrace_line(const char *line);
bool mtrace_line(struct mtrace_state *state, const char *line, struct translator *translator,
                 struct error *error);

enum {
    VALGRIND_MAX_OPEN = 64
};

struct valgrind_call {
    enum event_kind kind;
    uint64_t old, size, alignment;
    bool echo_due;     /* valgrind may log the malloc or free with which it does this realloc */
    bool may_repeat;   /* it may write the result twice */
    bool fails_mutely; /* the arguments are such that it may give up without a result */
    bool answered;     /* the result follows at once */
    bool interrupted;  /* another call came before the result, and was not answered at once */
};

/* Starts as {0}, or with `pid` set. */
struct valgrind_state {
    uint64_t pid;
    struct valgrind_call open[VALGRIND_MAX_OPEN]; /* calls whose result has not come yet */
    size_t open_count;
    bool called;        /* the process has made a call */
    bool replaced;      /* and then called exec */
    uint64_t other_pid; /* the first other process that made one */
    bool repeat_due;    /* `last_result` may come again */
    uint64_t last_result;
    uint64_t interrupted; /* calls that may have got another thread's result */
    uint64_t no_size;     /* results that came with no call */
    uint64_t no_address;  /* aligned requests that were dropped from `open` with no result */
};

bool is_valgrind_line(const char *line);
bool valgrind_line(struct valgrind_state *state, const char *line, struct translator *translator,
                   struct error *error);
void valgrind_warnings(const struct valgrind_state *state, const char *path,
                       struct strings *warnings);

#endif
