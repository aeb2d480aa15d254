/* --idle and --huge-pages. */
#ifndef HEAPMARK_CLI_MEMORY_OPTIONS_H
#define HEAPMARK_CLI_MEMORY_OPTIONS_H

#include "cli/cli.h"
#include "measure/resident.h"

/* Its input is a struct resident_options. */
extern const struct argp memory_parser;

#endif
