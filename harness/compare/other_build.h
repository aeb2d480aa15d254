/* The built-in allocators of a build tree or an installation, which need not be this program's. */
#ifndef HEAPMARK_COMPARE_OTHER_BUILD_H
#define HEAPMARK_COMPARE_OTHER_BUILD_H

#include "measure/allocator.h"
#include "solution/options.h"

bool is_build_folder(const char *folder);

/* Call allocators_free whether or not it succeeds. */
bool other_build_allocators(const char *folder, const struct allocator_options *options,
                            struct allocators *allocators, struct error *error);

#endif
