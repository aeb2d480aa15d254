/* What is to be recorded, and what came of it. */
#ifndef HEAPMARK_RECORD_RECORDING_H
#define HEAPMARK_RECORD_RECORDING_H

#include <stdbool.h>
#include <stddef.h>

#include "base/text.h"
#include "record/translator.h"

struct record_plan {
    char *const *argv;
    const char *path;     /* for the image with the most operations; the others go beside it */
    struct strings notes; /* "key=value", for the top of each trace */
};

/* Whether the text can stand in a plan's notes. */
bool is_note(const char *text);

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

#endif
