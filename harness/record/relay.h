/* While a command is recorded, signals are its to act on: heapmark lives on to write the trace. */
#ifndef HEAPMARK_RECORD_RELAY_H
#define HEAPMARK_RECORD_RELAY_H

#include <sys/types.h>

#include "record/protocol.h"

/* Before the command starts. Its end will ring the bell. */
void relay_begin(struct control *control);

/* Passes signals on to this process, one that came since relay_begin included. */
void relay_to(pid_t pid);

/* From now on they do nothing. */
void relay_end(void);

#endif
