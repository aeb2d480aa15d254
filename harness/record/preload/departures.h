/* Keeps the control file's list of programs that were started and have not loaded the library. */
#ifndef HEAPMARK_RECORD_PRELOAD_DEPARTURES_H
#define HEAPMARK_RECORD_PRELOAD_DEPARTURES_H

#include "record/protocol.h"

/* Once for each exec: takes this program off the list. `control` may be NULL. */
void departures_connect(struct control *control);

#endif
