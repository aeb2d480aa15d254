/* From one .c file to a worker: choosing its compiler and its build. */
#ifndef HEAPMARK_SOLUTION_PREPARE_H
#define HEAPMARK_SOLUTION_PREPARE_H

#include "measure/allocator.h"
#include "solution/adapter.h"
#include "solution/options.h"
#include "solution/tools.h"

/* What all the files of one call share. */
struct build_settings {
    const struct allocator_options *options;
    struct strings flags; /* the user's, less -m32 and its like */
    enum target target;   /* that the user asked for, in any way */
    struct adapters adapters;
    struct compiler compiler;
    bool compiler_was_chosen; /* by the user; else clang may stand in */
};

/* Fills in `allocator`, and adds the compiler's messages. Safe to call from several threads. */
bool source_prepare(struct allocator *allocator, const struct build_settings *settings,
                    struct strings *messages, struct error *error);

#endif
