/* One side of a comparison: figures that are stored, or allocators to be measured now. */
#ifndef HEAPMARK_COMPARE_SIDE_H
#define HEAPMARK_COMPARE_SIDE_H

#include "compare/git.h"
#include "measure/allocator.h"
#include "results/results.h"
#include "solution/options.h"

struct side {
    char *label;          /* as the user named it */
    struct strings names; /* of its allocators */
    bool stored;
    bool programs; /* what is stored is of real programs */
    bool single;   /* the user named one allocator, not a file or folder that holds some */
    struct results results;
    struct allocators allocators;
    char *scratch; /* holds a revision's files */
};

/* `argument` is an allocator, REV:FILE or FILE@REV, a results file, or a folder that heapmark was
 * built or installed in, which stands for its built-ins. Call side_close whether or not either of
 * these succeeds. */
bool side_open(struct side *side, const char *argument, const struct allocator_options *options,
               struct error *error);

/* A file as it was in a commit, built with the headers that were beside it then. */
bool side_open_revision(struct side *side, const struct tracked_file *file, const char *hash,
                        const struct allocator_options *options, struct error *error);

void side_close(struct side *side);

#endif
