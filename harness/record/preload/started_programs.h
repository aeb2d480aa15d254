/* Keeps the control file's list of programs that were started and have not loaded the library. */
#ifndef HEAPMARK_RECORD_PRELOAD_STARTED_PROGRAMS_H
#define HEAPMARK_RECORD_PRELOAD_STARTED_PROGRAMS_H

#include "record/protocol.h"

/* Once for each exec: takes this program off the list. `control` may be NULL. */
void started_programs_connect(struct control *control);

#endif
