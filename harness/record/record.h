/* Runs a command under the preloaded library, and writes a trace for each of its process images
 * while it runs. */
#ifndef HEAPMARK_RECORD_RECORD_H
#define HEAPMARK_RECORD_RECORD_H

#include <stdbool.h>
#include <stddef.h>

#include "base/error.h"
#include "base/text.h"
#include "record/translator.h"

struct record_plan {
    char *const *argv;
    const char *path;     /* for the image with the most operations; the others go beside it */
    struct strings notes; /* "key=value", for the top of each trace */
};

struct recorded_image {
    char *path;
    char program[RING_NAME_SIZE];
    unsigned serial; /* images are numbered as they start */
    struct call_tally tally;
    bool cut_short; /* it was still running when the command ended */
};

struct recording {
    int exit_code;                 /* the command's, as a shell gives it; 0 if it never ran */
    struct recorded_image *images; /* the traces written, longest first */
    size_t image_count;
    struct strings warnings;
};

/* Fails if nothing was recorded or a trace was lost; a command that has started runs to its end
 * all the same. Either way `recording` is filled in, and is to be freed. Takes over the handling
 * of signals for good: they are the command's to act on. */
bool record_command(const struct record_plan *plan, struct recording *recording,
                    struct error *error);
void recording_free(struct recording *recording);

/* Whether the text can stand in a plan's notes. */
bool is_note(const char *text);

#endif
