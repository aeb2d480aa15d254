/* A user's .c file as an allocator. */
#ifndef HEAPMARK_SOLUTION_SOURCE_H
#define HEAPMARK_SOLUTION_SOURCE_H

#include "measure/allocator.h"
#include "solution/options.h"
#include "solution/solution.h"

/* Builds, on every core, those of the allocators whose kind is ALLOCATOR_SOURCE and whose name and
 * path are set. One that cannot be built gets a status and a note; that is no error. */
bool sources_prepare(struct allocators *allocators, const struct allocator_options *options,
                     struct error *error);

/* "classic interface, 32-bit (-mx32) as its Makefile asks, -O2", for one that was built. The caller
 * frees it. */
char *source_description(const struct allocator *allocator);

/* For a shared library: compiles a prepared allocator as plain 64-bit, position-independent code
 * with MM_ALIGNMENT 16, into one relocatable `object` that leaves memlib undefined. What it expects
 * of memlib is in allocator->solution->dialect. */
bool source_object_for_library(const struct allocator *allocator, const char *object,
                               struct error *error);

#endif
