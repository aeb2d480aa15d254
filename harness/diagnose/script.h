/* A trace in a form that can be cut up: every block has an id of its own, and any subset of the
 * requests still makes a valid trace. */
#ifndef HEAPMARK_DIAGNOSE_SCRIPT_H
#define HEAPMARK_DIAGNOSE_SCRIPT_H

#include "trace/trace.h"

/* Ids count from 0, in order of first use. */
struct script {
    struct request *requests;
    size_t count, blocks;
};

struct script script_of(const struct trace *trace);

enum script_unit {
    UNIT_BLOCK,
    UNIT_REQUEST
};

size_t script_units(const struct script *script, enum script_unit unit);

/* A copy without units `first` up to `end`. A free that has lost its block goes too, and a realloc
 * that has lost its block becomes a malloc. */
struct script script_without(const struct script *script, enum script_unit unit, size_t first,
                             size_t end);

/* A copy in which each block is freed before the next begins. */
struct script script_in_turn(const struct script *script);

/* After success, call trace_free. */
bool script_pack(const struct script *script, struct trace *trace, struct error *error);

/* As a plain a/r/f trace that the lab's driver reads, if it is one. */
bool script_write(const struct script *script, const char *path, struct error *error);

void script_free(struct script *script);

#endif
