/* The options that say how a .c file is compiled. */
#ifndef HEAPMARK_CLI_COMPILER_OPTIONS_H
#define HEAPMARK_CLI_COMPILER_OPTIONS_H

#include <argp.h>

/* Its input is a struct allocator_options. Keys from 950 up are taken. */
extern const struct argp compiler_parser;

/* The same as a command's only child, under a heading. */
extern const struct argp_child compiler_children[];

#endif
