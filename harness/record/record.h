/* Runs a command under the preloaded library, and writes a trace for each of its process images
 * while it runs. */
#ifndef HEAPMARK_RECORD_RECORD_H
#define HEAPMARK_RECORD_RECORD_H

#include <stdbool.h>

#include "base/error.h"
#include "record/recording.h"

/* Fails if nothing was recorded or a trace was lost; a command that has started runs to its end
 * all the same. Either way `recording` is filled in, and is to be freed. Takes over the handling
 * of signals for good: they are the command's to act on. */
bool record_command(const struct record_plan *plan, struct recording *recording,
                    struct error *error);
void recording_free(struct recording *recording);

#endif
