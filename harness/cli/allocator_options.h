/* The options of every command that runs allocators. */
#ifndef HEAPMARK_CLI_ALLOCATOR_OPTIONS_H
#define HEAPMARK_CLI_ALLOCATOR_OPTIONS_H

#include "cli/cli.h"
#include "lookup/lookup.h"
#include "measure/allocator.h"

/* Starts as {0}. After parsing, `timeout` holds the default if the user gave none. */
struct allocator_arguments {
    struct allocator_options options;
    double timeout;
};

/* For a command's argp `children`. Its parser sets state->child_inputs[0] to a struct
 * allocator_arguments at ARGP_KEY_INIT. Keys from 900 up are taken. */
extern const struct argp_child allocator_children[];

/* What --sandbox does. It warns of what this kernel cannot stop. */
void turn_on_sandbox(void);

/* allocators_resolve, with its notes printed. Call allocators_free whether or not it succeeds. */
bool resolve_and_tell(const struct strings *names, const struct allocator_arguments *arguments,
                      struct allocators *allocators, struct error *error);

#endif
