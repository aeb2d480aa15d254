/* The options that say what counts as a change, for `compare` and `history`. */
#ifndef HEAPMARK_CLI_RULE_OPTIONS_H
#define HEAPMARK_CLI_RULE_OPTIONS_H

#include "cli/cli.h"
#include "compare/gates.h"

/* For a command's argp `children`, in place of allocator_children, which they include. Its parser
 * sets state->child_inputs[0] to a struct rules and [1] to a struct allocator_arguments at
 * ARGP_KEY_INIT. Keys from 800 up are taken. */
const struct argp_child *rule_children(void);

#endif
