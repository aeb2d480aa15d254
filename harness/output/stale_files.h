/* Pictures and tables that an earlier call left in an output folder. They are never deleted, as a
 * user may have put them in a paper; but they must not pass for this call's. */
#ifndef HEAPMARK_OUTPUT_STALE_FILES_H
#define HEAPMARK_OUTPUT_STALE_FILES_H

#include "base/text.h"

/* Adds the paths of heapmark's pictures in `folder` that are not among the paths in `fresh`. */
void find_stale_pictures(const char *folder, const struct strings *fresh, struct strings *paths);

/* The same for its LaTeX tables. */
void find_stale_tables(const char *folder, const struct strings *fresh, struct strings *paths);

/* Adds a sentence that names them, if there are any. */
void note_stale_files(const struct strings *paths, struct strings *notes);

#endif
