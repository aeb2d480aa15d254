/* heapmark's end of the protocol: finds the rings of new process images and reads them. */
#ifndef HEAPMARK_RECORD_LISTENER_H
#define HEAPMARK_RECORD_LISTENER_H

#include <stdbool.h>

#include "base/error.h"
#include "record/protocol.h"
#include "record/translator.h"

struct listener {
    char *folder; /* absolute, as the program may change directory */
    struct control *control;
    unsigned arrivals; /* as of the last look in the folder */
    struct strings waiting;
    size_t next_waiting;
};

/* One image's ring. */
struct feed {
    struct ring *ring;
    int fd;
    unsigned tail;
};

/* After success, call listener_close from the same thread. */
bool listener_open(struct listener *listener, struct error *error);

/* Sets feed->ring to NULL if no image is waiting. Otherwise the feed must be closed. */
bool listener_accept(struct listener *listener, struct feed *feed, struct error *error);

/* Tells every process to stop logging. They run on. */
void listener_hang_up(struct listener *listener);
void listener_close(struct listener *listener);

/* Once this is true, one more feed_drain gets all that the image logged. */
bool feed_has_ended(const struct feed *feed);
bool feed_drain(struct feed *feed, struct translator *translator, struct error *error);
void feed_close(struct feed *feed);

#endif
