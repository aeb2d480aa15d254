/* Reads one process image's ring, and merges its lanes into one order. */
#ifndef HEAPMARK_RECORD_FEED_H
#define HEAPMARK_RECORD_FEED_H

#include <stdbool.h>
#include <stdint.h>

#include "base/error.h"
#include "record/protocol.h"
#include "record/translator.h"

struct feed {
    struct ring *ring;
    int fd;
    unsigned tails[RING_LANES];
    uint64_t threads[RING_LANES]; /* whose events come next in each lane */
    uint64_t thread;              /* the one that the translator was last told of */
};

/* Once this is true, one more feed_drain gets all that the image logged. */
bool feed_has_ended(const struct feed *feed);

bool feed_drain(struct feed *feed, struct translator *translator, struct error *error);
void feed_close(struct feed *feed);

#endif
