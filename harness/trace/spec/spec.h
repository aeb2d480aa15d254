/* Specs: short programs that generate a trace. docs/workloads.md describes the language. */
#ifndef HEAPMARK_TRACE_SPEC_SPEC_H
#define HEAPMARK_TRACE_SPEC_SPEC_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/error.h"
#include "base/text.h"
#include "trace/sink.h"
#include "trace/spec/distribution.h"

enum {
    SPEC_VERSION = 3,
    SPEC_DEFAULT_THREADS = 2,
    SPEC_MAX_THREADS = 4096, /* in one part of a `parallel` */
    SPEC_MAX_DEPTH = 16
};

enum verb {
    VERB_PHASE,
    VERB_REPEAT,
    VERB_END,
    VERB_PARALLEL,
    VERB_ALSO,
    VERB_JOIN, /* the `end` of a `parallel` */
    VERB_ALLOC,
    VERB_FILL,
    VERB_FREE,
    VERB_RESIZE
};

/* Which blocks of a pool `free` and `resize` take. */
enum pick {
    PICK_OLDEST,
    PICK_NEWEST,
    PICK_RANDOM,
    PICK_EACH /* every one, with the chance `chance` */
};

#define CERTAIN UINT64_C(1000000)

struct statement {
    enum verb verb;
    uint64_t line;
    uint64_t count; /* 0 in a `parallel` or `also` that takes the spec's count of threads */
    char *name;     /* of a phase */
    size_t pool;
    bool shared;   /* all threads have this pool in common */
    bool parallel; /* it stands inside a `parallel` */
    enum pick pick;
    uint64_t chance; /* out of CERTAIN */
    char letter;     /* of the requests that it makes */
    uint64_t alignment;
    struct distribution size, life;
    /* `resize` sets a drawn size, adds one, or multiplies by `factor`, and stops at `most`. */
    bool adds;
    double factor;
    uint64_t most;
};

struct spec {
    char *path, *description;
    uint64_t seed;
    uint64_t threads;  /* the caller may change it, before spec_generate */
    bool has_parallel; /* some part runs in `threads` threads, so that their number matters */
    struct statement *statements;
    size_t count;
    struct strings pools; /* their names */
    struct strings kept;  /* those whose blocks are not freed at the end */
};

/* Whether the file starts as a spec does. */
bool spec_recognised(const char *path);

/* After success, call spec_free. */
bool spec_read(const char *path, struct spec *spec, struct error *error);
void spec_free(struct spec *spec);

/* Sends its requests, and then frees what is left and not kept, oldest first. */
bool spec_generate(const struct spec *spec, struct trace_sink *sink, struct error *error);

#endif
