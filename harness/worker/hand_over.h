/* The worker's side of worker/turn.h. */
#ifndef HEAPMARK_WORKER_HAND_OVER_H
#define HEAPMARK_WORKER_HAND_OVER_H

#include <errno.h>
#include <unistd.h>

#include "worker/turn.h"
#include "worker/worker.h"

/* Sends a turn, and waits for the next. False if there is none. */
static inline bool turn_hand_over(struct turn turn)
{
    char baton;
    return TEMP_FAILURE_RETRY(write(DATA_FD, &turn, sizeof turn)) == sizeof turn &&
           TEMP_FAILURE_RETRY(read(DATA_FD, &baton, 1)) == 1;
}

#endif
