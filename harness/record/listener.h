/* heapmark's end of the protocol: finds the rings of new process images. */
#ifndef HEAPMARK_RECORD_LISTENER_H
#define HEAPMARK_RECORD_LISTENER_H

#include <stdbool.h>

#include "base/error.h"
#include "record/feed.h"
#include "record/protocol.h"

struct listener {
    char *folder; /* absolute, as the program may change directory */
    struct control *control;
    unsigned arrivals; /* as of the last look in the folder */
    struct strings waiting;
    size_t next_waiting;
};

/* After success, call listener_close from the same thread. */
bool listener_open(struct listener *listener, struct error *error);

/* Sets feed->ring to NULL if no image is waiting. Otherwise the feed must be closed. */
bool listener_accept(struct listener *listener, struct feed *feed, struct error *error);

/* Tells every process to stop logging. They run on. */
void listener_hang_up(struct listener *listener);
void listener_close(struct listener *listener);

#endif
