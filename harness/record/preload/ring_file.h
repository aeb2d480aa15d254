/* Finding heapmark's folder, and making a process image's ring in it. These may change errno. */
#ifndef HEAPMARK_RECORD_PRELOAD_RING_FILE_H
#define HEAPMARK_RECORD_PRELOAD_RING_FILE_H

#include <stdbool.h>

#include "record/protocol.h"

/* NULL if heapmark is not recording. */
struct control *map_control(void);

/* Makes a ring with one open lane, and tells heapmark of it or of the failure, which gives NULL.
 * One thread at a time. */
struct ring *announce_ring(struct control *control);

/* Finds room on the disk for one more lane, and opens it. One thread at a time. */
bool open_lane(struct ring *ring);

#endif
