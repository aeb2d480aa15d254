/* A spec that is running. generate.c decides which thread runs which statement, and requests.c
 * carries out the statements that touch blocks. Each function returns false when the sink has had
 * enough, as well as on failure. */
#ifndef HEAPMARK_TRACE_SPEC_GENERATOR_H
#define HEAPMARK_TRACE_SPEC_GENERATOR_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "trace/spec/pool.h"
#include "trace/spec/spec.h"

struct loop {
    size_t first; /* statement */
    struct progress progress;
};

struct spec_thread {
    uint16_t number;
    bool exited;
    size_t next;        /* statement */
    struct pool *pools; /* its own, by a pool's number; the main thread's are the shared ones too */
    struct pool schedule; /* its blocks that have a life */
    uint64_t clock;       /* the blocks that it has allocated, by which lives are measured */
    struct loop loops[SPEC_MAX_DEPTH];
    size_t depth;
};

struct generator {
    const struct spec *spec;
    struct trace_sink *sink;
    struct error *error;
    struct random random;
    uint64_t next_id, idle_steps;
    uint64_t line; /* of the statement that is running */
    struct spec_thread main, *running;
    uint64_t threads_started;
    struct pool **seats; /* seats[i] holds the pools of the i-th thread of every `parallel` */
    size_t seat_count;
};

/* alloc, fill, free or resize, in the running thread. */
bool run_block_statement(struct generator *generator, const struct statement *statement);

/* Frees the running thread's blocks whose lives end by `now`. */
bool free_those_due(struct generator *generator, uint64_t now);

/* Frees all that is live, oldest first. */
bool free_the_rest(struct generator *generator);

#endif
